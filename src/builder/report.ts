// Drafts and findings in the shape that the library returns and `--json` prints.

import {
  describeFinding,
  distinct,
  explanationIn,
  type Finding,
  isError,
  type RatedFinding,
  rate,
} from '../findings/finding'
import { nameOf } from '../project/names'
import type { Change } from '../sync/change'
import { ifPossible } from '../system/errors'
import type { BuildReport, FileReport, Problem } from './api'
import { displayValue, marksOf } from './display'
import { isDraft, type Skipped } from './draft-files'
import type { Draft } from './plan'
import { findingsOfDraft } from './remarks'

export interface FileOutcome {
  report: FileReport
  findings: Finding[]
}

/** With `showsValues`, each default and variable that would be written is in the report, masked if it is a secret. */
export function outcomeOf(draft: Draft | Skipped, showsValues: boolean): FileOutcome {
  if (!isDraft(draft)) {
    const { settings, reason } = draft
    return { report: { file: settings.file, status: 'skipped', reason, changes: [], problems: [] }, findings: [] }
  }
  const { file, plan, text, before } = draft
  const { settings, checkout } = file
  const markOf = marksOf(file)
  const changes = plan.changes.map(({ action, path, value, ...details }): Change => {
    const change = { action, name: nameOf(settings, path), ...details }
    if (!showsValues || !value) return change
    const isSecret =
      details.variable !== undefined &&
      (ifPossible(() => checkout.variables(settings.home))?.isSecret(details.variable, () => undefined) ?? true)
    return { ...change, value: displayValue(isSecret ? () => 'secret' : markOf, path, value) }
  })
  const findings = findingsOfDraft(draft)
  const problems = rate(findings, 'build').filter(isProblem).map(problemOf)
  const status = text === undefined ? 'unchanged' : before ? 'updated' : 'created'
  return { report: { file: settings.file, status, changes, problems }, findings }
}

/** `others` are the findings that belong to no file's draft. */
export function buildReportOf(
  outcomes: readonly FileOutcome[],
  others: readonly Finding[],
): Pick<BuildReport, 'files' | 'warnings' | 'findings'> {
  const findings = distinct(rate([...outcomes.flatMap((outcome) => outcome.findings), ...others], 'build'))
  return {
    files: outcomes.map(({ report }) => report),
    warnings: findings.filter((finding) => !isProblem(finding) && finding.severity === 'warning').map(describeFinding),
    findings,
  }
}

type AboutOneValue = RatedFinding & Pick<Problem, 'code' | 'name' | 'file'>

/** The report lists these under their file. */
function isProblem(finding: RatedFinding): finding is AboutOneValue {
  return finding.code === 'MISSING_VALUE' || finding.code === 'INVALID_VALUE'
}

function problemOf(finding: AboutOneValue): Problem {
  const { code, name, file, line, column } = finding
  return { code, name, message: explanationIn(finding), file, line, column, fatal: isError(finding) }
}
