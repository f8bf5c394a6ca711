import { entryAt, type Located, type Path, startsWithPath } from '../../../formats/tree'
import { findName, nameOf, placeForName } from '../../../project/names'
import type { FindShelved, ShelfItem } from '../../shelf'
import type { PlanInput } from '../input'
import type { Found } from './places'

/** A value that a key takes over from another. */
export interface Rename {
  path: Path
  /** Undefined unless the value is in this same file. */
  oldPath: Path | undefined
  source: Located
  /** The old name, and its file if that is another. */
  from: string
  fromFile: string | undefined
  /** Where it still is in that file. */
  pathThere: Path | undefined
  /** For a value from the shelf. */
  item: ShelfItem | undefined
  /** It is all of that item, and not a value inside it. */
  isWholeItem: boolean
  /** The entry that makes way, where a value becomes a map or a map a value. */
  displaces: Path | undefined
  /** Only its nesting changes, from `db.host` to nested keys or back. The old key goes, since it would hide the new one. */
  keepsItsName: boolean
}

/** The `rename-map` pairs that apply: the old name has a value and the new one has none. Pairs chain, in order. */
export function declaredRenames(
  { settings, dist, local }: PlanInput,
  findShelved: FindShelved,
): { found: Found; path: Path }[] {
  if (!local) return []
  const { root } = dist.document
  const oldPaths = new Map<string, Path>()
  return settings.renameMap.flatMap(([name, oldName]) => {
    const oldPath = findName(settings, local.root, oldName) ?? oldPaths.get(oldName)
    const path = placeForName(settings, root, name)
    const entry = oldPath && entryAt(local.root, oldPath)
    const holdsOldKey = oldPath && oldPath.length > path.length && startsWithPath(oldPath, path)
    if (!entry || (entryAt(local.root, path) && !holdsOldKey)) return []
    oldPaths.set(name, oldPath)
    // A name that the dist lacks is only a link in a chain, unless outdated keys are kept.
    if (!entryAt(root, path) && !settings.keepOutdated) return []
    // The new name's value was set aside on a branch that knew of no rename, so the old name has only a default.
    const isParameter = settings.recursive || path.length <= (settings.parameterKeys ? 2 : 1)
    if (isParameter && !holdsOldKey && findShelved(path)?.item.reason === 'outdated') return []
    return { found: { name: nameOf(settings, oldPath), path: oldPath, source: { document: local, entry } }, path }
  })
}
