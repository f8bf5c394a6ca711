import os from 'node:os'
import { loadEnv } from '../../load/load-env'
import { runInForeground } from '../../system/child'
import type { Invocation } from '../command'
import { isTerminal } from '../output'

export async function run({ cwd, env, operands }: Invocation): Promise<number> {
  const processEnv = { ...process.env }
  loadEnv({ cwd, env, processEnv })
  const outcome = await runInForeground(operands, { cwd, env: processEnv, atTerminal: isTerminal(0) })
  if (typeof outcome === 'number') return outcome
  // End as the child did. Node gives SIGUSR1 and SIGPIPE other meanings, so the shell's code stands in for those.
  if (outcome !== 'SIGUSR1') process.kill(process.pid, outcome)
  return 128 + os.constants.signals[outcome]
}
