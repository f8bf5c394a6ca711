import { type Finding, findingAt } from '../findings/finding'
import type { Edit } from '../formats/editing/edit-tree'
import { parseDocument } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import type { FileConfig } from '../project/block'
import { findDistFiles } from '../project/dist-files'
import type { TextSettings } from '../project/file-settings'
import { type FileSettings, fromHome, withSlashes } from '../project/file-settings'
import { hookOf, servesMembers, shadowOfCommand } from '../project/hook'
import { isInNodeModules } from '../project/installed'
import { BLOCK, findBlock, mayBePublished, writtenSetting } from '../project/manifest'
import { nameOf } from '../project/names'
import { inEveryEnvironment } from '../project/per-environment'
import { type Project, readProject } from '../project/project'
import { monorepoOf, withMembers } from '../project/workspaces'
import { ParamsError } from '../system/errors'
import { repositoryOf } from '../system/git'
import { path } from '../system/node'
import { exists } from '../system/read'
import type { FileWrite } from '../system/write'
import { outrankedProduction } from '../tools/frameworks'
import { installerOf } from '../tools/package-managers/installer'
import { pnpmWrite } from '../tools/package-managers/pnpm'
import { PNPM_SETTING, skippedByPnpm, skippedOtherwise } from '../tools/package-managers/skipped-hook'
import { findAdoptions, type InitRequest } from './adoptions'
import { starterName, upgradedEntry } from './entry'
import { planGitHooks } from './git-hooks/plan'
import { isDevDependency, withHook } from './hook'
import { planIgnores } from './ignores'
import { blockEdit, manifestWrite, scriptEdits, settingEdits } from './manifest'
import type { Pair } from './pairs'
import { distFromLocal, emptyDist } from './starter-dist'

export interface InitPlan {
  writes: FileWrite[]
  /** What the writes do, in words. */
  steps: string[]
  findings: Finding[]
  /** Every file that is built from now on. */
  files: FileSettings[]
  textFiles: TextSettings[]
  /** Those of them that this run adds. */
  added: string[]
  forMembers: boolean
  /** Whether the package manager runs the hook on each install. */
  hookRuns: boolean
  /** This is a git checkout, and the project has not said whether it wants our git hooks. */
  couldAddGitHooks: boolean
  unsettled: Pair[]
}

/** What is on under `params` after `init`, unless the project has said otherwise. */
export const NEWER_SETTINGS = ['check-at-start', 'share-with-worktrees']

export function planInit(root: string, request: InitRequest & { gitHooks?: boolean }): InitPlan {
  if (!exists(root, 'package.json'))
    throw new ParamsError('CONFIG', ['there is no such file here.', 'Run "npm init" first.'], { file: 'package.json' })
  const top = readProject(root)
  const packages = withMembers(top)
  const { entries, unsettled, findings } = findAdoptions(root, packages, request)
  const plan: InitPlan = {
    writes: [],
    steps: [],
    findings,
    files: [],
    textFiles: [],
    added: [],
    forMembers: false,
    hookRuns: true,
    couldAddGitHooks: false,
    unsettled,
  }
  const edits = new Map<string, Edit[]>()

  for (const project of packages) {
    const { home, manifest } = project
    const block = changedBlock(project, entries.get(home) ?? [], request, plan)
    const changed = block === undefined ? project : readProject(root, { home, config: block })
    const switchedOn = [
      ...(changed.configured ? NEWER_SETTINGS.filter((name) => writtenSetting(manifest, name) === undefined) : []),
      ...(home === '.' && request.gitHooks && writtenSetting(manifest, 'git-hooks') !== true ? ['git-hooks'] : []),
    ]
    const name = path.posix.join(home, 'package.json')
    const own = [...(block === undefined ? [] : [blockEdit(manifest, block)]), ...settingEdits(manifest, switchedOn)]
    if (own.length > 0) edits.set(name, own)
    // The others are not announced, since they do nothing in most apps.
    if (switchedOn.length > 0)
      plan.steps.push(
        `${name}: added ${switchedOn.includes('git-hooks') ? '"git-hooks" to' : 'the usual settings under'} "params"`,
      )
    if (!changed.configured) continue
    plan.files.push(...changed.files)
    plan.textFiles.push(...changed.textFiles)
    plan.findings.push(...project.findings, ...outrankedProduction(changed))
    // A member with a hook of its own is served already.
    plan.forMembers ||= home !== '.' && hookOf(manifest) === undefined
  }
  plan.forMembers ||= servesMembers(top.manifest)
  const hasDistFiles = plan.files.some(({ mayLackDistFile }) => !mayLackDistFile)
  const isServedFromAbove = servesMembers(monorepoOf(root)?.manifest ?? {})
  const needsHook =
    plan.forMembers || ([...plan.files, ...plan.textFiles].some(({ home }) => home === '.') && !isServedFromAbove)
  const needs = {
    isMonorepo: packages.length > 1,
    forMembers: plan.forMembers,
    hasDistFiles,
    isShadowed: shadowOfCommand(root) !== undefined,
  }
  const scripts = needsHook ? withHook(top.manifest, needs) : {}
  const hook = hookOf({ scripts })
  if (hook) {
    edits.set('package.json', [...scriptEdits(top.manifest, scripts), ...(edits.get('package.json') ?? [])])
    const why = hook.event === 'prepare' ? ", which does not happen on the machines of this package's users" : ''
    plan.steps.push(`package.json: "${hook.event}" now runs "${hook.call}"${why}`)
  }

  const distFiles = [
    ...plan.files.flatMap((settings) => distFilesOf(root, settings, plan)),
    ...plan.textFiles.map(({ example }) => example),
  ]
  const ignores = planIgnores(
    root,
    [...inEveryEnvironment({ ...top, files: plan.files }).files, ...plan.textFiles].map(({ file }) => file),
    distFiles.filter((file) => !isInNodeModules(file)),
    packages.filter(({ home, manifest }) => home !== '.' && mayBePublished(manifest)).map(({ home }) => home),
  )
  plan.steps.push(...ignores.steps)
  // The ignore rule is there before anything can make a local file.
  plan.writes = [
    ...ignores.writes,
    ...plan.writes,
    ...Array.from(edits, ([name, own]) => manifestWrite(root, name, own)),
  ]
  planTriggers(top, request.gitHooks === true, plan)
  if (hasDistFiles && isDevDependency(top.manifest)) {
    const cause = 'parameter-handler is in "devDependencies", so a production install would not build the files.'
    plan.findings.push(findingAt({ file: 'package.json' }, 'DEV_DEPENDENCY', cause, 'Move it to "dependencies".'))
  }
  return plan
}

/** Sees to it that something starts the build, or says why nothing will. */
function planTriggers({ root, manifest }: Project, addsGitHooks: boolean, plan: InitPlan): void {
  const installer = installerOf(root, process.env.npm_config_user_agent)
  const forPnpm = pnpmWrite(root, installer)
  if (forPnpm) {
    plan.writes.push(forPnpm)
    plan.steps.push(
      `${forPnpm.name}: "${PNPM_SETTING}: false", or pnpm would skip the hook when no package has changed`,
    )
  }
  const skipped =
    skippedOtherwise(root, installer, process.env) ?? (forPnpm ? undefined : skippedByPnpm(root, installer))
  plan.hookRuns = !skipped
  const gitHooks = addsGitHooks || writtenSetting(manifest, 'git-hooks')
  if (skipped && gitHooks === undefined) plan.findings.push(skipped)
  plan.couldAddGitHooks = gitHooks === undefined && repositoryOf(root) !== undefined
  if (gitHooks !== true) return
  const hooks = planGitHooks(root, 'team')
  plan.writes.push(...hooks.writes)
  plan.steps.push(...hooks.steps)
  plan.findings.push(...hooks.findings)
}

/** The package's block with the adopted files and the newer settings; undefined if it stays as it is. */
function changedBlock(
  { root, home, manifest, configured, files }: Project,
  adopted: readonly FileConfig[],
  request: InitRequest,
  plan: InitPlan,
): unknown {
  const { block, source } = findBlock(root, home, manifest)
  const written = configured ? ([block].flat() as FileConfig[]) : []
  const isSame = (entry: FileConfig, other: FileConfig): boolean =>
    path.posix.normalize(withSlashes(other.file)) === entry.file
  const added = adopted.filter((entry) => !written.some((other) => isSame(entry, other)))
  if (added.length < adopted.length) plan.unsettled = []
  if (configured && source.endsWith('composer.json')) {
    if (added.length === 0) return undefined
    // Composer would build a .env or JSON file as YAML.
    throw new ParamsError(
      'CONFIG',
      [`the "${BLOCK}" block is Composer's.`, 'Copy it to package.json, then run this again.'],
      { file: source },
    )
  }
  const manifestName = path.posix.join(home, 'package.json')
  const kept = written.map((entry, index) => {
    const isRepointed = request.distFile !== undefined && adopted.some((each) => isSame(each, entry))
    const source = isRepointed ? path.posix.relative(home, request.distFile ?? '') : undefined
    const newer = upgradedEntry(
      root,
      entry,
      files.find((each) => each.index === index),
      source,
    )
    const changes = Object.entries(newer).filter(([key, value]) => entry[key as keyof FileConfig] !== value)
    const words = changes.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(', ')
    const effect = newer.example && !entry.example ? ", so an install writes it only on a developer's machine" : ''
    if (words) plan.steps.push(`${manifestName}: ${entry.file} now has ${words}${effect}`)
    return words ? newer : entry
  })
  for (const { file } of added) plan.steps.push(`${manifestName}: added ${file} to "${BLOCK}"`)
  plan.added.push(...added.map(({ file }) => fromHome(home, file)))
  if (added.length === 0 && kept.every((entry, index) => entry === written[index])) return undefined
  const all = [...kept, ...added]
  return all.length === 1 && !Array.isArray(block) ? all[0] : all
}

/** Plans a starter where there is none. */
export function distFilesOf(
  root: string,
  settings: FileSettings,
  plan: Pick<InitPlan, 'writes' | 'steps' | 'findings'>,
): string[] {
  const { present, absent } = findDistFiles(root, settings, () => 'dev')
  const name = absent && starterName(absent)
  if (present.length > 0 || name === undefined || plan.writes.some((write) => write.name === name)) return present
  const text = readText(root, settings.file)?.text
  const local = text === undefined ? undefined : parseDocument(settings.format, text, settings.file)
  if (!local || local.root.entries.size === 0) {
    plan.writes.push({ name, content: emptyDist(settings) })
    plan.steps.push(`${name}: created, for you to list the settings in`)
    return [name]
  }
  const starter = distFromLocal(local, settings.asksForBlanks, (keys) => nameOf(settings, keys))
  const blanked = starter.blanked.map((keys) => nameOf(settings, keys)).join(', ')
  plan.writes.push({ name, content: starter.text })
  const left = [
    blanked && `the values of ${blanked}`,
    starter.droppedComments > 0 && `${starter.droppedComments} of its comments`,
  ].filter(Boolean)
  plan.steps.push(
    `${name}: created from ${settings.file}${left.length > 0 ? `, without ${left.join(', and without ')}` : ''}`,
  )
  const cause = 'it was made from your own file, without the values and comments that could be secret.'
  plan.findings.push(
    findingAt(
      { file: name },
      'UNREAD_DIST_FILE',
      cause,
      'Read it before you commit it, and give defaults where they help.',
    ),
  )
  return [name]
}
