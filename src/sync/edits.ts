// Reads the edits off the decisions. They are for the local file's text, or for the dist file's if there is no local file.
import type { Edit, SetEdit } from '../formats/editing/edit-tree'
import { pathSet } from '../formats/path-map'
import { formatOf } from '../formats/registry'
import { type Entry, type Node, nodeAt, type Path, sameValue, startsWithPath, valueInTheWay } from '../formats/tree'
import type { Decision, FilePair, FileToSync } from './decision'
import type { Move } from './keys'
import { isBesideOldKey, oldKeyGoes, replacesOwnValue } from './rename-map'

/** In the order in which they apply. */
export function editsFor(file: FileToSync, decisions: readonly Decision[]): Edit[] {
  const edits: Edit[] = []
  const lastKeyIn = new Map<Decision | undefined, string>()
  const leaving = pathSet(decisions.filter(({ source }) => source === 'outdated').map(({ path }) => path))
  const renamedInPlace = pathSet([])

  /** Puts a key of the dist file where it belongs, with its comment, and with the owner's value if there is one. */
  const arrive = ({ path, within, move }: Decision, inDist: Entry): void => {
    // A new file, or a new map, is a copy of the dist file's text, and has its keys already.
    const isCopied = within ? !within.own : !file.local
    const oldPath = move?.oldPath ?? []
    if (move && !isCopied && isBesideOldKey(move) && leaving.has(oldPath) && !renamedInPlace.has(oldPath)) {
      renamedInPlace.set(oldPath, true)
      edits.push({ kind: 'rename', path, from: move.value.entry.key })
      return
    }
    const source = { document: file.dist.document, entry: inDist }
    if (!isCopied) edits.push({ kind: 'set', path, value: inDist.value, source, after: lastKeyIn.get(within) ?? null })
    if (move) edits.push(moveEdit(move, move.from === undefined || oldKeyGoes(file, move)))
  }

  for (const decision of decisions) {
    const { path, role, inDist, own, move, value, written } = decision
    // A key that is left out may have come with a copy of the dist file's text.
    if (decision.source === 'left out') edits.push({ kind: 'remove', path, tidy: file.isCancelled ? 'section' : 'key' })
    if (!value || isBlocked(file, decision)) continue
    const hasItsPlace = inDist !== undefined && role !== 'unlisted' && !decision.replacesComment
    const arrives = hasItsPlace && (!own || (move !== undefined && !replacesOwnValue(file, move)))
    if (arrives) arrive(decision, inDist)
    else if (move) edits.push(...makingWay(decision), moveBesideOthers(file, move))
    if (hasItsPlace) lastKeyIn.set(decision.within, inDist.key)

    const soFar = own?.entry.value ?? (arrives ? inDist.value : valueInside(decision))
    if (!sameValue(value, soFar)) edits.push({ kind: 'set', path, value, source: written })
  }

  const removed = leaving.entries().filter(([path]) => !renamedInPlace.has(path))
  return edits.concat(removed.map(([path]) => ({ kind: 'remove', path })))
}

function moveEdit({ path, value }: Move, takesComment: boolean): SetEdit {
  return { kind: 'set', path, value: value.entry.value, source: value, whole: takesComment }
}

/** For a key that the dist file gives no place. Among variables, it goes below its old name. */
function moveBesideOthers(file: FilePair, move: Move): SetEdit {
  const { oldPath } = move
  const edit = moveEdit(move, oldPath !== undefined && !replacesOwnValue(file, move))
  return { ...edit, after: oldPath && formatOf(file.settings).variableOf(oldPath) }
}

/** Inside a map that counts as one value, a value that becomes a map is still where that map has to go. */
function makingWay({ path, within, move }: Decision): Edit[] {
  const oldPath = move?.oldPath
  const isInTheWay = oldPath && startsWithPath(path, oldPath) && within?.source === 'local' && !within.move
  return isInTheWay ? [{ kind: 'remove', path: oldPath }] : []
}

/** What the value around an unlisted key has in its place. */
function valueInside({ path, within }: Decision): Node | undefined {
  return within && nodeAt(within.value, path.slice(within.path.length))
}

/** The key that holds a single value where an unlisted key would need a map, if any does. That key then cannot be set. */
export function blockerOf({ dist, local }: FilePair, decision: Decision): Path | undefined {
  const { role, path, within } = decision
  if (role !== 'unlisted' || makingWay(decision).length > 0) return undefined
  if (!within) return valueInTheWay((local ?? dist.document).root, path)
  const inner = within.value && valueInTheWay(within.value, path.slice(within.path.length))
  return inner && [...within.path, ...inner]
}

export const isBlocked = (file: FilePair, decision: Decision): boolean => blockerOf(file, decision) !== undefined
