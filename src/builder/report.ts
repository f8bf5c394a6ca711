// A build's findings and drafts in the shape that the library returns and `--json` prints.
import {
  describeFinding,
  distinct,
  explanationIn,
  type Finding,
  isError,
  type RatedFinding,
  rate,
} from '../findings/finding'
import type { Occasion } from '../findings/table'
import type { BuildReport, FileReport, Problem } from './api'
import type { Draft, Skipped } from './draft'

/** Whether it is about one value that is missing or wrong. The report lists these under their file. */
export function isProblem(finding: RatedFinding): finding is RatedFinding & Pick<Problem, 'code' | 'name' | 'file'> {
  return finding.code === 'MISSING_VALUE' || finding.code === 'INVALID_VALUE'
}

/** `others` are the findings that belong to no file's plan. */
export function reportOf(
  drafts: readonly (Draft | Skipped)[],
  occasion: Occasion,
  others: readonly Finding[],
): Pick<BuildReport, 'files' | 'warnings' | 'findings'> {
  const planned = drafts.flatMap((draft) =>
    'plan' in draft ? [...draft.dist.schema.findings, ...draft.plan.findings] : [],
  )
  const findings = distinct(rate([...planned, ...others], occasion))
  return {
    files: drafts.map(fileReport),
    warnings: findings.filter((finding) => !isProblem(finding) && finding.severity === 'warning').map(describeFinding),
    findings,
  }
}

function fileReport(draft: Draft | Skipped): FileReport {
  const { file } = draft.settings
  if ('skipped' in draft) return { file, status: 'skipped', reason: draft.skipped, changes: [], problems: [] }
  const status = draft.text === undefined ? 'unchanged' : draft.before ? 'updated' : 'created'
  const problems = rate(draft.plan.findings, 'build')
    .filter(isProblem)
    .map((finding): Problem => {
      const { code, name, file, line, column } = finding
      return { code, name, message: explanationIn(finding), file, line, column, fatal: isError(finding) }
    })
  return { file, status, changes: draft.plan.changes, problems }
}
