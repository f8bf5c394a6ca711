import type { BuildOptions, FileReport } from '../builder/api'
import { draftAll, isDraft } from '../builder/draft-files'
import { missingKeyFindings } from '../builder/environment-findings'
import { readProjects } from '../builder/projects'
import { outcomeOf } from '../builder/report'
import { draftText, outcomeOfText } from '../builder/text/draft'
import { Checkout } from '../checkout/checkout'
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
import { isDotenv } from '../formats/registry'
import { loadingFindings } from '../loader/findings'
import type { ProcessEnv } from '../project/block'
import type { FileSettings } from '../project/file-settings'
import { holdsOurFiles } from '../project/find'
import { hookOf, servesMembers, shadowOfCommand } from '../project/install-script'
import { readManifest, writtenSetting } from '../project/manifest'
import { isBareRoot, nothingFound } from '../project/nothing-found'
import { type Project, readProject } from '../project/project'
import { recipeFindings } from '../recipes/findings'
import { path } from '../system/node'
import { exists } from '../system/read'
import { misreadByDocker } from '../tools/docker'
import { installerOf } from '../tools/package-managers/installer'
import { skippedByPnpm, skippedDespiteSettings } from '../tools/package-managers/skipped-hook'
import { driftIn, keyRuleFindings } from './drift'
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

/** Looks at the project's set-up, at the plan of a build that is not carried out, and at a trial of the loader. */
export async function check(options: CheckOptions): Promise<CheckReport> {
  const { cwd, env, processEnv = process.env, strict } = options
  const withMembers = options.workspaces || isBareRoot(readProject(cwd))
  const checkout = new Checkout(cwd, { env, processEnv })
  const projects = readProjects(checkout, { workspaces: withMembers })
  const inEach = (find: (folder: string) => Finding[]): Finding[] =>
    projects.flatMap(({ home }) => find(path.resolve(cwd, home)).map(withinFolder(home)))

  const files = projects.flatMap((project) => project.files)
  const drafts = draftAll(checkout, files, { ifPresent: onlyLoads(cwd, projects), occasion: 'check' })
  const planned = drafts.filter(isDraft)
  const textFiles = projects.flatMap((project) => project.textFiles)
  const outcomes = [
    ...drafts.map((draft) => outcomeOf(draft, true)),
    ...textFiles.map((file) => outcomeOfText(draftText(checkout, file), buildCommand({}, options), false)),
  ]

  const aboutSetUp = [
    ...projects.filter(({ home }) => home === '.').flatMap((top) => scopeFindings(top, withMembers)),
    ...(await Promise.all(projects.map((project) => exposureOf(project, 'all', processEnv)))).flat(),
    ...inEach(recipeFindings),
    ...skippedHook(cwd, processEnv),
    ...planned.flatMap((draft) => driftIn(draft, buildCommand(draft.file.settings, options))),
  ]
  const aboutFiles = [
    ...outcomes.flatMap((outcome) => outcome.findings),
    ...planned.flatMap((draft) => (draft.isOverride ? [] : keyRuleFindings(draft))),
    ...planned.flatMap(({ file: { settings } }) =>
      isDotenv(settings) ? misreadByDocker({ root: cwd, home: settings.home }, settings.file) : [],
    ),
    ...checkout.findings,
    ...projects.flatMap((project) => [...project.findings, ...missingKeyFindings(checkout, project)]),
  ]
  const building = rate(aboutFiles, 'check')
  const aboutLoading = inEach((folder) => loadingFindings(folder, { env, processEnv }))
  const loading = rate(aboutLoading, 'check').filter(isNewTo(building))
  // Of two that read the same, the error stays.
  const errorsFirst = [...building, ...loading].sort((a, b) => +isError(b) - +isError(a))
  const isKeyMissing = ({ code }: RatedFinding): boolean => code === 'NO_DECRYPTION_KEY'
  // The key is missing for every secret alike.
  const findings = distinct([...rate(aboutSetUp, 'check'), ...errorsFirst]).filter(
    (finding, _, all) =>
      !isKeyMissing(finding) || finding === all.find((other) => isKeyMissing(other) && other.file === finding.file),
  )

  return {
    ok: !findings.some(({ severity }) => severity === 'error' || (strict && severity === 'warning')),
    files: outcomes.map(({ report }) => report),
    problems: loading.filter(isError).map((finding) => {
      const { code, name, file, line } = finding
      return { code, name, message: describeFinding(finding), file, line }
    }),
    warnings: findings.filter((finding) => !isError(finding)).map(describeFinding),
    findings,
  }
}

/** A project may use the loader alone, with no dist file. */
function onlyLoads(root: string, projects: readonly Project[]): boolean {
  const isLoadable = holdsOurFiles(root) || exists(root, 'config')
  return projects.every(({ configured, manifest }) => !configured && (isLoadable || 'params' in manifest))
}

function buildCommand({ filePattern }: Partial<FileSettings>, { env, workspaces }: CheckOptions): string {
  return `params build${env !== undefined && filePattern ? ` --env ${env}` : ''}${workspaces ? ' --workspaces' : ''}`
}

/** The loader comes upon a wrong value, or a sample, that the builder has named already. */
function isNewTo(building: readonly RatedFinding[]): (finding: RatedFinding) => boolean {
  const errors = new Set(building.filter(isError).map(({ name }) => name))
  const isSample = ({ code }: RatedFinding): boolean => code === 'SAMPLE_SECRET' || code === 'EMPTY_SECRET'
  const samples = new Set(building.filter(isSample).map(({ name }) => name))
  return (finding) => {
    const { name } = finding
    return name === undefined || !(isError(finding) ? errors.has(name) : isSample(finding) && samples.has(name))
  }
}

/** A project that has `git-hooks`, on or off, has made its choice. */
function skippedHook(root: string, processEnv: ProcessEnv): Finding[] {
  const manifest = readManifest(root)
  const hook = hookOf(manifest)
  const shadow = hook?.call.startsWith('params') ? shadowOfCommand(root) : undefined
  if (shadow) {
    const cause = 'on Windows, the hook starts this file in place of the command.'
    const fix = 'Run "params init", which has the hook use the name parameter-handler.'
    return [findingAt({ file: shadow }, 'HOOK_SKIPPED', cause, fix)]
  }
  if (!hook || writtenSetting(manifest, 'git-hooks') !== undefined) return []
  const installer = installerOf(root, processEnv.npm_config_user_agent)
  return [skippedDespiteSettings(root, installer, processEnv) ?? skippedByPnpm(root, installer) ?? []].flat()
}

/** A check that passes must not seem to cover more than it did. */
function scopeFindings(top: Project, withMembers: boolean): Finding[] {
  if (withMembers || !servesMembers(top.manifest)) return [nothingFound(top) ?? []].flat()
  return [findingAt({}, 'NOT_CHECKED', "not checked: the monorepo's members.", 'Add --workspaces.')]
}
