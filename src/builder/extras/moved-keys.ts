// A missing key gets the value that has its name elsewhere: nested in another way, on the shelf, or in another file of
// the package whose dist file has just given the key up.
import type { Checkout } from '../../checkout/checkout'
import { pathSet } from '../../formats/path-map'
import { formatOf, formatOfName } from '../../formats/registry'
import { entryAt, mappingOf, type Path, pathId, startsWithPath } from '../../formats/tree'
import { purposeOfFile } from '../../project/environment-names'
import { fromHome, pathInPackage } from '../../project/file-settings'
import { memoryOfFile, wasInDist } from '../../project/memory'
import { findName } from '../../project/names'
import type { FilePair } from '../../sync/decision'
import { flatten } from '../../sync/keys'
import { claimer } from '../../sync/rename-map'
import { exists } from '../../system/read'
import { type FileInBuild, isToAddOrRemove, type Neighbour } from '../file'
import { afterMoves, type Found, type FoundMove, keysOnlyInLocal, moveOf, onShelf, partsOf } from '../found'
import type { Extra } from '../plan'

export function movedKeys(file: FileInBuild): Extra {
  const { settings, keys, variables, movedAway, isCancelled } = file
  const isOutOfStep = flatten(keys).some((key) => isToAddOrRemove(settings, key) && !variables.covers(key.path))
  const candidates = isOutOfStep ? valuesByName(file) : []
  const isMovedAway = pathSet(isCancelled ? [] : movedAway)
  return {
    // A value that left this very key is the shelf's to restore, but no older one may come before it.
    moves: (earlier) => candidates.filter(claimer(file, earlier)).filter((move) => !isBackAtItsKey(file, move)),
    // Where outdated keys are kept, one that has moved to another file would stay, and could hide the new one.
    override: ({ path, own }) => (own && isMovedAway.has(path) ? { source: 'outdated', value: undefined } : undefined),
    paths: movedAway,
    amend: (plan) => afterMoves(file, plan, candidates),
  }
}

function isBackAtItsKey({ settings }: FilePair, { path, found, fromFile }: FoundMove): boolean {
  return !fromFile && pathId(path) === pathId(found.path) && found.source.document.format === settings.format
}

/** The surest come first: this file's, the shelf's from the newest on, and then the other files'. */
function valuesByName(file: FileInBuild): FoundMove[] {
  const { settings } = file
  const movesOf = moveFinder(file)
  const shelved = file
    .shelf()
    .filter((item) => item.file === pathInPackage(settings) && item.reason !== 'replaced')
    .flatMap((item) => onShelf(settings, settings, item) ?? [])
  // The dev database must not move into the file for tests.
  const others = [...file.neighbours(), ...predecessorsOf(file)].filter(
    (other) => purposeOfFile(other.settings.file) === purposeOfFile(settings.file),
  )
  return [
    ...[...keysOnlyInLocal(file), ...shelved.reverse()].flatMap((found) => movesOf(found, file)),
    ...others.flatMap((other) => {
      const hasLeft = leftJustNow(file.checkout, other)
      const given = keysOnlyInLocal(other).filter((found) => leavesIn(found).some(({ name }) => hasLeft(name)))
      return given.flatMap((found) => movesOf(found, other))
    }),
  ]
}

/** Returns a function that gives a value's moves to each missing key that has its name, now or by `rename-map`. */
function moveFinder(file: FileInBuild): (found: Found, owner: Neighbour) => FoundMove[] {
  const { settings, dist, local } = file
  const laterNames = new Map<string, string[]>()
  for (const [name, old] of settings.renameMap.toReversed())
    laterNames.set(old, [...(laterNames.get(old) ?? []), name, ...(laterNames.get(name) ?? [])])

  const movesOf = (found: Found, owner: Neighbour): FoundMove[] => {
    if (owner !== file && findName(owner.settings, owner.dist.document.root, found.name)) return []
    // The renames within the file have had their turn.
    const later = owner === file && !found.item ? undefined : laterNames.get(found.name)
    const targets = [found.name, ...(later ?? [])].flatMap((name) => {
      const path = findName(settings, dist.document.root, name)
      return path ? [path] : []
    })
    if (targets.length === 0) return partsOf(found).flatMap((part) => movesOf(part, owner))
    // A single value cannot go to a map and to a key inside that.
    const becomesMap = (outer: Path): boolean =>
      found.source.entry.value.kind !== 'map' &&
      targets.some((path) => path.length > outer.length && startsWithPath(path, outer))
    return targets
      .filter((path) => !entryAt(local?.root, path))
      .sort((a, b) => b.length - a.length)
      .flatMap((path) => moveOf(file, found, pathInPackage(owner.settings), path))
      .filter((move) => !becomesMap(move.path))
  }
  return movesOf
}

/** Another file's key of the same name is another setting, unless its dist file gives it up in this very change. */
function leftJustNow(checkout: Checkout, { settings, dist }: Neighbour): (name: string) => boolean {
  const { keys, defaults } = memoryOfFile(checkout.memory(settings.home), pathInPackage(settings))
  if (!defaults || dist.checksum === undefined) return () => true
  if (defaults.text === dist.checksum) return () => false
  const [wasThere, lastKeys] = [wasInDist(defaults), keys && new Set(keys.keys)]
  return (name) => wasThere(name) && (!lastKeys || lastKeys.has(name) || lastKeys.has(name.split('.')[0] ?? ''))
}

const leavesIn = (found: Found): Found[] => (partsOf(found).length > 0 ? partsOf(found).flatMap(leavesIn) : [found])

/** For a file that is new: those that earlier builds looked after, and whose dist files are gone. */
function predecessorsOf({ checkout, settings: own, configured }: FileInBuild): Neighbour[] {
  const { defaults: builtBefore } = checkout.memory(own.home)
  if (!configured || builtBefore[pathInPackage(own)]) return []
  const current = new Set(configured.filter(({ home }) => home === own.home).map(pathInPackage))
  return Object.keys(builtBefore).flatMap((name) => {
    const [file, format] = [fromHome(own.home, name), formatOfName(name)]
    const hasDist = formatOf({ format })
      .usualDistNames(file)
      .some((dist) => exists(checkout.root, dist) && !own.distFiles.flat().includes(dist))
    const local = current.has(name) || hasDist ? undefined : checkout.documentIfSound(file, format)
    if (!local) return []
    const base = [own.base[0] ?? 'parameters'].filter((key) => local.root.entries.has(key))
    const settings = { ...own, file, format, base, parameterKeys: base.length > 0 ? base : undefined }
    return { settings, local, dist: { document: { ...local, root: mappingOf() } } }
  })
}
