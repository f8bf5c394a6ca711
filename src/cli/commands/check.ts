import type { Change, FileReport } from '../../builder/api'
import { check } from '../../check/check'
import { formatPlace } from '../../system/errors'
import { EXIT, type Invocation } from '../command'

export async function run({ cwd, env, flag, output }: Invocation): Promise<number> {
  const report = await check({ cwd, env, workspaces: flag('workspaces') })
  if (flag('json')) output.json(report)
  else {
    for (const file of report.files) {
      const lines = findings(file)
      if (file.status === 'skipped') output.info(`Skipping the "${file.file}" file: ${file.reason}.`)
      else if (lines.length === 0) output.info(`The "${file.file}" file is up to date.`)
      else output.error(lines.join('\n'))
    }
    for (const { message } of report.problems) output.error(message)
    for (const warning of report.warnings) output.warn(warning)
    if (report.files.some(({ status }) => status === 'created' || status === 'updated'))
      output.note('Run "params build" to bring the files in step.')
  }
  return report.ok ? EXIT.done : EXIT.failed
}

function findings({ file, status, changes, problems }: FileReport): string[] {
  const named = new Set(problems.filter(({ fatal }) => fatal).map(({ name }) => name))
  return [
    ...(status === 'created' ? [`${file}: the file does not exist.`] : []),
    ...changes.filter(({ name }) => !named.has(name)).map((change) => `${file}: "${change.name}" ${drift(change)}.`),
    ...problems.map((problem) => `${formatPlace(problem)}: ${problem.message}`),
  ]
}

function drift({ action, variable, from }: Change): string {
  if (action === 'remove') return 'is outdated'
  if (action === 'rename') return `is still called "${from}"`
  return action === 'set' ? `differs from ${variable}` : 'is missing'
}
