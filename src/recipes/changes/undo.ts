import { confinedPath, LOCK_FILE } from '../confine'
import { type Change, describeChange } from '../lock/format'
import type { Plan } from '../plan'
import { undoBlock } from './block'
import { undoFile } from './file'
import { undoHeading } from './heading'
import { undoKey, undoParent } from './key'
import { undoLines } from './lines'

/**
 * Undoes changes that `owner` no longer has on record. One that another recipe builds on passes to that recipe,
 * which is how recipes can go in any order. One that the user edited stays, and is named.
 */
export function undoChanges(plan: Plan, owner: string, changes: readonly Change[]): void {
  const keep = (change: Change, reason: string, level: 'info' | 'warning' = 'info'): void => {
    if (change.kind !== 'parent' && change.kind !== 'heading')
      plan.note(level, `${owner}: kept ${describeChange(change)}: ${reason}.`)
  }
  const keepFor = (change: Change, sharer: string): void => {
    // One that goes in the same run will deal with it.
    if (!plan.names.includes(sharer)) keep(change, `${sharer} shares it`)
  }
  const own: Change[] = []
  for (const change of changes.toReversed()) {
    const [sharer] = plan.holdersOf(change)[0] ?? []
    if (confinedPath(plan.project, change.file, LOCK_FILE) !== change.file)
      keep(change, 'a link stands there now', 'warning')
    else if (change.kind === 'found') {
      if (plan.files.isFile(change.file)) keep(change, 'it was there before')
    } else if (sharer) keepFor(change, sharer)
    else own.push(change)
  }
  for (const change of undoAll(plan, own).reverse()) {
    const [name, entry] =
      [...plan.entries].find(([, { changes: others }]) => others.some((other) => buildsOn(other, change))) ?? []
    entry?.changes.unshift(name === owner ? change : { ...change, borrowed: true })
    if (name) keepFor(change, name)
    else if (change.kind === 'folder') keep(change, 'it is not empty')
    else keep(change, change.kind === 'lines' ? 'you edited or deleted them' : 'you edited it', 'warning')
  }
}

/** Undoing one change may free another, so it goes round until nothing moves. Returns what is left. */
function undoAll(plan: Plan, changes: readonly Change[]): Change[] {
  const left = new Set(changes)
  const recorded = [...plan.entries.values()].flatMap((entry) => entry.changes)
  for (const change of changes) {
    const neighbours = [...recorded, ...left].filter((other) => other !== change && other.file === change.file)
    if (undo(plan, change, neighbours)) left.delete(change)
  }
  return left.size === changes.length ? [...left] : undoAll(plan, [...left])
}

/** Returns whether the change is gone. */
function undo(plan: Plan, change: Change, neighbours: readonly Change[]): boolean {
  switch (change.kind) {
    case 'file':
      return undoFile(plan, change)
    case 'folder':
      return plan.files.removeFolderIfEmpty(change.file)
    case 'block':
      return undoBlock(plan, change, neighbours)
    case 'heading':
      return undoHeading(plan, change, neighbours)
    case 'lines':
      return undoLines(plan, change, neighbours)
    case 'key':
      return undoKey(plan, change)
    case 'parent':
      return undoParent(plan, change)
    case 'found':
      return true
  }
}

function buildsOn(other: Change, change: Change): boolean {
  if (other.kind === 'found') return false
  if (change.kind === 'folder') return other.file.startsWith(`${change.file}/`)
  if (other.file !== change.file || change.kind === 'key') return false
  // Only added lines can land inside a block, or between other added lines.
  return change.kind === 'block' || change.kind === 'lines' ? other.kind === 'lines' : true
}
