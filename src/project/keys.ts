// The one view of a local file's keys beside those of its dist file. A build turns the states into edits, and `check`,
// `run` and the check at start report them.

import { namesInComments } from '../formats/dotenv/commented'
import { formatOf } from '../formats/registry'
import {
  childOf,
  type Document,
  type Entry,
  type Located,
  type Node,
  nodeAt,
  type Path,
  sameValue,
  textOf,
} from '../formats/tree'
import type { Blanks } from '../guesses/blanks'
import { isLeftBlank } from '../guesses/placeholders'
import type { Schema } from '../schema/schema'
import { lazily } from '../system/lazily'
import { type Supplier, type SupplierSources, supplierFinder } from './key-suppliers'
import type { SeenKeys } from './memory'
import { nameOf } from './names'

/**
 * - `set`: the local file has it.
 * - `unfilled`: the app needs a value, the file still has the example's blank, and its owner has not passed it over.
 * - `commented out`: its owner has switched it off.
 * - `supplied`: the app gets it from the environment, another .env file or the vault.
 * - `missing`: none of these.
 */
export type KeyState = 'set' | 'unfilled' | 'commented out' | 'supplied' | 'missing'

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
  /** Without them, no key is `unfilled`. */
  blanks?: Blanks | undefined
  /** What earlier builds saw. It tells the comments that a build wrote from those that are the owner's choice. */
  seen?: SeenKeys | undefined
}

export class KeyView {
  /** Where the app gets a key from, if not from this file. */
  readonly supplierAt: (path: Path) => Supplier | undefined
  private readonly isCommentedOut: () => (path: Path) => boolean

  constructor(private readonly sources: KeySources) {
    const { settings, dist, schema, local, seen } = sources
    const findSupplier = lazily(() => supplierFinder(sources))
    this.supplierAt = (path) => this.exampleAsSupplier(path) ?? findSupplier()(path)
    this.isCommentedOut = lazily(() => {
      if (!local || !settings.respectsCommentedOut) return () => false
      const isSwitchedOff = formatOf(local).commentedOutKeys(local, schema.layers, seen?.options)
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
    const key: DistKey = { path, state: own ? 'set' : this.stateOfAbsent(path), role, inDist, own }
    return this.isUnfilled(key) ? { ...key, state: 'unfilled' } : key
  }

  /** Whether the example has a blank here, and the app gets nothing better. */
  isStillBlank({ path, state, inDist, own }: DistKey): boolean {
    const { settings, schema, blanks } = this.sources
    const blank = settings.remembersBlanks ? blanks?.get(path) : undefined
    // A sample that is withheld, and an empty value that is required, have findings of their own.
    if (!blank || blank.isWithheld || state === 'missing' || state === 'supplied') return false
    const value = own?.entry.value
    if (value && !isLeftBlank({ path, value }) && !sameValue(value, inDist.value)) return false
    if (schema.at(path).required && textOf(value) === '') return false
    const supplier = this.supplierAt(path)
    return !supplier || supplier.isEmpty || (value !== undefined && !supplier.beatsEmpty)
  }

  private isUnfilled(key: DistKey): boolean {
    const { settings, schema, blanks, seen } = this.sources
    // Passing a key over does not count once it is required.
    if (blanks && settings.remembersBlanks && isEmptyThoughRequired(key, schema))
      return !this.supplierAt(key.path)?.beatsEmpty
    if (!blanks?.get(key.path)?.mustBeFilled || !this.isStillBlank(key)) return false
    const name = nameOf(settings, key.path)
    return !seen?.passedOver?.includes(name) && (key.own !== undefined || seen?.unasked?.includes(name) === true)
  }

  private exampleAsSupplier(path: Path): Supplier | undefined {
    const { settings, dist, blanks } = this.sources
    if (!settings.isLaidOverExample || blanks?.get(path)?.mustBeFilled) return undefined
    const [place = '', isEmpty] = [settings.distFiles[0]?.[0], textOf(nodeAt(dist, path)) === '']
    return { kind: 'file', place, wouldBeHidden: true, beatsEmpty: false, isEmpty }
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

/** The unfilled keys, but for those that are reported as required. */
export function stillToFillIn(keys: readonly Key[], schema: Schema): Path[] {
  return flatten(keys)
    .filter((key) => key.state === 'unfilled' && !isEmptyThoughRequired(key, schema))
    .map(({ path }) => path)
}

const isEmptyThoughRequired = ({ path, own }: Key, schema: Schema): boolean =>
  own?.entry.value.kind === 'scalar' && textOf(own.entry.value) === '' && schema.at(path).required === true

const entriesOf = (node: Node | undefined): Iterable<Entry> => (node?.kind === 'map' ? node.entries.values() : [])

const hasKeys = (node: Node): boolean => node.kind === 'map' && node.entries.size > 0 && node.tag === undefined
