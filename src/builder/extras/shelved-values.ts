// A value that a build has removed returns when its key does, as after a branch switch.
import { pathSet, prefixesOf } from '../../formats/path-map'
import type { Path } from '../../formats/tree'
import { compareKeys, type Key, type Move } from '../../sync/keys'
import type { FileInBuild } from '../file'
import { isInFile } from '../found'
import type { Extra } from '../plan'
import { type ShelfItem, shelfFinder } from '../shelf'

export function shelvedValues(file: FileInBuild): Extra {
  const { settings, dist, local } = file
  const findShelved = shelfFinder(file.shelf(), settings)
  const items = new Map<Move | undefined, ShelfItem>()

  /** A map that returns may lack keys whose values are on the shelf too. */
  const restore = (earlier: readonly Move[]): Move[] => {
    // A renamed value can only go into a map.
    const holdsMove = pathSet(earlier.flatMap(({ path }) => prefixesOf(path)))
    const visit = (key: Key): Move[] => {
      const { path, role, own, inside = [] } = key
      const value = role === 'parameter' && !own ? findShelved(path, holdsMove.has(path)) : undefined
      if (!value) return inside.flatMap(visit)
      const move = { path, value, isRestored: true }
      items.set(move, value.item)
      return [move]
    }
    const moves = compareKeys(settings, dist.document.root, local, earlier).flatMap(visit)
    return moves.length > 0 ? [...moves, ...restore([...earlier, ...moves])] : []
  }

  const isParameter = (path: Path): boolean => settings.recursive || path.length <= (settings.parameterKeys ? 2 : 1)
  return {
    moves: restore,
    // The new name's value was set aside on a branch that knew of no rename, so the old name has only a default.
    hasOwnValue: (path) => isParameter(path) && findShelved(path)?.item.reason === 'outdated',
    amend: ({ decisions, result, unshelve }) => ({
      unshelve: [
        ...unshelve,
        ...decisions.flatMap(({ move }) => (move && isInFile(move, result) && items.get(move)) || []),
      ],
    }),
  }
}
