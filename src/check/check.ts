import path from 'node:path'
import type { BuildOptions, FileReport } from '../builder/api'
import { isProblem } from '../builder/report'
import { readProjects, runBuild } from '../builder/run'
import { describeFinding, distinct, type Finding, isError, withinFolder } from '../findings/finding'
import { loadingFindings } from '../loader/findings'
import { holdsOurFiles } from '../project/find'
import { nothingFound } from '../project/nothing-found'
import type { Project } from '../project/project'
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

export type CheckOptions = Pick<BuildOptions, 'env' | 'workspaces' | 'processEnv'> & { cwd: string; strict: boolean }

const LOADABLE = ['parameters.yml', '.env', '.env.dist', '.env.local', '.env.local.json', 'config']

/** The plan of a build that is not carried out, and then a trial of the loader. */
export async function check({ strict, ...options }: CheckOptions): Promise<CheckReport> {
  const { cwd, env, processEnv } = options
  const projects = await readProjects(cwd, options)
  // A project may use the loader alone, with no dist file.
  const loads = (project: Project): boolean =>
    project.manifest.params !== undefined || LOADABLE.some((name) => exists(cwd, name))
  const ifPresent = projects.every((project) => !project.configured && (loads(project) || holdsOurFiles(cwd)))
  const { files, findings: planned } = await runBuild({ ...options, dryRun: true, isCheck: true, ifPresent })
  // A build goes on past a wrong value that is in the file already; a check does not.
  const building = planned
    .filter(({ code }) => code !== 'DROPPED_KEY')
    .map((finding): Finding => (isProblem(finding) ? { ...finding, severity: 'error' } : finding))
  const reported = new Set(building.filter(isError).map(({ name }) => name))
  // The builder and the loader both see a sample in a .env file.
  const samples = new Set(building.filter(({ code }) => code === 'SAMPLE_SECRET').map(({ name }) => name))
  const loading = projects
    .flatMap(({ home }) => loadingFindings(path.resolve(cwd, home), { env, processEnv }).map(withinFolder(home)))
    .filter(({ code, name }) => code !== 'SAMPLE_SECRET' || !samples.has(name))
    .filter((finding) => !isError(finding) || finding.name === undefined || !reported.has(finding.name))
  const variableFiles = new Set(
    projects.flatMap((project) => project.files.filter(({ holdsVariables }) => holdsVariables).map(({ file }) => file)),
  )
  const drift = files.flatMap((report) => driftIn(report, variableFiles.has(report.file)))
  const empty = projects.flatMap((project) => (project.home === '.' && nothingFound(project)) || [])
  // Of two that read the same, the error stays.
  const findings = distinct([
    ...empty,
    ...drift,
    ...[...building, ...loading].sort((a, b) => +isError(b) - +isError(a)),
  ])
  return {
    ok: !findings.some(({ severity }) => severity === 'error' || (strict && severity === 'warning')),
    files,
    problems: loading.filter(isError).map((finding) => {
      const { code, name, file, line } = finding
      return { code, name, message: describeFinding(finding), file, line }
    }),
    warnings: findings.filter((finding) => !isError(finding)).map(describeFinding),
    findings,
  }
}
