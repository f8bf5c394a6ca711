// Lays the keys of a local file beside those of its dist file.
import { PathMap, pathSet } from '../formats/path-map'
import {
  childOf,
  type Document,
  type Entry,
  type Located,
  type Mapping,
  type Node,
  type Path,
  startsWithPath,
} from '../formats/tree'
import type { FileSettings } from '../project/file-settings'

export interface Key {
  path: Path
  /**
   * - `parameter`: a key of the dist file.
   * - `holder`: the top-level key that the parameters are under, most often `parameters`.
   * - `section`: any other top-level key of the dist file, which is copied once and never looked into.
   * - `outdated`: a key that only the local file has.
   * - `unlisted`: a key that comparing the files does not reach, and that `env-map`, a rename, an answer or an extra
   *   names. It is inside a map that counts as one value, or it is in neither file.
   */
  role: 'parameter' | 'holder' | 'section' | 'outdated' | 'unlisted'
  inDist: Entry | undefined
  /** The value that the file's owner has for it. */
  own: Located | undefined
  /** Set if that value comes from another name or place. */
  move?: Move | undefined
  /** For a map that is compared key by key. */
  inside?: Key[] | undefined
}

/** A value of the owner's that goes to a key from somewhere else. */
export interface Move {
  path: Path
  value: Located
  /** The name that it had there. Undefined if it returns to the very key that it once left. */
  from?: string | undefined
  /** Where it still is, if that is in this same file. */
  oldPath?: Path | undefined
  fromFile?: string | undefined
  /** An earlier build had taken it out of its file. */
  isRestored?: boolean
}

/** In the dist file's order, with each map's outdated keys after its others. */
export function compareKeys(
  settings: FileSettings,
  dist: Mapping,
  local: Document | undefined,
  moves: readonly Move[] = [],
): Key[] {
  const moveTo = new PathMap(moves.map((move) => [move.path, move]))
  const displaced = pathSet(moves.flatMap((move) => displacedBy(move)))

  const keyOf = (path: Path, inDist: Entry, inFile: Located | undefined): Key => {
    const role = roleOf(settings, path, inDist.value)
    const move = moveTo.get(path)
    const own = move?.value ?? (displaced.has(path) ? undefined : inFile)
    // What somebody has put in place of a map, or under an empty one, is theirs.
    const isMapInBoth = hasKeys(inDist.value) && (!own || own.entry.value.kind === 'map')
    const comparesInside = role === 'holder' || (role === 'parameter' && settings.recursive && isMapInBoth)
    const inside = comparesInside ? keysOf(path, inDist.value, own?.document, own?.entry.value) : undefined
    return { path, role, inDist, own, move, inside }
  }

  const keysOf = (parent: Path, distMap: Node, document: Document | undefined, ownMap: Node | undefined): Key[] => {
    const keys: Key[] = []
    for (const inDist of entriesOf(distMap)) {
      const entry = childOf(ownMap, inDist.key)
      keys.push(keyOf(parent.concat(inDist.key), inDist, document && entry && { document, entry }))
    }
    // Top-level keys beside the parameters are the owner's, and never outdated.
    if (!document || (parent.length === 0 && settings.parameterKeys)) return keys
    for (const entry of entriesOf(ownMap)) {
      if (childOf(distMap, entry.key)) continue
      const path = parent.concat(entry.key)
      const move = moveTo.get(path)
      keys.push({ path, role: 'outdated', inDist: undefined, own: move?.value ?? { document, entry }, move })
    }
    return keys
  }

  return keysOf([], dist, local, local?.root)
}

/** Where a value becomes a map, as `db` becomes `db.host`, or a map a value: the entry that has to make way. */
export function displacedBy({ path, oldPath }: Move): [Path] | [] {
  if (oldPath && startsWithPath(path, oldPath)) return [oldPath]
  return oldPath && startsWithPath(oldPath, path) ? [path] : []
}

/** Every key, each map before the keys inside it. */
export function flatten(keys: readonly Key[]): Key[] {
  const all: Key[] = []
  const visit = (key: Key): void => {
    all.push(key)
    key.inside?.forEach(visit)
  }
  keys.forEach(visit)
  return all
}

/** A parameter for which the owner has no value. */
export function isMissing({ role, own, inside }: Key): boolean {
  return role === 'parameter' && !own && !inside
}

function roleOf({ parameterKeys, base }: FileSettings, path: Path, value: Node): Key['role'] {
  if (path.length > 1 || !parameterKeys) return 'parameter'
  if (!parameterKeys.includes(path[0] ?? '')) return 'section'
  // One of several `parameter-keys` may be a value itself.
  return base.length > 0 || hasKeys(value) ? 'holder' : 'parameter'
}

const entriesOf = (node: Node | undefined): Iterable<Entry> => (node?.kind === 'map' ? node.entries.values() : [])

const hasKeys = (node: Node): boolean => node.kind === 'map' && node.entries.size > 0 && node.tag === undefined
