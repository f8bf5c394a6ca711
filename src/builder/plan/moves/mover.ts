import { pathSet } from '../../../formats/path-map'
import { nodeAt, type Path, startsWithPath } from '../../../formats/tree'
import { pathInPackage } from '../../../project/file-settings'
import type { SeenRename, Trail } from '../../../project/memory'
import { nameOf } from '../../../project/names'
import { type FindShelved, type ShelfItem, type Shelving, shelfFinder } from '../../shelf'
import type { Neighbour, PlanInput } from '../input'
import { type Found, inOwnFormat } from './places'
import type { Rename } from './renames'

export interface Moves {
  renames: Rename[]
  /** Copies of values that stay in their file under a name that is no longer in force. */
  shelve: Shelving[]
  unshelve: ShelfItem[]
  /** New ones, and those that now end elsewhere. */
  trails: Trail[]
  /** Likely renames that wait for their owner's word. */
  offers: RenameOffer[]
  /** To remember: those, and the ones that have been declined or do not apply on this branch. */
  guesses: SeenRename[]
}

export interface RenameOffer extends SeenRename {
  oldPath: Path
  path: Path
}

export const noMoves = (): Moves => ({ renames: [], shelve: [], unshelve: [], trails: [], offers: [], guesses: [] })

/** Collects the moves into one file. The first value to claim a key gets it. */
export class Mover {
  readonly moves = noMoves()
  readonly own: Neighbour
  readonly findShelved: FindShelved
  private readonly claimed = pathSet([])

  constructor(readonly input: PlanInput) {
    this.own = { settings: input.settings, dist: input.dist.document, local: input.local }
    this.findShelved = shelfFinder(input.elsewhere.shelf, input.settings)
  }

  fileCalled(file: string): Neighbour | undefined {
    const isIt = ({ settings }: Neighbour): boolean => pathInPackage(settings) === file
    return isIt(this.own) ? this.own : this.input.elsewhere.neighbours.find(isIt)
  }

  claim(path: Path): void {
    this.claimed.set(path, true)
  }

  isClaimed(path: Path): boolean {
    return this.claimed.covers(path)
  }

  /** Returns whether the value could go there. `file` is where it is from. */
  move(found: Found, file: string, path: Path): boolean {
    const { settings, dist } = this.input
    const isOwn = file === pathInPackage(settings)
    const newName = nameOf(settings, path)
    // Where a value became a map, that map is not the old value; nor the other way round.
    const isOwnMap =
      isOwn &&
      (newName.startsWith(`${found.name}.`)
        ? found.source.entry.value.kind === 'map'
        : found.name.startsWith(`${newName}.`) && nodeAt(dist.document.root, path)?.kind === 'map')
    const source = this.claimed.covers(path) || isOwnMap ? undefined : inOwnFormat(this.input, found.source, path)
    if (!source) return false
    const oldPath = isOwn && !found.item ? found.path : undefined
    const outer =
      oldPath && (startsWithPath(path, oldPath) ? oldPath : startsWithPath(oldPath, path) ? path : undefined)
    const keepsItsName = isOwn && found.name === newName
    this.claim(path)
    this.moves.renames.push({
      path,
      oldPath,
      source,
      from: found.name,
      fromFile: isOwn ? undefined : file,
      pathThere: isOwn || found.item ? undefined : found.path,
      item: found.item,
      isWholeItem: found.item?.path === found.path,
      displaces: outer,
      keepsItsName,
    })
    // A configured file gives up a key that moves out of it.
    if (!outer && !keepsItsName && (isOwn || !this.fileCalled(file))) this.keepCopy(found, file)
    if (!isOwn)
      this.moves.trails.push([
        [file, found.name],
        [pathInPackage(settings), newName],
      ])
    return true
  }

  /** A value that is pruned reaches the shelf anyway. */
  keepCopy({ path, source, item }: Found, file: string): void {
    const owner = this.fileCalled(file)
    const stays = !owner || (owner.settings.keepOutdated && !nodeAt(owner.dist.root, path))
    if (stays && !item) this.moves.shelve.push({ path, reason: 'renamed', source, file })
  }
}
