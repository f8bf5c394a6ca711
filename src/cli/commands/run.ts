import os from 'node:os'
import { loadEnv } from '../../loader/load-env'
import { runInForeground } from '../../system/child'
import type { Invocation } from '../command'
import { voiceDoubts } from '../doubts'
import { isTerminal } from '../output'

export async function run(invocation: Invocation): Promise<number> {
  const { cwd, env, operands } = invocation
  // The program may need no variable, so the exit code stays its own.
  voiceDoubts(invocation, 'warn')
  // Into process.env itself: a copy would tell PATH from Path on Windows.
  loadEnv({ cwd, env })
  const outcome = await runInForeground(operands, { cwd, env: process.env, atTerminal: isTerminal(0) })
  if (typeof outcome === 'number') return outcome
  // End as the child did. Node gives SIGUSR1 and SIGPIPE other meanings, so the shell's code stands in for those.
  if (outcome !== 'SIGUSR1') process.kill(process.pid, outcome)
  return 128 + os.constants.signals[outcome]
}
