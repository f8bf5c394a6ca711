// Reads the changes off the decisions: the edits as a person would tell them, each with its reason.
import { pathSet } from '../formats/path-map'
import { isVacant, type Node, nodeAt, type Path, sameValue } from '../formats/tree'
import type { Change } from './change'
import type { Decision, FilePair, FileToSync } from './decision'
import { isBlocked } from './edits'
import type { Move } from './keys'
import { replacesOwnValue } from './rename-map'

/** The report gives it a name in place of the path, and masks the value. */
export interface PlannedChange extends Omit<Change, 'name' | 'value'> {
  path: Path
  /** For a default or a variable's value, which a dry run shows. */
  value?: Node
}

export function changesIn(file: FileToSync, decisions: readonly Decision[]): PlannedChange[] {
  const oldPaths = pathSet(decisions.flatMap(({ move }) => (move?.oldPath ? [move.oldPath] : [])))
  const changes = decisions.flatMap((decision): PlannedChange[] => {
    const { path, source, move } = decision
    if (source === 'outdated') return oldPaths.has(path) ? [] : [{ action: 'remove', path }]
    if (isBlocked(file, decision)) return []
    return [...(move ? [changeOfPlace(file, move)] : []), ...changeOfValue(file, decision)]
  })
  return changes.sort((a, b) => rankOf(a) - rankOf(b))
}

/** New keys are told first, then new values and names, then removals, and last the variables, which win over all. */
function rankOf({ action, source, from, suppliedBy }: PlannedChange): number {
  if (source === 'environment') return 9
  if (source === 'vault') return 7
  if (action === 'add') return source === 'section' ? 2 : suppliedBy ? 3 : 1
  if (action === 'set') return source === 'generated' ? 4 : 5
  return action === 'remove' ? 8 : from === undefined ? 0 : 6
}

function changeOfPlace(file: FilePair, move: Move): PlannedChange {
  const { path, from, fromFile, isRestored } = move
  return {
    action: isRestored ? 'restore' : 'rename',
    path,
    ...(from !== undefined && { from }),
    ...(fromFile && { fromFile }),
    ...(replacesOwnValue(file, move) && keepingOldValue(file, path)),
  }
}

function changeOfValue(file: FileToSync, decision: Decision): PlannedChange[] {
  const { path, role, source, value, inDist, own, within, variable, suppliedBy } = decision
  if (!value || source === 'local' || source === 'outdated' || source === 'left out') return []
  // A new map is told of by its keys, and a part of a new value along with that value.
  if (decision.isDefault && decision.inside) return []
  if (role === 'unlisted' && within?.isDefault && !decision.isImposed) return []
  if (role === 'section' && decision.isDefault && !own) return [{ action: 'add', path, source: 'section' }]

  const before = source === 'environment' ? nodeAt(file.local?.root, path) : own?.entry.value
  if (sameValue(value, before) || file.variables.get(path)?.problem !== undefined) return []
  const shown = source === 'environment' ? value : source === 'default' ? inDist?.value : undefined
  return [
    {
      action: before || decision.replacesComment ? 'set' : 'add',
      path,
      source,
      ...(variable !== undefined && { variable }),
      ...(suppliedBy !== undefined && { suppliedBy }),
      ...(shown && { value: shown }),
      ...(before && !decision.discardsOldValue && keepingOldValue(file, path)),
    },
  ]
}

/** A value of the local file that is overwritten is kept, unless it is empty. */
function keepingOldValue({ local }: FilePair, path: Path): Pick<PlannedChange, 'oldValueKept'> {
  const old = nodeAt(local?.root, path)
  return !old || isVacant(old) || (old.kind === 'scalar' && old.value === '') ? {} : { oldValueKept: true }
}
