// The setting without which pnpm skips the hook.

import { type Finding, findingAt } from '../../findings/finding'
import { editDocument } from '../../formats/edit-document'
import { bytesFor, readText } from '../../formats/text/text-file'
import { scalarOf } from '../../formats/tree'
import { editedFile, readToEdit } from '../../project/edit-file'
import { fromProject } from '../../project/find'
import { PNPM_WORKSPACE } from '../../project/workspaces'
import { exists } from '../../system/read'
import type { FileWrite } from '../../system/write'
import type { Installer } from './installer'
import { settingIn } from './skipped-hook'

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
