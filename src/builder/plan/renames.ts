import { type Document, type Entry, entryAt, type Located, type Path } from '../../formats/tree'
import type { FileSettings } from '../../project/file-settings'
import { findName, placeForName } from '../../project/names'
import type { Shelved } from '../shelf'

export interface Rename {
  path: Path
  oldPath: Path
  source: Located
}

/** The `rename-map` pairs that apply: the old name has a value and the new one has none. Pairs chain, in order. */
export function applicableRenames(
  settings: FileSettings,
  dist: Document,
  local: Document | undefined,
  findShelved: (path: Path) => Shelved | undefined,
): Rename[] {
  if (!local) return []
  const oldPaths = new Map<string, Path>()
  const renames: Rename[] = []
  for (const [name, oldName] of settings.renameMap) {
    const oldPath = findName(settings, local.root, oldName) ?? oldPaths.get(oldName)
    const path = placeForName(settings, dist.root, name)
    if (!oldPath || entryAt(local.root, path)) continue
    oldPaths.set(name, oldPath)
    // A name that the dist lacks is only a link in a chain, unless outdated keys are kept.
    if (!entryAt(dist.root, path) && !settings.keepOutdated) continue
    // After a visit to a branch from before the rename, the new name's own value is the one to come back.
    const isParameter = settings.recursive || path.length <= (settings.parameterKeys ? 2 : 1)
    if (isParameter && findShelved(path)?.item.reason === 'outdated') continue
    renames.push({ path, oldPath, source: { document: local, entry: entryAt(local.root, oldPath) as Entry } })
  }
  return renames
}
