// Gives the keys that the local file lacks the values that their owner has elsewhere.

import { PathMap, pathSet, prefixesOf } from '../../formats/path-map'
import { entryAt, type Located, type Mapping, nodeAt, type Path, sameValue, startsWithPath } from '../../formats/tree'
import { type DistKey, type DroppedKey, flatten, type Key, type KeyView } from '../../project/keys'
import { expectKeys } from '../../project/parameter-key'
import { lazily } from '../../system/lazily'
import { type ShelfItem, type Shelved, shelfFinder } from '../shelf'
import type { PlanInput } from './input'
import type { Rename } from './moves/renames'

/** A key as it is once those values are in place: `own` may be one of them. */
export interface CarriedKey extends Omit<DistKey, 'inside'> {
  inside?: (CarriedKey | DroppedKey)[] | undefined
  /** `own` comes from another name or file. */
  rename?: Rename | undefined
  /** The old key only has to change its name, so that it keeps its place and its comment. */
  isRenamedInPlace?: boolean
  /** The old key leaves the file, so its comment comes along. */
  takesComment?: boolean
  /** `own` comes back from the shelf, to the key that it left. */
  shelved?: Shelved | undefined
  /** A variable sets it, so it needs no other value, and nothing inside it counts. */
  isOverridden?: boolean
}

export interface CarriedKeys {
  top: (CarriedKey | DroppedKey)[]
  /** The dist file's keys at every depth, each map before the keys inside it. */
  inDist: CarriedKey[]
  /** The keys that are to leave the file. */
  outdated: Pick<DroppedKey, 'path' | 'own'>[]
}

/** `overridden` are the paths that variables set. */
export function carryOver(
  input: PlanInput,
  view: KeyView,
  keys: readonly Key[],
  renames: readonly Rename[],
  overridden: readonly Path[],
): CarriedKeys {
  const { settings, dist, local } = input
  const renamesTo = new PathMap(renames.map((rename) => [rename.path, rename]))
  const displaced = pathSet(renames.flatMap(({ displaces }) => (displaces ? [displaces] : [])))
  const aroundRenames = pathSet(renames.flatMap(({ path }) => prefixesOf(path).slice(0, -1)))
  const [setByVariable, keptForVariable] = [pathSet(overridden), pathSet(overridden.flatMap(prefixesOf))]
  const findShelved = lazily(() => shelfFinder(input.elsewhere.shelf, settings))
  const renamedInPlace = pathSet([])

  const withRenamedValue = (key: DistKey, rename: Rename, isInOwnText: boolean): CarriedKey => {
    const { path, oldPath, keepsItsName } = rename
    const oldKeyGoes =
      oldPath !== undefined &&
      (keepsItsName || !settings.keepOutdated) &&
      !entryAt(dist.document.root, oldPath) &&
      !keptForVariable.has(oldPath)
    const isRenamedInPlace = oldKeyGoes && isInOwnText && areSiblings(path, oldPath) && !renamedInPlace.has(oldPath)
    if (isRenamedInPlace) renamedInPlace.set(oldPath, true)
    return { ...view.keyAt(path, key.inDist, rename.source), rename, isRenamedInPlace, takesComment: oldKeyGoes }
  }

  const withValue = (key: DistKey, isInOwnText: boolean): CarriedKey => {
    const { path, role, inDist, own } = key
    if (role !== 'parameter' || (own && !displaced.has(path))) return key
    const rename = renamesTo.get(path)
    if (rename) return withRenamedValue(key, rename, isInOwnText)
    // A renamed value can only go into a map.
    const shelved = setByVariable.has(path) ? undefined : findShelved()(path, aroundRenames.has(path))
    return own || shelved ? { ...view.keyAt(path, inDist, shelved), shelved, takesComment: true } : key
  }

  const visit = (siblings: readonly Key[], isInOwnText: boolean): CarriedKeys['top'] =>
    siblings.map((given) => {
      if (given.state === 'dropped') return given
      const key = withValue(given, isInOwnText)
      if (setByVariable.has(key.path)) return { ...key, inside: undefined, isOverridden: true }
      if (local && key.role === 'holder') expectKeys(local, key.inDist.key)
      return key.inside ? { ...key, inside: visit(key.inside, key.own !== undefined) } : key
    })

  const top = visit(keys, local !== undefined)
  const all = flatten(top)
  const dropped = all.filter((key) => key.state === 'dropped')
  return {
    top,
    inDist: all.filter((key) => key.state !== 'dropped'),
    outdated: [...dropped.filter(({ path }) => !keptForVariable.has(path)), ...keysMovedAway(input)],
  }
}

function keysMovedAway({ local, movedAway }: PlanInput): CarriedKeys['outdated'] {
  return movedAway.flatMap((path) => {
    const entry = entryAt(local?.root, path)
    return local && entry ? { path, own: { document: local, entry } } : []
  })
}

const areSiblings = (one: Path, other: Path): boolean =>
  one.length === other.length && startsWithPath(one, other.slice(0, -1))

/** The items of the shelf whose values the file holds again, just as they were. */
export function itemsBackInFile({ inDist }: CarriedKeys, renames: readonly Rename[], result: Mapping): ShelfItem[] {
  const isBack = (path: Path, { entry }: Located): boolean => sameValue(entry.value, nodeAt(result, path))
  return [
    ...inDist.flatMap(({ path, shelved }) => (shelved && isBack(path, shelved) ? shelved.item : [])),
    ...renames.flatMap(({ path, source, item, isWholeItem }) =>
      item && isWholeItem && isBack(path, source) ? item : [],
    ),
  ]
}
