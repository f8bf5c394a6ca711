// Values follow their keys: to a new name, another spelling or another file, also from the shelf.

import { pathSet } from '../../../formats/path-map'
import { entryAt, type Path, pathId } from '../../../formats/tree'
import { purposeOfFile } from '../../../project/environment-names'
import { pathInPackage } from '../../../project/file-settings'
import type { Key } from '../../../project/keys'
import { wasInDist } from '../../../project/memory'
import { findName, nameOf } from '../../../project/names'
import { hasOldNames, lacksOrDropsKeys, type Neighbour, type PlanInput } from '../input'
import { followGuesses } from './guesses'
import { Mover, type Moves, noMoves } from './mover'
import { type Found, keysOnlyInLocal, onShelf, partsOf } from './places'
import { declaredRenames } from './renames'
import { followTrails } from './trails'

/** The surest sources come first, since the first value to claim a key gets it. */
export function findMoves(input: PlanInput, keys: readonly Key[], overridden: readonly Path[]): Moves {
  const isOutOfStep = lacksOrDropsKeys(keys, pathSet(overridden))
  const mayGuess = input.earlierDist !== undefined || input.remembered.keys?.renames !== undefined
  if (!isOutOfStep && !mayGuess && !hasOldNames(input)) return noMoves()
  const mover = new Mover(input)
  followTrails(mover, input.remembered.trails)
  followRenameMap(mover)
  if (isOutOfStep) searchByName(mover)
  if (mayGuess) followGuesses(mover, pathSet(overridden))
  return mover.moves
}

function followRenameMap(mover: Mover): void {
  const file = pathInPackage(mover.own.settings)
  for (const { found, path } of declaredRenames(mover.input, mover.findShelved)) {
    const isOnlyLink = mover.move(found, file, path) && !entryAt(mover.own.dist.root, path)
    if (isOnlyLink) mover.keepCopy({ ...found, path }, file)
  }
}

/** Looks for values with the name of a missing key: in this file, on the shelf, and in the package's other files. */
function searchByName(mover: Mover): void {
  const { own } = mover
  const { shelf, neighbours, predecessors } = mover.input.elsewhere
  const offer = moverByName(mover)
  const shelved = shelf
    .filter(({ file, reason }) => file === pathInPackage(own.settings) && reason !== 'replaced')
    .flatMap((item) => onShelf(own.settings, own.settings, item) ?? [])
  for (const found of [...keysOnlyInLocal(own), ...shelved.reverse()]) offer(found, own)

  // The dev database must not move into the file for tests.
  const others = [...neighbours, ...predecessors].filter(
    ({ settings }) => purposeOfFile(settings.file) === purposeOfFile(own.settings.file),
  )
  for (const other of others) {
    const hasLeft = leftJustNow(other)
    for (const found of keysOnlyInLocal(other))
      if (leavesIn(found).some(({ name }) => hasLeft(name))) offer(found, other)
  }
}

/** Another file's key of the same name is another setting, unless its dist file gives it up in this very change. */
function leftJustNow({ remembered, distChecksum }: Neighbour): (name: string) => boolean {
  const { keys, defaults } = remembered ?? {}
  if (!defaults) return () => true
  if (defaults.text === distChecksum) return () => false
  const [wasThere, lastKeys] = [wasInDist(defaults), keys && new Set(keys.keys)]
  return (name) => wasThere(name) && (!lastKeys || lastKeys.has(name) || lastKeys.has(name.split('.')[0] ?? ''))
}

const leavesIn = (found: Found): Found[] => (partsOf(found).length > 0 ? partsOf(found).flatMap(leavesIn) : [found])

/** Returns a function that moves a value to each missing key that has its name, now or by `rename-map`. */
function moverByName(mover: Mover): (found: Found, owner: Neighbour) => void {
  const { own } = mover
  const { settings } = own
  const laterNames = new Map<string, string[]>()
  for (const [name, old] of settings.renameMap.toReversed())
    laterNames.set(old, [...(laterNames.get(old) ?? []), name, ...(laterNames.get(name) ?? [])])
  const offer = (found: Found, owner: Neighbour): void => {
    if (owner !== own && findName(owner.settings, owner.dist.root, found.name)) return
    const isItsOwnKey = (path: Path): boolean =>
      owner === own && pathId(path) === pathId(found.path) && found.source.document.format === settings.format
    // The renames within the file have had their turn.
    const later = owner === own && !found.item ? undefined : laterNames.get(found.name)
    const targets = [found.name, ...(later ?? [])]
      .map((name) => findName(settings, own.dist.root, name))
      .filter((path) => path !== undefined)
    const becomesMap = targets.some((path) => nameOf(settings, path).startsWith(`${found.name}.`))
    for (const path of targets.filter((each) => !entryAt(own.local?.root, each)).sort((a, b) => b.length - a.length)) {
      // `carryOver` restores such a value by itself.
      if (!isItsOwnKey(path)) mover.move(found, pathInPackage(owner.settings), path)
      else if (found.source.entry.value.kind === 'map' || !becomesMap) mover.claim(path)
    }
    if (targets.length === 0) for (const part of partsOf(found)) offer(part, owner)
  }
  return offer
}
