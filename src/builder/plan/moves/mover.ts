import { nodeAt, type Path, pathId, startsWithPath } from '../../../formats/tree'
import { shelfKey } from '../../../project/file-settings'
import { nameOf } from '../../../project/names'
import type { Trail } from '../../seen'
import type { ShelfItem, Shelving } from '../../shelf'
import type { PlanInput } from '../plan-file'
import type { Rename } from '../renames'
import { type Elsewhere, type Found, inOwnFormat, type Neighbour } from './places'

export interface Moves {
  renames: Rename[]
  /** Copies of values that stay in their file under a name that is no longer in force. */
  shelve: Shelving[]
  unshelve: ShelfItem[]
  /** New ones, and those that now end elsewhere. */
  trails: Trail[]
}

/** Collects the moves into one file. The first value to claim a key gets it. */
export class Mover {
  readonly moves: Moves = { renames: [], shelve: [], unshelve: [], trails: [] }
  readonly own: Neighbour
  private readonly claimed = new Set<string>()

  constructor(
    readonly input: PlanInput,
    private readonly readElsewhere: () => Elsewhere,
  ) {
    this.own = { settings: input.settings, dist: input.dist.document, local: input.local }
  }

  get elsewhere(): Elsewhere {
    return this.readElsewhere()
  }

  fileCalled(file: string): Neighbour | undefined {
    const isIt = ({ settings }: Neighbour): boolean => shelfKey(settings) === file
    return isIt(this.own) ? this.own : this.elsewhere.neighbours.find(isIt)
  }

  isClaimed(path: Path): boolean {
    return this.claimed.size > 0 && path.some((_, index) => this.claimed.has(pathId(path.slice(0, index + 1))))
  }

  claim(path: Path): void {
    this.claimed.add(pathId(path))
  }

  /** Returns whether the value could go there. `file` is where it is from. */
  move(found: Found, file: string, path: Path): boolean {
    const { settings, dist } = this.input
    const isOwn = file === shelfKey(settings)
    const newName = nameOf(settings, path)
    // Where a value became a map, that map is not the old value; nor the other way round.
    const isOwnMap =
      isOwn &&
      (newName.startsWith(`${found.name}.`)
        ? found.source.entry.value.kind === 'map'
        : found.name.startsWith(`${newName}.`) && nodeAt(dist.document.root, path)?.kind === 'map')
    const source = this.isClaimed(path) || isOwnMap ? undefined : inOwnFormat(this.input, found.source, path)
    if (!source) return false
    const oldPath = isOwn && !found.item ? found.path : undefined
    const outer =
      oldPath && (startsWithPath(path, oldPath) ? oldPath : startsWithPath(oldPath, path) ? path : undefined)
    const isRespelt = isOwn && found.name === newName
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
      isRespelt,
    })
    // A configured file gives up a key that moves out of it.
    if (!outer && !isRespelt && (isOwn || !this.fileCalled(file))) this.keepCopy(found, file)
    if (!isOwn)
      this.moves.trails.push([
        [file, found.name],
        [shelfKey(settings), newName],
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
