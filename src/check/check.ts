import path from 'node:path'
import type { BuildOptions, FileReport } from '../builder/api'
import { isProblem } from '../builder/report'
import { readProjects, runBuild } from '../builder/run'
import { describeFinding, distinct, type Finding, isError, withinFolder } from '../findings/finding'
import { loadingFindings } from '../loader/findings'
import { exists } from '../system/read'
import { driftIn } from './drift'

/** `problems` and `warnings` are views of `findings`. */
export interface CheckReport {
  ok: boolean
  files: FileReport[]
  /** What would fail when the app loads its parameters. */
  problems: (Pick<Finding, 'code' | 'name' | 'file' | 'line'> & { message: string })[]
  warnings: string[]
  findings: Finding[]
}

const LOADABLE = ['parameters.yml', '.env', '.env.dist', '.env.local', '.env.local.json', 'config']

/** The plan of a build that is not carried out, and then a trial of the loader. */
export async function check(options: BuildOptions & { cwd: string }): Promise<CheckReport> {
  const { cwd, env, processEnv } = options
  const projects = await readProjects(cwd, options)
  // A project may use the loader alone, with no dist file.
  const ifPresent = projects.every(({ configured }) => !configured) && LOADABLE.some((name) => exists(cwd, name))
  const { files, findings: planned } = await runBuild({ ...options, dryRun: true, ifPresent })
  // A build goes on past a wrong value that is in the file already; a check does not.
  const building = planned.map((finding): Finding => (isProblem(finding) ? { ...finding, severity: 'error' } : finding))
  const reported = new Set(building.filter(isError).map(({ name }) => name))
  const loading = projects
    .flatMap(({ home }) => loadingFindings(path.resolve(cwd, home), { env, processEnv }).map(withinFolder(home)))
    .filter((finding) => !isError(finding) || finding.name === undefined || !reported.has(finding.name))
  const findings = distinct([...files.flatMap(driftIn), ...building, ...loading])
  return {
    ok: !findings.some(isError),
    files,
    problems: loading.filter(isError).map((finding) => {
      const { code, name, file, line } = finding
      return { code, name, message: describeFinding(finding), file, line }
    }),
    warnings: findings.filter((finding) => !isError(finding)).map(describeFinding),
    findings,
  }
}
