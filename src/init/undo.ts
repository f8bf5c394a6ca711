// Takes out what `init` added. The ignore rules stay, since everybody's local files do.

import { shelfFile } from '../builder/shelf'
import { someOf } from '../findings/finding'
import type { Edit } from '../formats/editing/edit-tree'
import { isJsonObject, type JsonObject } from '../formats/json/data'
import type { FileConfig } from '../project/block'
import { editedFile } from '../project/edit-file'
import { hookOf } from '../project/install-script'
import { BLOCK, blockIn } from '../project/manifest'
import { type Project, readProject } from '../project/project'
import { withMembers } from '../project/workspaces'
import { vaultsOf } from '../secrets/write/guard'
import { gitFields } from '../system/git'
import { path } from '../system/node'
import { exists } from '../system/read'
import { installerOf, packageCommand } from '../tools/package-managers/installer'
import { PNPM_SETTING, pnpmUndoWrite } from '../tools/package-managers/skipped-hook'
import { joinChanges, type SetUpChanges } from './changes'
import { blockEdit } from './entries'
import { planGitHookRemoval } from './git-hooks/plan'
import { scriptEdits, withoutHook } from './install-script'
import { NEWER_SETTINGS } from './plan'

export interface UndoPlan extends Omit<SetUpChanges, 'findings'> {
  /** What a person has to do, in words. */
  leftToDo: string[]
}

/** All that `init` has ever written into an entry. */
const ENTRY_SETTINGS: (keyof FileConfig)[] = [
  'file',
  'example',
  'dist-file',
  'format',
  'parameter-key',
  'recursive',
  'keep-outdated',
  'references',
  'ask',
  'sample-secrets',
]

export function planUndo(root: string): UndoPlan {
  const packages = withMembers(readProject(root))
  const installer = installerOf(root, process.env.npm_config_user_agent)
  const forPnpm = pnpmUndoWrite(root, installer)
  const parts: Partial<UndoPlan>[] = [
    // Should the run be killed, the manifest still says that there is something to take out.
    planGitHookRemoval(root),
    forPnpm ? { writes: [forPnpm], steps: [`${forPnpm.name}: removed "${PNPM_SETTING}"`] } : {},
    ...packages.map(undoInManifest),
  ]
  const uninstall = packageCommand(installer, 'remove', ['parameter-handler'], {
    dev: false,
    isWorkspaceRoot: packages.length > 1,
  })
  return {
    ...joinChanges(parts),
    leftToDo: [
      ...parts.flatMap(({ leftToDo = [] }) => leftToDo),
      ...packages.flatMap(valuesToSave),
      ...otherUses(root),
      `Run "${uninstall.join(' ')}", and commit.`,
    ],
  }
}

function undoInManifest({ root, home, manifest }: Project): Partial<UndoPlan> {
  const name = path.posix.join(home, 'package.json')
  const scripts = withoutHook(manifest)
  const block = blockIn(manifest)
  const entries = block === undefined ? [] : ([block].flat() as FileConfig[])
  const kept = entries.filter(hasOwnSettings)
  const settings = [...NEWER_SETTINGS, 'git-hooks'].filter(
    (key) => isJsonObject(manifest.params) && key in manifest.params,
  )
  const removals: [words: string, edits: Edit[]][] = [
    ['the hook', scriptEdits(manifest, scripts ?? {})],
    [
      kept.length > 0 ? `some entries of "${BLOCK}"` : `"${BLOCK}"`,
      kept.length < entries.length ? [blockEdit(manifest, kept.length > 0 ? kept : undefined)] : [],
    ],
    [`${settings.join(', ')} under "params"`, settingRemovals(manifest, settings)],
  ]
  const done = removals.filter(([, edits]) => edits.length > 0)
  const edits = done.flatMap(([, some]) => some)
  const hook = scripts ? undefined : hookOf(manifest)
  return {
    writes: edits.length > 0 ? [editedFile(root, name, edits)] : [],
    steps: done.map(([words]) => `${name}: removed ${words}`),
    leftToDo: [
      ...(hook ? [`Take "${hook.call}" out of the "${hook.event}" script in ${name}.`] : []),
      ...kept.map(
        ({ file }) => `Delete the entry for ${file} in ${name}. It stayed because it has settings of your own.`,
      ),
    ],
  }
}

function hasOwnSettings(entry: FileConfig): boolean {
  const isFromInit = ([key, value]: [string, unknown]): boolean =>
    ENTRY_SETTINGS.includes(key as keyof FileConfig) && (!Array.isArray(value) || (key === 'ask' && 'example' in entry))
  return !Object.entries(entry).every(isFromInit)
}

function settingRemovals({ params }: JsonObject, names: readonly string[]): Edit[] {
  const isEmptied = names.length > 0 && names.length === Object.keys(params ?? {}).length
  return (isEmptied ? [['params']] : names.map((name) => ['params', name])).map((path) => ({ kind: 'remove', path }))
}

/** Values that only we can read, or that nobody would look for. */
function valuesToSave(project: Project): string[] {
  const { root, home } = project
  const there = home === '.' ? '' : ` --cwd ${home}`
  return [
    ...vaultsOf(project).map(
      ({ folder, environment }) =>
        `To keep the secrets of ${folder}, first run "params secrets decrypt-to-local --env ${environment}${there}", and copy them to where your app reads them.`,
    ),
    ...(exists(root, shelfFile(home)) ? [`Look through ${shelfFile(home)}, which has your earlier values.`] : []),
  ]
}

/** The tracked files that import us or run the command. */
function otherUses(root: string): string[] {
  const imports = `parameter-handler(/[a-z]+|["'])([^:]|$)`
  const commands = '(^|[^[:alnum:]_./-])params (run|check|export|get|dump-env|secrets|audit|diff|types)([ "]|$)'
  const files = gitFields(root, ['grep', '-lIzE', '-e', imports, '-e', commands, '--', ':!*lock*', ':!*.md']) ?? []
  return files.length > 0 ? [`Change ${someOf(files)}, where parameter-handler is still used.`] : []
}
