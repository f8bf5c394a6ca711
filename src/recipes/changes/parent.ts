import { reparsed } from '../../formats/edit-document'
import { formatOf } from '../../formats/registry'
import { lineBreakOf, withUnixLineBreaks } from '../../formats/text/lines'
import { type Document, entryAt, isVacant, nodeAt } from '../../formats/tree'
import type { Job } from '../job'
import type { KeyChange, ParentChange } from '../lock/format'
import type { Plan } from '../plan'
import { documentOf, hasCommentBeside, withoutKey, writeDocument } from './documents'

/** Notes each map on the way to a new key that is absent or empty, as `~`, `{}` and a bare key all read alike. */
export function recordParents(job: Job, document: Document, { file, format, key: path }: KeyChange): void {
  const { root, text } = document
  const record = (change: ParentChange): void => {
    // If a recipe emptied the map, its record knows how the map first was.
    const known = job.earlier(change) ?? job.plan.holdersOf(change)[0]?.[1]
    job.record(known && change.was !== undefined ? { ...known } : change)
  }
  const { alwaysInBraces, holdsVariables } = formatOf(document)
  if (isVacant(root) && !holdsVariables && (alwaysInBraces || root.start < root.end))
    record({ kind: 'parent', file, format, key: [], was: withUnixLineBreaks(text) })
  for (let length = 1; length < path.length; length++) {
    const key = path.slice(0, length)
    const entry = entryAt(root, key)
    const was = entry && withUnixLineBreaks(text.slice(entry.keyEnd, entry.end))
    if (!entry || isVacant(entry.value)) record({ kind: 'parent', file, format, key, was })
  }
}

export function undoParent(plan: Plan, change: ParentChange): boolean {
  if (!plan.files.isFile(change.file)) return true
  const document = documentOf(plan, change)
  const { text, root } = document
  const node = nodeAt(root, change.key)
  if (!node) return true
  if (!isVacant(node)) return false
  const entry = entryAt(root, change.key)
  if (change.was === undefined) {
    if (entry && !hasCommentBeside(document, entry)) writeDocument(plan, change, withoutKey(document, change.key))
    return true
  }
  const was = change.was.replaceAll('\n', lineBreakOf(text))
  const restored = entry ? text.slice(0, entry.keyEnd) + was + text.slice(entry.end) : was
  // Only the spelling of "empty" may differ: no comment of the user's goes, and a forged record adds nothing.
  if (substanceOf(restored) === substanceOf(text) && reparsed(document, restored)) writeDocument(plan, change, restored)
  return true
}

const substanceOf = (text: string): string => text.replace(/[\s{}[\]~]|null/gi, '')
