// The one view of a local file's keys beside those of its dist file. A build turns the states into edits, and `check`,
// `run` and the check at start report them.

import { childOf, type Document, type Entry, type Located, type Node, nodeAt, type Path, textOf } from '../formats/tree'
import { lazily } from '../system/lazily'
import { commentedOutKeys, namesInComments } from './commented-out'
import { type Supplier, type SupplierSources, supplierFinder } from './key-suppliers'

/**
 * - `set`: the local file has it.
 * - `commented out`: its owner has switched it off.
 * - `supplied`: the app gets it from the environment, another .env file or the vault.
 * - `missing`: none of these.
 */
export type KeyState = 'set' | 'commented out' | 'supplied' | 'missing'

/** A key of the dist file. */
export interface DistKey {
  path: Path
  state: KeyState
  /** A `holder` is a top-level key with parameters under it, and a `section` any other top-level key beside those. */
  role: 'parameter' | 'holder' | 'section'
  inDist: Entry
  own: Located | undefined
  /** For a map that is compared key by key. Its own state is then only `set` or `missing`. */
  inside?: Key[] | undefined
}

/** A key that only the local file has. Where such keys are kept, they are their owner's, and the view has none. */
export interface DroppedKey {
  path: Path
  state: 'dropped'
  own: Located
  inside?: undefined
}

export type Key = DistKey | DroppedKey

export interface KeySources extends SupplierSources {
  /** Names that the dist file once offered as comments, so that a comment with such a name is not the owner's choice. */
  formerOptions?: readonly string[] | undefined
}

export class KeyView {
  /** Where the app gets a key from, if not from this file. */
  readonly supplierAt: (path: Path) => Supplier | undefined
  private readonly isCommentedOut: () => (path: Path) => boolean

  constructor(private readonly sources: KeySources) {
    const { settings, dist, schema, local, formerOptions } = sources
    const findSupplier = lazily(() => supplierFinder(sources))
    this.supplierAt = (path) => findSupplier()(path)
    this.isCommentedOut = lazily(() => {
      if (!local || !settings.respectsCommentedOut) return () => false
      const isSwitchedOff = commentedOutKeys(schema.layers, local, formerOptions)
      // A build would add an empty key as a comment, so any comment with its name will do.
      const mentioned = settings.commentsOutEmptyKeys ? namesInComments(local) : undefined
      return (path: Path) =>
        isSwitchedOff(path) || (mentioned?.has(path[0]) === true && textOf(nodeAt(dist, path)) === '')
    })
  }

  /** In the dist file's order. Each map's dropped keys come after its others. */
  keys(): Key[] {
    const { dist, local } = this.sources
    return this.keysOfMap([], dist, local, local?.root)
  }

  /** A key of the dist file, if `own` were what the local file has for it. */
  keyAt(path: Path, inDist: Entry, own: Located | undefined): DistKey {
    const role = this.roleOf(path, inDist.value)
    // What somebody has put in place of a map, or under an empty one, is theirs.
    const isMapInBoth = hasKeys(inDist.value) && (!own || own.entry.value.kind === 'map')
    if (role === 'holder' || (role === 'parameter' && this.sources.settings.recursive && isMapInBoth)) {
      const inside = this.keysOfMap(path, inDist.value, own?.document, own?.entry.value)
      return { path, state: own ? 'set' : 'missing', role, inDist, own, inside }
    }
    return { path, state: own ? 'set' : this.stateOfAbsent(path), role, inDist, own }
  }

  private keysOfMap(parent: Path, distMap: Node, document: Document | undefined, ownMap: Node | undefined): Key[] {
    const keys: Key[] = []
    for (const inDist of entriesOf(distMap)) {
      const entry = childOf(ownMap, inDist.key)
      keys.push(this.keyAt(parent.concat(inDist.key), inDist, document && entry && { document, entry }))
    }
    const { keepOutdated, parameterKeys } = this.sources.settings
    // Top-level keys beside the parameters are the owner's too.
    if (!document || keepOutdated || (parent.length === 0 && parameterKeys)) return keys
    for (const entry of entriesOf(ownMap))
      if (!childOf(distMap, entry.key))
        keys.push({ path: parent.concat(entry.key), state: 'dropped', own: { document, entry } })
    return keys
  }

  private roleOf(path: Path, value: Node): DistKey['role'] {
    const { parameterKeys, base } = this.sources.settings
    if (path.length > 1 || !parameterKeys) return 'parameter'
    if (!parameterKeys.includes(path[0] ?? '')) return 'section'
    // One of several `parameter-keys` may be a value itself.
    return base.length > 0 || hasKeys(value) ? 'holder' : 'parameter'
  }

  private stateOfAbsent(path: Path): KeyState {
    if (this.isCommentedOut()(path) && !this.sources.schema.at(path).required) return 'commented out'
    return this.supplierAt(path) ? 'supplied' : 'missing'
  }
}

/** Every key, each map before the keys inside it. */
export function flatten<Item extends { inside?: Item[] | undefined }>(keys: readonly Item[]): Item[] {
  const all: Item[] = []
  const visit = (key: Item): void => {
    all.push(key)
    key.inside?.forEach(visit)
  }
  keys.forEach(visit)
  return all
}

/** The paths of the values in that state. A map that is compared key by key is no value. */
export function pathsInState(keys: readonly Key[], wanted: Key['state']): Path[] {
  return flatten(keys)
    .filter(({ state, inside }) => state === wanted && !inside)
    .map(({ path }) => path)
}

const entriesOf = (node: Node | undefined): Iterable<Entry> => (node?.kind === 'map' ? node.entries.values() : [])

const hasKeys = (node: Node): boolean => node.kind === 'map' && node.entries.size > 0 && node.tag === undefined
