// A value that has gone by several names follows them in both directions, whichever branch is checked out.

import { optionsOf } from '../../../formats/registry'
import { entryAt, sameValue, startsWithPath } from '../../../formats/tree'
import { pathInPackage } from '../../../project/file-settings'
import type { FileAndName, Trail } from '../../../project/memory'
import { findName, nameOf, type Scope } from '../../../project/names'
import { hasOldNames, type PlanInput } from '../input'
import type { Mover } from './mover'
import { anyScopeOf, type Found, inFile, onShelf, partsOf } from './places'

const idOf = (place: FileAndName | undefined): string => JSON.stringify(place)

/** Trails that share a place become one. The later trail says which place is in force. */
export function joinTrails(trails: readonly Trail[]): Trail[] {
  const byPlace = new Map<string, Trail>()
  for (const trail of trails) {
    const own = new Set(trail.map(idOf))
    const earlier = [...new Set(trail.flatMap((place) => byPlace.get(idOf(place)) ?? []))]
    const joined = [...earlier.filter((place) => !own.has(idOf(place))), ...trail]
    for (const place of joined) byPlace.set(idOf(place), joined)
  }
  return [...new Set(byPlace.values())]
}

/** The known and the declared trails that lead to one key of this file, each with that key. */
function trailsInForce(
  { settings }: PlanInput,
  known: readonly Trail[],
  isInForce: (place: FileAndName) => boolean,
): { trail: Trail; here: FileAndName }[] {
  const file = pathInPackage(settings)
  const declared = settings.renameMap.map(
    ([name, old]): Trail => [
      [file, old],
      [file, name],
    ],
  )
  return joinTrails([...declared, ...known]).flatMap((trail) => {
    const inDist = trail.filter(isInForce)
    // A name that has become the map around the new one is not a second key.
    const [here, ...more] = inDist.filter(
      ([owner, name]) => !inDist.some((other) => other[0] === owner && other[1].startsWith(`${name}.`)),
    )
    // A value that was copied to two keys is two values from then on.
    return here?.[0] === file && more.length === 0 ? { trail, here } : []
  })
}

/** For each name that a key of this file has had, the one that it has now. */
export function presentNames(input: PlanInput, newTrails: readonly Trail[]): Map<string, string> {
  const { settings, dist, remembered } = input
  if (!hasOldNames(input) && newTrails.length === 0) return new Map()
  const file = pathInPackage(settings)
  const options = settings.holdsVariables ? optionsOf(dist.document) : undefined
  const isKey = ([owner, name]: FileAndName): boolean =>
    owner === file && (findName(settings, dist.document.root, name) !== undefined || options?.has(name) === true)
  return new Map(
    trailsInForce(input, [...remembered.trails, ...newTrails], isKey).flatMap(({ trail, here }) =>
      trail.filter((place) => place[0] === file && !isKey(place)).map(([, name]) => [name, here[1]] as const),
    ),
  )
}

export function followTrails(mover: Mover, known: readonly Trail[]): void {
  const remembered = new Set(known.flat().map(idOf))
  for (const { trail, here } of trailsInForce(mover.input, known, (place) => isInDist(mover, place))) {
    const last = trail.at(-1) as FileAndName
    const hasMoved = idOf(last) !== idOf(here)
    if (hasMoved && remembered.has(idOf(last))) handOver(mover, last, here[1])
    if (hasMoved || trail.some((place) => !remembered.has(idOf(place))))
      mover.moves.trails.push([...trail.filter((place) => place !== here), here])
  }
}

function isInDist(mover: Mover, [file, name]: FileAndName): boolean {
  const owner = mover.fileCalled(file)
  return owner !== undefined && findName(owner.settings, owner.dist.root, name) !== undefined
}

/** Moves the value from the name that was in force last to the one that is now. */
function handOver(mover: Mover, [file, name]: FileAndName, newName: string): void {
  const { settings, local, dist } = mover.input
  const found = valueAt(mover, file, name)
  const path = findName(settings, dist.document.root, newName)
  if (!found || !path) return
  const own = entryAt(local?.root, path)
  if (!own || (!found.item && file === pathInPackage(settings) && startsWithPath(found.path, path))) {
    mover.move(found, file, path)
    return
  }
  // Both names are there, as in a .env file. The copy from the last handover tells whether this one was edited since.
  const copy = mover.findShelved(path)
  const isUntouched = copy?.item.reason === 'renamed' && sameValue(own.value, copy.entry.value)
  if (sameValue(own.value, found.source.entry.value)) mover.keepCopy(found, file)
  else if (!isUntouched || !mover.move(found, file, path)) return
  if (isUntouched) mover.moves.unshelve.push(copy.item)
}

function valueAt(mover: Mover, file: string, name: string): Found | undefined {
  const owner = mover.fileCalled(file)
  const local = owner ? owner.local : mover.input.elsewhere.formerFiles.get(file)
  const scope: Scope = owner?.settings ?? anyScopeOf(local)
  const live = inFile(scope, local, name)
  if (live) return live
  const leadsToIt = (start: string): boolean => start === name || name.startsWith(`${start}.`)
  const within = (found: Found | undefined): Found[] =>
    !found || !leadsToIt(found.name) ? [] : found.name === name ? [found] : partsOf(found).flatMap(within)
  return mover.input.elsewhere.shelf
    .filter((item) => item.file === file && item.reason === 'outdated' && leadsToIt(nameOf(scope, item.path)))
    .flatMap((item) => within(onShelf(mover.input.settings, scope, item)))
    .at(-1)
}
