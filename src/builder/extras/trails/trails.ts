// A trail is the names that one value has gone by. The value follows it in both directions, whichever branch is checked out.
import { formatOfName } from '../../../formats/registry'
import { entryAt, nodeAt, type Path, sameValue, startsWithPath } from '../../../formats/tree'
import { fromHome, pathInPackage } from '../../../project/file-settings'
import { type FileAndName, joinTrails, placeId, type Trail } from '../../../project/memory'
import { findName, nameOf, type Scope } from '../../../project/names'
import type { Move } from '../../../sync/keys'
import { claimer } from '../../../sync/rename-map'
import type { FileInBuild } from '../../file'
import {
  afterMoves,
  anyScopeOf,
  configuredFile,
  type Found,
  type FoundMove,
  inFile,
  moveOf,
  onShelf,
  partsOf,
  renamedCopy,
} from '../../found'
import type { Extra, Plan } from '../../plan'
import { type FindShelved, type ShelfItem, type Shelving, shelfFinder } from '../../shelf'

/** The move from the name that was in force last to the one that is now, and what that means for the shelf. */
interface Handover {
  moves: FoundMove[]
  /** A copy of the old name's value, where the two names have the same one already. */
  copies: Shelving[]
  /** The copy from the last handover, which has served its purpose. */
  spentCopy?: ShelfItem | undefined
}

export function trails(file: FileInBuild): Extra {
  const known = file.remembered.trails
  const isRemembered = new Set(known.flat().map(placeId))
  const findShelved = shelfFinder(file.shelf(), file.settings)
  const handovers: Handover[] = []
  const changed: Trail[] = []
  for (const { trail, here } of trailsInForce(file, known, (place) => isInDist(file, place))) {
    const last = trail.at(-1) as FileAndName
    const hasMoved = placeId(last) !== placeId(here)
    if (hasMoved && isRemembered.has(placeId(last))) handovers.push(handOver(file, last, here[1], findShelved))
    if (hasMoved || trail.some((place) => !isRemembered.has(placeId(place))))
      changed.push([...trail.filter((place) => place !== here), here])
  }
  const moves = handovers.flatMap((handover) => handover.moves)
  return {
    newerMoves: (earlier) => moves.filter(claimer(file, earlier)),
    amend(plan) {
      const after = afterMoves(file, plan, moves)
      const isMade = (move: Move): boolean => plan.decisions.some((decision) => decision.move === move)
      const spent = handovers.flatMap((each) => (each.moves.every(isMade) && each.spentCopy) || [])
      return {
        ...after,
        trails: [...after.trails, ...changed],
        shelve: [...handovers.flatMap(({ copies }) => copies), ...after.shelve, ...copiesOfLinks(file, plan)],
        unshelve: [...after.unshelve, ...spent],
      }
    },
  }
}

/** The known and the declared trails that lead to one key of this file, each with that key. */
export function trailsInForce(
  { settings }: FileInBuild,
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

function isInDist(file: FileInBuild, [ownerName, name]: FileAndName): boolean {
  const owner = configuredFile(file, ownerName)
  return owner !== undefined && findName(owner.settings, owner.dist.document.root, name) !== undefined
}

function handOver(file: FileInBuild, [owner, name]: FileAndName, newName: string, findShelved: FindShelved): Handover {
  const { settings, local, dist } = file
  const found = valueAt(file, owner, name)
  const path = findName(settings, dist.document.root, newName)
  if (!found || !path) return { moves: [], copies: [] }
  const moves = moveOf(file, found, owner, path)
  const own = entryAt(local?.root, path)
  if (!own || (!found.item && owner === pathInPackage(settings) && startsWithPath(found.path, path)))
    return { moves, copies: [] }
  // Both names are there, as in a .env file. The copy from the last handover tells whether this one was edited since.
  const copy = findShelved(path)
  const spentCopy = copy?.item.reason === 'renamed' && sameValue(own.value, copy.entry.value) ? copy.item : undefined
  if (sameValue(own.value, found.source.entry.value))
    return { moves: [], copies: staysInItsFile(file, found, owner) ? [renamedCopy(found, owner)] : [], spentCopy }
  return spentCopy && moves.length > 0 ? { moves, copies: [], spentCopy } : { moves: [], copies: [] }
}

/** A value that is removed reaches the shelf anyway. */
function staysInItsFile(file: FileInBuild, { path, item }: Found, ownerName: string): boolean {
  const owner = configuredFile(file, ownerName)
  return !item && (!owner || (owner.settings.keepOutdated && !nodeAt(owner.dist.document.root, path)))
}

/** With `keep-outdated`, a chain in `rename-map` also writes the names in its middle, which are not in force. */
function copiesOfLinks({ settings }: FileInBuild, { decisions }: Plan): Shelving[] {
  const isNewName = (path: Path): boolean => settings.renameMap.some(([name]) => name === nameOf(settings, path))
  return decisions.flatMap(({ path, inDist, move }) =>
    move?.oldPath && !inDist && isNewName(path)
      ? renamedCopy({ path, source: move.value }, pathInPackage(settings))
      : [],
  )
}

/** In its file, even one that has no entry on this branch, or else on the shelf. */
function valueAt(file: FileInBuild, ownerName: string, name: string): Found | undefined {
  const { checkout, settings } = file
  const owner = configuredFile(file, ownerName)
  const local = owner
    ? owner.local
    : checkout.documentIfSound(fromHome(settings.home, ownerName), formatOfName(ownerName))
  const scope: Scope = owner?.settings ?? anyScopeOf(local)
  const live = inFile(scope, local, name)
  if (live) return live
  const leadsToIt = (start: string): boolean => start === name || name.startsWith(`${start}.`)
  const within = (found: Found | undefined): Found[] =>
    !found || !leadsToIt(found.name) ? [] : found.name === name ? [found] : partsOf(found).flatMap(within)
  return file
    .shelf()
    .filter((item) => item.file === ownerName && item.reason === 'outdated' && leadsToIt(nameOf(scope, item.path)))
    .flatMap((item) => within(onShelf(settings, scope, item)))
    .at(-1)
}
