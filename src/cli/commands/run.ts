import os from 'node:os'
import { loadEnv } from '../../loader/load-env'
import { runInForeground } from '../../system/child'
import type { Invocation } from '../command'
import { isTerminal } from '../output'

export async function run({ cwd, env, operands }: Invocation): Promise<number> {
  // Into process.env itself: a copy would tell PATH from Path on Windows.
  loadEnv({ cwd, env })
  const outcome = await runInForeground(operands, { cwd, env: process.env, atTerminal: isTerminal(0) })
  if (typeof outcome === 'number') return outcome
  // End as the child did. Node gives SIGUSR1 and SIGPIPE other meanings, so the shell's code stands in for those.
  if (outcome !== 'SIGUSR1') process.kill(process.pid, outcome)
  return 128 + os.constants.signals[outcome]
}
