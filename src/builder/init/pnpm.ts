import { editDocument } from '../../formats/edit-document'
import { parseDocument } from '../../formats/registry'
import { bytesFor, readText } from '../../formats/text/text-file'
import { scalarOf } from '../../formats/tree'
import { fromProject } from '../../project/find'
import type { Installer } from '../../project/package-manager'
import { PNPM_SETTING, writtenPnpmSetting } from '../../project/skipped-hook'
import { PNPM_WORKSPACE } from '../../project/workspaces'
import type { FileWrite } from '../../system/write'

const WHY = 'Run "params build" on every install, even when no package has changed.'

/** The write that makes pnpm run the hook on every install; undefined where none is needed, or the team has chosen. */
export function pnpmWrite(root: string, installer: Installer): FileWrite | undefined {
  if (installer.name !== 'pnpm' || writtenPnpmSetting(installer) !== undefined) return undefined
  const name = fromProject(root, installer.folder, PNPM_WORKSPACE)
  const old = readText(root, name)
  const [major, minor] = installer.version ?? [11, 0]
  // Before 10.5, pnpm refuses this file unless it lists packages.
  const refusesNewFile = major < 10 || (major === 10 && minor < 5)
  if ((installer.isPinned && major < 11) || (!old && refusesNewFile)) return undefined
  const { text } = editDocument(parseDocument('yaml', old?.text ?? '', name), [
    { kind: 'set', path: [PNPM_SETTING], value: scalarOf(false), comment: [WHY] },
  ])
  return { name, content: bytesFor(name, text, old?.encoding).bytes }
}
