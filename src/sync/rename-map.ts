// Gives keys the values that their owner has under old names.
import { pathSet } from '../formats/path-map'
import { entryAt, nodeAt, type Path, startsWithPath } from '../formats/tree'
import type { FileSettings } from '../project/file-settings'
import { findName, nameOf, placeForName } from '../project/names'
import type { ExtraSources, FilePair, FileToSync, FindMoves } from './decision'
import { displacedBy, type Move } from './keys'

/** The first to find a value for a key gives it. */
export function findMoves(file: FileToSync, extras: readonly ExtraSources[]): Move[] {
  const finders: FindMoves[] = [
    ...extras.flatMap(({ newerMoves }) => newerMoves ?? []),
    (earlier) => (file.settings.renameMap.length > 0 ? fromRenameMap(file, extras).filter(claimer(file, earlier)) : []),
    ...extras.flatMap(({ moves }) => moves ?? []),
  ]
  const moves = finders.reduce<Move[]>((earlier, find) => earlier.concat(find(earlier)), [])
  // A variable that sets a whole map leaves no place for a value inside it.
  return moves.filter(({ path }) => !file.variables.covers(path.slice(0, -1)))
}

/** A pair applies if the local file has the old name and lacks the new one. Pairs chain, in their order. */
function fromRenameMap({ settings, dist, local }: FilePair, extras: readonly ExtraSources[]): Move[] {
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
    // A new name that the dist file lacks, such as the middle of a chain, is only written with `keep-outdated`.
    if (!entryAt(root, path) && !settings.keepOutdated) return []
    if (!holdsOldKey && extras.some(({ hasOwnValue }) => hasOwnValue?.(path))) return []
    return { path, oldPath, from: nameOf(settings, oldPath), value: { document: local, entry } }
  })
}

/** Returns a filter that lets a move through if no earlier one has taken its key, or a map around it. */
export function claimer({ settings, dist }: FilePair, earlier: readonly Move[]): (move: Move) => boolean {
  const claimed = pathSet(earlier.map(({ path }) => path))
  return ({ path, value, from = '', fromFile }) => {
    const name = nameOf(settings, path)
    // Where a value has become a map, that map is not the old value; nor the other way round.
    const isItsOwnMap = name.startsWith(`${from}.`)
      ? value.entry.value.kind === 'map'
      : from.startsWith(`${name}.`) && nodeAt(dist.document.root, path)?.kind === 'map'
    if (claimed.covers(path) || (isItsOwnMap && fromFile === undefined)) return false
    claimed.set(path, true)
    return true
  }
}

/** Whether the key that a value comes from is then removed. One that the dist file still has is not outdated. */
export function oldKeyGoes({ settings, dist }: FilePair, move: Move): boolean {
  if (!move.oldPath || entryAt(dist.document.root, move.oldPath)) return false
  return !settings.keepOutdated || keepsItsName(settings, move)
}

/** Only its nesting changes, from `db.host` to nested keys or back. The old key would hide the new one. */
export function keepsItsName(settings: FileSettings, { path, from, fromFile }: Move): boolean {
  return fromFile === undefined && from === nameOf(settings, path)
}

export function isBesideOldKey({ path, oldPath }: Move): boolean {
  return oldPath?.length === path.length && startsWithPath(oldPath, path.slice(0, -1))
}

/** Whether the value goes over one that the local file has for the key. */
export function replacesOwnValue({ local }: FilePair, move: Move): boolean {
  return move.from !== undefined && displacedBy(move).length === 0 && entryAt(local?.root, move.path) !== undefined
}
