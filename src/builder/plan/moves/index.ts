// Values follow their keys: to a new name, another spelling or another file, also from the shelf.

import { entryAt, type Path, pathId } from '../../../formats/tree'
import { purposeOfFile } from '../../../project/environment-names'
import { shelfKey } from '../../../project/file-settings'
import { findName, nameOf } from '../../../project/names'
import { wasInDist } from '../defaults'
import type { History, PlanInput } from '../plan-file'
import { declaredRenames } from '../renames'
import { Mover, type Moves } from './mover'
import { type Found, type Neighbour, onShelf, partsOf, straysOf } from './places'
import { followTrails } from './trails'

/** The surest sources come first. Only where a key is lacking is it worth a look beyond the renames. */
export function findMoves(input: PlanInput, { trails, elsewhere }: History, mayLackKeys: boolean): Moves {
  const mover = new Mover(input, elsewhere)
  const { own } = mover
  const file = shelfKey(own.settings)
  followTrails(mover, trails)
  for (const { found, path } of declaredRenames(input)) {
    const isOnlyLink = mover.move(found, file, path) && !entryAt(own.dist.root, path)
    if (isOnlyLink) mover.keepCopy({ ...found, path }, file)
  }
  if (!mayLackKeys) return mover.moves

  const offer = offerer(mover)
  const shelvedFrom = ({ settings }: Neighbour, reasons: readonly string[]): Found[] =>
    mover.elsewhere.shelf
      .filter((item) => item.file === shelfKey(settings) && reasons.includes(item.reason))
      .flatMap((item) => onShelf(own.settings, settings, item) ?? [])
      .reverse()
  for (const found of [...straysOf(own), ...shelvedFrom(own, ['outdated', 'renamed'])]) offer(found, own)
  // The dev database must not move into the file for tests.
  const neighbours = [...mover.elsewhere.neighbours, ...mover.elsewhere.predecessors()].filter(
    ({ settings }) => purposeOfFile(settings.file) === purposeOfFile(own.settings.file),
  )
  for (const other of neighbours) {
    // A key of the owner's own, in a file that keeps such keys, has not moved anywhere.
    const hasLeft = other.settings.keepOutdated && other.defaults ? wasInDist(other.defaults) : () => true
    for (const found of straysOf(other)) if (leavesIn(found).some(({ name }) => hasLeft(name))) offer(found, other)
  }
  for (const other of neighbours) for (const found of shelvedFrom(other, ['outdated'])) offer(found, other)
  return mover.moves
}

const leavesIn = (found: Found): Found[] => (partsOf(found).length > 0 ? partsOf(found).flatMap(leavesIn) : [found])

/** Returns what moves a value to each key that lacks it and has its name, or had it. */
function offerer(mover: Mover): (found: Found, owner: Neighbour) => void {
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
      // The comparison restores such a value by itself.
      if (!isItsOwnKey(path)) mover.move(found, shelfKey(owner.settings), path)
      else if (found.source.entry.value.kind === 'map' || !becomesMap) mover.claim(path)
    }
    if (targets.length === 0) for (const part of partsOf(found)) offer(part, owner)
  }
  return offer
}
