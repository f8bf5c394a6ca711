import path from 'node:path'
import type { BuildOptions, FileReport } from '../builder/api'
import { readProjects, runBuild } from '../builder/run'
import { checkLoading } from '../loader/findings'
import { exists } from '../system/read'

export interface CheckReport {
  ok: boolean
  files: FileReport[]
  /** What would fail when the app loads its parameters. */
  problems: {
    code: string
    name: string | undefined
    message: string
    file: string | undefined
    line: number | undefined
  }[]
  warnings: string[]
}

const LOADABLE = ['parameters.yml', '.env', '.env.dist', '.env.local', '.env.local.json', 'config']

/** The plan of a build that is not carried out, and then a trial of the loader. */
export async function check(options: BuildOptions & { cwd: string }): Promise<CheckReport> {
  const { cwd, env, processEnv } = options
  const projects = await readProjects(cwd, options)
  // A project may use the loader alone, with no dist file.
  const ifPresent = projects.every(({ configured }) => !configured) && LOADABLE.some((name) => exists(cwd, name))
  const { files, warnings } = await runBuild({ ...options, dryRun: true, ifPresent })
  const reported = new Set(files.flatMap(({ problems }) => problems.map(({ name }) => name)))
  const problems = projects.flatMap(({ home }) => {
    const within = (message: string): string => (home === '.' ? message : `in ${home}: ${message}`)
    const found = checkLoading(path.resolve(cwd, home), { env, processEnv })
    for (const warning of found.warnings) warnings.push(within(warning))
    return found.problems
      .filter(({ name }) => name === undefined || !reported.has(name))
      .map(({ name, error: { code, message, file, line } }) => ({
        code,
        name,
        message: within(message),
        file: file && path.posix.join(home, file),
        line,
      }))
  })
  const isInStep = (file: FileReport): boolean =>
    file.problems.length === 0 && (file.status === 'unchanged' || file.status === 'skipped')
  return { ok: problems.length === 0 && files.every(isInStep), files, problems, warnings: [...new Set(warnings)] }
}
