import type { BuildOptions, FileReport } from '../builder/api'
import { readProjects, runBuild } from '../builder/run'
import {
  describeFinding,
  distinct,
  type Finding,
  findingAt,
  isError,
  type RatedFinding,
  rate,
  withinFolder,
} from '../findings/finding'
import { loadingFindings } from '../loader/findings'
import type { ProcessEnv } from '../project/block'
import { holdsOurFiles } from '../project/find'
import { hasHook, servesMembers, shadowOfCommand, usesShortName } from '../project/hook'
import { readManifest, writtenSetting } from '../project/manifest'
import { isBareRoot, nothingFound } from '../project/nothing-found'
import { installerOf } from '../project/package-manager'
import { type Project, readProject } from '../project/project'
import { skippedByPnpm, skippedOtherwise } from '../project/skipped-hook'
import { recipeFindings } from '../recipes/findings'
import { path } from '../system/node'
import { exists } from '../system/read'
import { driftIn } from './drift'
import { exposureOf } from './exposure/exposure'

/** `problems` and `warnings` are views of `findings`. */
export interface CheckReport {
  ok: boolean
  files: FileReport[]
  /** What would fail when the app loads its parameters. */
  problems: (Pick<RatedFinding, 'code' | 'name' | 'file' | 'line'> & { message: string })[]
  warnings: string[]
  findings: RatedFinding[]
}

export type CheckOptions = Pick<BuildOptions, 'env' | 'workspaces' | 'processEnv'> & { cwd: string; strict: boolean }

/** The plan of a build that is not carried out, and then a trial of the loader. */
export async function check({ strict, ...given }: CheckOptions): Promise<CheckReport> {
  const options = { ...given, workspaces: given.workspaces || isBareRoot(readProject(given.cwd)) }
  const { cwd, env, processEnv } = options
  const projects = await readProjects(cwd, options)
  // A project may use the loader alone, with no dist file.
  const isLoadable = holdsOurFiles(cwd) || exists(cwd, 'config')
  const ifPresent = projects.every(({ configured, manifest }) => !configured && (isLoadable || 'params' in manifest))
  const { files, findings: planned } = await runBuild({ ...options, dryRun: true, isCheck: true, ifPresent })
  const building = planned.filter(({ code }) => code !== 'STALE_DUMP')
  const loading = rate(
    projects.flatMap(({ home }) =>
      loadingFindings(path.resolve(cwd, home), { env, processEnv }).map(withinFolder(home)),
    ),
    'check',
  ).filter(isNewTo(building))
  const settings = projects.flatMap((project) => project.files)
  const variableFiles = new Set(settings.filter(({ holdsVariables }) => holdsVariables).map(({ file }) => file))
  const buildFor = (file: string): string =>
    [
      'params build',
      ...(env !== undefined && settings.some((each) => each.file === file && each.filePattern) ? ['--env', env] : []),
      ...(given.workspaces ? ['--workspaces'] : []),
    ].join(' ')
  const findings = distinct([
    ...rate(
      [
        ...projects
          .filter(({ home }) => home === '.')
          .flatMap((top) => scopeFindings(top, options.workspaces === true)),
        ...projects.flatMap((project) => exposureOf(project, 'all', processEnv ?? process.env)),
        ...projects.flatMap(({ home }) => recipeFindings(path.resolve(cwd, home)).map(withinFolder(home))),
        ...skippedHook(cwd, processEnv ?? process.env),
        ...files.flatMap((report) => driftIn(report, variableFiles.has(report.file), buildFor(report.file))),
      ],
      'check',
    ),
    // Of two that read the same, the error stays.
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

/** The loader comes upon a wrong value, or a sample, that the builder has named already. */
function isNewTo(building: readonly RatedFinding[]): (finding: RatedFinding) => boolean {
  const errors = new Set(building.filter(isError).map(({ name }) => name))
  const samples = new Set(building.filter(({ code }) => code === 'SAMPLE_SECRET').map(({ name }) => name))
  return (finding) => {
    const { code, name } = finding
    return name === undefined || !(isError(finding) ? errors.has(name) : code === 'SAMPLE_SECRET' && samples.has(name))
  }
}

/** A project that has `git-hooks`, on or off, has made its choice. */
function skippedHook(root: string, processEnv: ProcessEnv): Finding[] {
  const manifest = readManifest(root)
  const shadow = usesShortName(manifest) ? shadowOfCommand(root) : undefined
  if (shadow) {
    const fix = 'Run "params init", which has the hook use the name parameter-handler.'
    return [
      findingAt(
        { file: shadow },
        'HOOK_SKIPPED',
        'on Windows, the hook starts this file in place of the command.',
        fix,
      ),
    ]
  }
  if (!hasHook(manifest) || writtenSetting(manifest, 'git-hooks') !== undefined) return []
  const installer = installerOf(root, processEnv.npm_config_user_agent)
  return [skippedOtherwise(root, installer, processEnv) ?? skippedByPnpm(root, installer) ?? []].flat()
}

/** A check that passes must not seem to cover more than it did. */
function scopeFindings(top: Project, withMembers: boolean): Finding[] {
  if (withMembers || !servesMembers(top.manifest)) return [nothingFound(top) ?? []].flat()
  return [findingAt({}, 'NOT_CHECKED', "not checked: the monorepo's members.", 'Add --workspaces.')]
}
