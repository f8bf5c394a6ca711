import os from 'node:os'
import { loadEnv } from '../../loader/load-env'
import { runInForeground } from '../../system/programs'
import type { Invocation } from '../command'
import { warnIfOutOfStep, warnOfSources } from '../start-warnings'

export async function run(invocation: Invocation): Promise<number> {
  const { cwd, env, operands } = invocation
  // The program may need no variable, so the exit code stays its own.
  warnOfSources(invocation, 'warn')
  warnIfOutOfStep(invocation)
  // Into process.env itself: a copy would tell PATH from Path on Windows.
  const hadNodeEnv = process.env.NODE_ENV !== undefined
  const { NODE_ENV, APP_ENV } = loadEnv({ cwd, env })
  // A test runner sets NODE_ENV only where it is not set.
  if (!hadNodeEnv && NODE_ENV && env === undefined && APP_ENV !== 'test' && /^(?:jest|vitest)$/.test(operands[0] ?? ''))
    invocation.output.warn(
      `A .env file sets NODE_ENV, so ${operands[0]} gets the "${APP_ENV}" values. Pass --env test.`,
    )
  const outcome = await runInForeground(operands, { cwd, env: process.env })
  if (typeof outcome === 'number') return outcome
  // End as the child did. Node gives SIGUSR1 and SIGPIPE other meanings, so the shell's code stands in for those.
  if (outcome !== 'SIGUSR1') process.kill(process.pid, outcome)
  return 128 + os.constants.signals[outcome]
}
