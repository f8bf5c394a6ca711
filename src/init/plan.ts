import type { Checkout } from '../checkout/checkout'
import { type Finding, findingAt, someOf } from '../findings/finding'
import type { Edit } from '../formats/editing/edit-tree'
import type { JsonObject } from '../formats/json/data'
import type { Pair } from '../guesses/examples/pairs'
import type { FileConfig } from '../project/block'
import { editedFile, jsonEdit } from '../project/edit-file'
import { type FileSettings, pathInPackage, type TextSettings } from '../project/file-settings'
import { mayBePublished, writtenSetting } from '../project/manifest'
import { distFilesToCommit, everyLocalFile } from '../project/per-environment'
import { type Project, readProject } from '../project/project'
import { withMembers } from '../project/workspaces'
import { ParamsError } from '../system/errors'
import { repositoryOf } from '../system/git-folder'
import { trackedFiles } from '../system/git-state'
import { path } from '../system/node'
import { exists } from '../system/read'
import { frameworkThatRanksLocalFirst } from '../tools/frameworks'
import { installerOf } from '../tools/package-managers/installer'
import { PNPM_SETTING, pnpmWrite, skippedByPnpm, skippedDespiteSettings } from '../tools/package-managers/skipped-hook'
import { findAdoptions, type InitRequest } from './adoptions'
import { developerCheckout, joinChanges, type SetUpChanges } from './changes'
import { blockEdit, changedBlock } from './entries'
import { planGitHooks } from './git-hooks/plan'
import { planIgnores } from './ignores'
import { isDevDependency, planInstallScript } from './install-script'
import { planStarters } from './starter/plan'

export interface InitPlan extends SetUpChanges {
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

/** What changes in one package's package.json. */
interface PackagePlan extends Omit<SetUpChanges, 'writes'> {
  /** As it will be. */
  project: Project
  edits: Edit[]
  added: string[]
}

export function planInit(root: string, request: InitRequest): InitPlan {
  if (!exists(root, 'package.json'))
    throw new ParamsError('CONFIG', ['there is no such file here.', 'Run "npm init" first.'], { file: 'package.json' })
  const [checkout, top] = [developerCheckout(root), readProject(root)]
  const packages = withMembers(top)
  const { entries, unsettled, findings } = findAdoptions(checkout, packages, request)
  const plans = packages.map((project) => planPackage(checkout, project, entries.get(project.home) ?? [], request))
  const configured = plans.map(({ project }) => project).filter((project) => project.configured)
  const files = configured.flatMap((project) => project.files)
  const textFiles = configured.flatMap((project) => project.textFiles)
  const added = plans.flatMap((plan) => plan.added)

  const hook = planInstallScript(top, configured, packages.length > 1)
  const starters = planStarters(checkout, files)
  const whole = { ...top, files, textFiles }
  const ignores = planIgnores(
    root,
    everyLocalFile(whole),
    [...distFilesToCommit(whole), ...starters.writes.map(({ name }) => name)],
    packages.filter(({ home, manifest }) => home !== '.' && mayBePublished(manifest)).map(({ home }) => home),
  )
  const manifests = plans.flatMap(({ project: { home }, edits }) => {
    const all = home === '.' ? [...hook.edits, ...edits] : edits
    return all.length > 0 ? editedFile(root, path.posix.join(home, 'package.json'), all) : []
  })
  const triggers = planTriggers(top, request.gitHooks === true)
  const parts = [{ findings }, ...plans, hook, starters, ignores, triggers, { findings: devDependency(top, files) }]
  return {
    ...triggers,
    ...joinChanges(parts),
    // The ignore rule is there before anything can make a local file.
    writes: [...ignores.writes, ...starters.writes, ...manifests, ...triggers.writes],
    files,
    textFiles,
    added,
    forMembers: hook.forMembers,
    // For a file that has an entry already, the choice has been made.
    unsettled: added.length < [...entries.values()].flat().length ? [] : unsettled,
  }
}

function planPackage(
  checkout: Checkout,
  old: Project,
  adopted: readonly FileConfig[],
  request: InitRequest,
): PackagePlan {
  const { root, home, manifest } = old
  const { block, added, steps } = changedBlock(checkout, old, adopted, request.distFile)
  const project = block === undefined ? old : readProject(root, { home, config: block })
  const switchedOn = [
    ...(project.configured ? NEWER_SETTINGS.filter((name) => writtenSetting(manifest, name) === undefined) : []),
    ...(home === '.' && request.gitHooks && writtenSetting(manifest, 'git-hooks') !== true ? ['git-hooks'] : []),
  ]
  // The others are not announced, since they do nothing in most apps.
  if (switchedOn.length > 0)
    steps.push(`added ${switchedOn.includes('git-hooks') ? '"git-hooks" to' : 'the usual settings under'} "params"`)
  return {
    project,
    added,
    edits: [...(block === undefined ? [] : [blockEdit(manifest, block)]), ...settingEdits(manifest, switchedOn)],
    steps: steps.map((step) => `${path.posix.join(home, 'package.json')}: ${step}`),
    findings: project.configured ? [...old.findings, ...outrankedProduction(checkout, project)] : [],
  }
}

/** Switches these settings under `params` on. */
function settingEdits({ params }: JsonObject, names: readonly string[]): Edit[] {
  return params === undefined && names.length > 0
    ? [jsonEdit(['params'], Object.fromEntries(names.map((name) => [name, true])))]
    : names.map((name) => jsonEdit(['params', name], true))
}

/** Sees to it that something starts the build, or says why nothing will. */
function planTriggers(
  { root, manifest }: Project,
  addsGitHooks: boolean,
): SetUpChanges & Pick<InitPlan, 'hookRuns' | 'couldAddGitHooks'> {
  const installer = installerOf(root, process.env.npm_config_user_agent)
  const forPnpm = pnpmWrite(root, installer)
  const skipped =
    skippedDespiteSettings(root, installer, process.env) ?? (forPnpm ? undefined : skippedByPnpm(root, installer))
  const gitHooks = addsGitHooks || writtenSetting(manifest, 'git-hooks')
  const why = 'or pnpm would skip the hook when no package has changed'
  const changes = joinChanges([
    forPnpm ? { writes: [forPnpm], steps: [`${forPnpm.name}: "${PNPM_SETTING}: false", ${why}`] } : {},
    skipped && gitHooks === undefined ? { findings: [skipped] } : {},
    gitHooks === true ? planGitHooks(root, 'team') : {},
  ])
  return {
    ...changes,
    hookRuns: !skipped,
    couldAddGitHooks: gitHooks === undefined && repositoryOf(root) !== undefined,
  }
}

function devDependency({ manifest }: Project, files: readonly FileSettings[]): Finding[] {
  if (!isDevDependency(manifest) || files.every(({ isExample }) => isExample)) return []
  const cause = 'parameter-handler is in "devDependencies", so a production install would not build the files.'
  return [findingAt({ file: 'package.json' }, 'DEV_DEPENDENCY', cause, 'Move it to "dependencies".')]
}

function outrankedProduction(checkout: Checkout, { root, home, manifest, files }: Project): Finding[] {
  const framework = frameworkThatRanksLocalFirst(manifest)
  const settings = files.find((each) => pathInPackage(each) === '.env.local')
  const production = path.posix.join(home, '.env.production')
  if (!framework || !settings || trackedFiles(root, [production]).length === 0) return []
  const keysOf = (file: string): string[] => [...(checkout.documentIfSound(file, 'dotenv')?.root.entries.keys() ?? [])]
  const inExample = new Set(checkout.distFiles(settings).present.flatMap(keysOf))
  const names = keysOf(production).filter((name) => inExample.has(name))
  if (names.length === 0) return []
  const cause = `${framework} ranks it above ${production}, so a production build on a developer's machine gets ${someOf(names)} from it.`
  const fix = 'To avoid that, change "file" in package.json to ".env.development.local", and run this again.'
  return [findingAt({ file: settings.file }, 'BEATS_PRODUCTION_FILE', cause, fix)]
}
