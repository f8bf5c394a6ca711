import { check } from '../../check/check'
import { type Finding, findingOf } from '../../findings/finding'
import { ParamsError } from '../../system/errors'
import { EXIT, type Invocation } from '../command'
import { githubAnnotations } from '../github-annotations'

export async function run({ cwd, env, flag, output }: Invocation): Promise<number> {
  // The runner reads both streams, and stdout may have to stay JSON.
  const annotate = (findings: readonly Finding[]): void => {
    for (const line of githubAnnotations(findings, cwd, process.env)) output[flag('json') ? 'note' : 'line'](line)
  }
  const report = await check({ cwd, env, workspaces: flag('workspaces') }).catch((error: unknown) => {
    if (error instanceof ParamsError) annotate([findingOf(error)])
    throw error
  })
  if (flag('json')) output.json(report)
  else {
    const faulty = new Set(report.files.filter(({ problems }) => problems.length > 0))
    for (const file of report.files) {
      if (file.status === 'skipped') output.info(`Skipping the "${file.file}" file: ${file.reason}.`)
      if (file.status === 'unchanged' && !faulty.has(file)) output.info(`The "${file.file}" file is up to date.`)
    }
    output.findings(report.findings)
  }
  annotate(report.findings)
  return report.ok ? EXIT.done : EXIT.failed
}
