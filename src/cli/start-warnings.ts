import { keysWithoutValue } from '../check/keys-without-value'
import { describeFinding, errorOf, isError, rate } from '../findings/finding'
import type { FindingCode } from '../findings/table'
import { appOf } from '../loader/app'
import { findingsOfLocalFiles } from '../loader/start-check'
import type { ProcessEnv } from '../project/block'
import { noParametersHere, nothingFound } from '../project/nothing-found'
import { checksAtStart, isSwitchedOn } from '../project/process-env'
import { readProject } from '../project/project'
import { ifPossible } from '../system/errors'
import { sourceFindings } from '../variables/findings'
import { countAsSaid } from '../variables/process-warnings'
import { Variables } from '../variables/variables'
import type { Invocation } from './command'

/**
 * Before a command hands values over, it says why they may not be the ones that were meant. `ifLost` is what to do
 * where the working directory seems to be outside the project.
 */
export function warnOfSources({ root, env, flag, output }: Invocation, ifLost: 'fail' | 'warn'): void {
  // What cannot be read is reported by the command itself, if it needs that.
  const project = ifPossible(() => readProject(root))
  if (!project) return
  const empty = ifLost === 'fail' && !flag('env-vars') ? noParametersHere(project) : nothingFound(project)
  if (empty?.code === 'NO_PROJECT' && ifLost === 'fail') throw errorOf(empty)
  if (empty) output.warn(describeFinding(empty))
  const findings = ifPossible(() => {
    const variables = new Variables(root, project.manifest, { env })
    return [...variables.settings.findings, ...sourceFindings(variables, project)]
  })
  const shown = rate(findings ?? [], 'start')
  output.findings(shown)
  countAsSaid(root, shown)
}

/** Says what the check at start would refuse, where that is off, and what is amiss short of that. */
export function warnIfOutOfStep(
  { root, env, output }: Invocation,
  { except, processEnv = process.env }: { except?: FindingCode; processEnv?: ProcessEnv } = {},
): void {
  if (isSwitchedOn(processEnv.PARAMS_SKIP_CHECK)) return
  const findings = ifPossible(() => {
    const project = readProject(root)
    const variables = new Variables(root, project.manifest, { env, processEnv })
    const found = rate(
      [...findingsOfLocalFiles(appOf(project, variables)), ...keysWithoutValue(project, variables, env)],
      'start',
    )
    const willRefuse = checksAtStart(project.manifest, processEnv)
    return found.filter((finding) => finding.code !== except && !(willRefuse && isError(finding)))
  })
  if (!findings) return
  for (const finding of findings) output.warn(describeFinding(finding))
  countAsSaid(root, findings)
}
