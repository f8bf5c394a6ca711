import { check } from '../../check/check'
import { stagedFindings } from '../../check/exposure/staged'
import { findingOf, isError, rate } from '../../findings/finding'
import { ParamsError } from '../../system/errors'
import { EXIT, type Invocation, UsageError } from '../command'
import { printAnnotations } from '../github-annotations'
import { isUnfinished } from '../report'

export async function run(invocation: Invocation): Promise<number> {
  const { root, env, operands, flag, output } = invocation
  // lint-staged and pre-commit append names. A secret in a file that they leave out would be committed all the same.
  if (operands.length > 0 && !flag('staged')) throw new UsageError('File names are only for --staged.')
  if (flag('staged')) {
    const findings = rate(stagedFindings(root), 'check')
    if (flag('json')) output.json({ ok: findings.length === 0, findings })
    else if (findings.length > 0) output.findings(findings)
    else output.info("Nothing that is staged holds one of this machine's secrets.")
    return findings.length === 0 ? EXIT.done : EXIT.failed
  }
  const options = { cwd: root, env, strict: flag('strict'), workspaces: flag('workspaces') }
  const report = await check(options).catch((error: unknown) => {
    if (error instanceof ParamsError) printAnnotations(invocation, rate([findingOf(error, 'FAILURE')], 'check'))
    throw error
  })
  if (flag('json')) output.json(report)
  else {
    const faulty = new Set(report.findings.filter(isError).map(({ file }) => file))
    for (const { file, status, reason, problems } of report.files) {
      if (status === 'skipped') output.info(`Skipping the "${file}" file: ${reason}.`)
      else if (problems.length === 0 && !faulty.has(file) && !isUnfinished(file, report.findings))
        output.info(
          `The "${file}" file ${status === 'created' ? 'is not needed: every key is set elsewhere' : 'is up to date'}.`,
        )
    }
    output.findings(report.findings)
  }
  printAnnotations(invocation, report.findings)
  return report.ok ? EXIT.done : EXIT.failed
}
