import type { ProcessEnv } from '../../project/block'
import { isSameEnvironment } from '../../project/environment-names'
import { isDependency } from '../../project/installed'
import { attempt, ParamsError } from '../../system/errors'
import { writeFiles } from '../../system/write'
import { isCi } from '../../tools/ci'
import { omitsDevDependencies } from '../../tools/package-managers/running'
import { planGitHooks } from './plan'

/** How the hooks reach a teammate: git does not clone them. Returns what was done, and never fails a build. */
export function installGitHooks(root: string, processEnv: ProcessEnv): string[] {
  const isProduction = omitsDevDependencies(processEnv) ?? isSameEnvironment('prod', processEnv.NODE_ENV?.trim() ?? '')
  if (isProduction || isCi(processEnv) || isDependency(root)) return []
  const steps = attempt(() => {
    const plan = planGitHooks(root, 'clone')
    writeFiles(root, plan.writes)
    return plan.steps
  })
  return steps instanceof ParamsError ? [] : steps
}
