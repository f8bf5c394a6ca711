// The package itself looks only at process.env, and only once.
import vendors from 'ci-info/vendors.json'
import type { ProcessEnv } from '../project/block'
import { isSwitchedOn } from '../project/process-env'

/** As ci-info's list spells a vendor's signs: a variable, some of several, a part of one, or values. */
type Sign = string | { any?: string[]; env?: string; includes?: string }

/** `CI` decides where it is set. Azure Pipelines, TeamCity, Jenkins and others do not set it. */
export function isCi(processEnv: ProcessEnv): boolean {
  if (processEnv.CI) return isSwitchedOn(processEnv.CI)
  const holds = (sign: Sign): boolean => {
    if (typeof sign === 'string') return Boolean(processEnv[sign])
    if (sign.env !== undefined) return processEnv[sign.env]?.includes(sign.includes ?? '') === true
    return sign.any?.some(holds) ?? Object.entries(sign).every(([name, value]) => processEnv[name] === value)
  }
  return (
    ['CONTINUOUS_INTEGRATION', 'JENKINS_URL', 'BUILD_NUMBER'].some(holds) ||
    (vendors as { env: Sign | Sign[] }[]).some(({ env }) => [env].flat().every(holds))
  )
}

/** GitHub and GitLab say which branch a pull request is for. */
export function targetOfPullRequest(processEnv: ProcessEnv): string | undefined {
  return processEnv.GITHUB_BASE_REF || processEnv.CI_MERGE_REQUEST_TARGET_BRANCH_NAME
}
