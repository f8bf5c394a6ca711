// Set-ups in which an install does not run the `postinstall` hook, and the setting that mends pnpm's.

import os from 'node:os'
import { type Finding, findingAt } from '../../findings/finding'
import { editDocument } from '../../formats/edit-document'
import { bytesFor, readText } from '../../formats/text/text-file'
import { scalarOf } from '../../formats/tree'
import type { ProcessEnv } from '../../project/block'
import { editedFile, readToEdit } from '../../project/edit-file'
import { fromProject } from '../../project/find'
import { PNPM_WORKSPACE } from '../../project/workspaces'
import { ifPossible } from '../../system/errors'
import { path } from '../../system/node'
import { exists } from '../../system/read'
import type { FileWrite } from '../../system/write'
import { isCi } from '../ci'
import type { Installer } from './installer'

const IN_NPMRC = /^[ \t]*ignore-scripts[ \t]*=[ \t]*"?(\w+)/gm
const IGNORE_SCRIPTS: Record<Installer['name'], [file: string, setting: RegExp][]> = {
  npm: [['.npmrc', IN_NPMRC]],
  pnpm: [
    [PNPM_WORKSPACE, /^ignoreScripts:[ \t]*(\w+)/gm],
    ['.npmrc', IN_NPMRC],
  ],
  yarn: [
    ['.yarnrc', /^[ \t]*"?(?:--(?:install\.)?)?ignore-scripts"?[ \t]+"?(\w+)/gm],
    ['.npmrc', IN_NPMRC],
  ],
  bun: [
    ['bunfig.toml', /^[ \t]*ignoreScripts[ \t]*=[ \t]*(\w+)/gm],
    ['.npmrc', IN_NPMRC],
  ],
}

/** The value that a settings file gives last. */
function settingIn(folder: string, file: string, setting: RegExp): string | undefined {
  const text = ifPossible(() => readText(folder, file))?.text ?? ''
  return [...text.matchAll(setting)].at(-1)?.[1]
}

/** What no setting of ours can mend. Git hooks are the way round it. */
export function skippedDespiteSettings(
  root: string,
  installer: Installer,
  processEnv: ProcessEnv,
): Finding | undefined {
  const fix = 'Run "params init --git-hooks" to build after each pull, and "params build" once in a new clone.'
  if (installer.name === 'yarn' && (installer.version?.[0] ?? 1) >= 2) {
    const cause = 'yarn 2 and later run the hook only when a dependency has changed, so a new setting does not arrive.'
    return findingAt({}, 'HOOK_SKIPPED', cause, fix)
  }
  const inProject = IGNORE_SCRIPTS[installer.name].map(([file, setting]) => ({
    place: fromProject(root, installer.folder, file),
    value: settingIn(installer.folder, file, setting),
  }))
  // What a CI machine does to its installs is not the project's doing.
  const onMachine = isCi(processEnv)
    ? []
    : [
        {
          place: 'the environment',
          value: processEnv.npm_config_ignore_scripts ?? processEnv.NPM_CONFIG_IGNORE_SCRIPTS,
        },
        { place: '~/.npmrc', value: settingIn(path.resolve(processEnv.HOME ?? os.homedir()), '.npmrc', IN_NPMRC) },
      ]
  const winner = [...inProject, ...onMachine].find(({ value }) => value)
  if (winner?.value !== 'true') return undefined
  return findingAt({}, 'HOOK_SKIPPED', `ignore-scripts is on in ${winner.place}, so no install runs the hook.`, fix)
}

export const PNPM_SETTING = 'optimisticRepeatInstall'
const WHY = 'Run "params build" on every install, even when no package has changed.'

function writtenPnpmSetting({ folder }: Installer): string | undefined {
  return settingIn(folder, PNPM_WORKSPACE, new RegExp(`^["']?${PNPM_SETTING}["']?:[ \\t]*(\\w+)`, 'gm'))
}

/** From pnpm 11 on, an install in which no package changes is cut short, unless the setting is off. */
export function skippedByPnpm(root: string, installer: Installer): Finding | undefined {
  const written = installer.name === 'pnpm' ? writtenPnpmSetting(installer) : 'false'
  if (written === 'false' || (written === undefined && (installer.version?.[0] ?? 11) < 11)) return undefined
  return findingAt(
    { file: fromProject(root, installer.folder, PNPM_WORKSPACE) },
    'HOOK_SKIPPED',
    'pnpm 11 and later skip the hook when no package has changed, so a new setting does not arrive.',
    `${installer.version ? 'Put' : 'If you use one of those, put'} "${PNPM_SETTING}: false" here.`,
  )
}

/** The write that makes pnpm run the hook on every install; undefined where none is needed, or the team has chosen. */
export function pnpmWrite(root: string, installer: Installer): FileWrite | undefined {
  if (installer.name !== 'pnpm' || writtenPnpmSetting(installer) !== undefined) return undefined
  const name = fromProject(root, installer.folder, PNPM_WORKSPACE)
  const [major] = installer.version ?? []
  const isNeeded = major !== undefined && major >= 11
  // An older pnpm passes over the setting, but refuses every command beside a file that lists no packages.
  if (!isNeeded && (installer.isPinned || !exists(root, name))) return undefined
  return editedFile(root, name, [{ kind: 'set', path: [PNPM_SETTING], value: scalarOf(false), comment: [WHY] }])
}

/** The write that takes the setting out again, if its comment shows that `init` put it there. */
export function pnpmUndoWrite(root: string, { folder }: Installer): FileWrite | undefined {
  const name = fromProject(root, folder, PNPM_WORKSPACE)
  const old = readText(root, name)
  if (!old?.text.includes(WHY)) return undefined
  const { text } = editDocument(readToEdit(root, name), [{ kind: 'remove', path: [PNPM_SETTING], tidy: 'key' }])
  return { name, content: /^\s*(?:\{\})?\s*$/.test(text) ? null : bytesFor(name, text, old.encoding).bytes }
}
