import { editDocument } from '../../formats/edit-document'
import { parseDocument } from '../../formats/registry'
import { bytesFor, readText } from '../../formats/text/text-file'
import { scalarOf } from '../../formats/tree'
import { fromProject } from '../../project/find'
import { PNPM_WORKSPACE } from '../../project/workspaces'
import type { FileWrite } from '../../system/write'
import type { Installer } from './installer'
import { PNPM_SETTING, writtenPnpmSetting } from './skipped-hook'

const WHY = 'Run "params build" on every install, even when no package has changed.'

/** The write that makes pnpm run the hook on every install; undefined where none is needed, or the team has chosen. */
export function pnpmWrite(root: string, installer: Installer): FileWrite | undefined {
  if (installer.name !== 'pnpm' || writtenPnpmSetting(installer) !== undefined) return undefined
  const name = fromProject(root, installer.folder, PNPM_WORKSPACE)
  const old = readText(root, name)
  const [major] = installer.version ?? []
  const isNeeded = major !== undefined && major >= 11
  // An older pnpm passes over the setting, but refuses every command beside a file that lists no packages.
  if (!isNeeded && (installer.isPinned || !old)) return undefined
  const { text } = editDocument(parseDocument('yaml', old?.text ?? '', name), [
    { kind: 'set', path: [PNPM_SETTING], value: scalarOf(false), comment: [WHY] },
  ])
  return { name, content: bytesFor(name, text, old?.encoding).bytes }
}

/** The write that takes the setting out again, if its comment shows that `init` put it there. */
export function pnpmUndoWrite(root: string, { folder }: Installer): FileWrite | undefined {
  const name = fromProject(root, folder, PNPM_WORKSPACE)
  const old = readText(root, name)
  if (!old?.text.includes(WHY)) return undefined
  const { text } = editDocument(parseDocument('yaml', old.text, name), [
    { kind: 'remove', path: [PNPM_SETTING], tidy: 'key' },
  ])
  return { name, content: /^\s*(?:\{\})?\s*$/.test(text) ? null : bytesFor(name, text, old.encoding).bytes }
}
