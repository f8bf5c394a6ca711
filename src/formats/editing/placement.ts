import { leadOf } from '../text/comments'
import type { Entry } from '../tree'
import type { EditOrTree, EditTree } from './edit-tree'

/** The new keys by the entry that they follow, in order; under `null` are those that come first. */
export function placeNewKeys<Item>(
  kept: readonly Entry[],
  tree: EditTree,
  added: readonly Item[],
  keyOf: (item: Item) => string,
  /** An entry that the item has to follow, whatever its predecessor. */
  anchorByComment?: (item: Item) => Entry | null | undefined,
): Map<Entry | null, Item[]> {
  const byKey = new Map<string, Entry>(kept.map((entry) => [entry.key, entry]))
  for (const [key, step] of tree) {
    const renamed = !(step instanceof Map) && step.kind === 'rename' ? byKey.get(step.from) : undefined
    if (renamed) byKey.set(key, renamed)
  }
  const last = kept.at(-1) ?? null
  const anchors = new Map<string, Entry | null>()
  const groups = new Map<Entry | null, Item[]>()
  for (const item of added) {
    const step = tree.get(keyOf(item))
    const after = step && !(step instanceof Map) && step.kind === 'set' ? step.after : undefined
    let anchor = after === null ? null : last
    // A predecessor that is neither written here nor new came through a merge key.
    if (typeof after === 'string')
      anchor = byKey.get(after) ?? (anchors.has(after) ? (anchors.get(after) ?? null) : (byKey.get('<<') ?? last))
    const byComment = anchorByComment?.(item)
    if (byComment !== undefined) anchor = byComment
    anchors.set(keyOf(item), anchor)
    const group = groups.get(anchor) ?? []
    group.push(item)
    groups.set(anchor, group)
  }
  return groups
}

/** The comment lines that a new key brings, with their marker. */
export function commentFor(step: EditOrTree, marker: string): string[] {
  if (step instanceof Map || step.kind !== 'set') return []
  if (step.comment)
    return step.comment.flatMap((words) => words.split(/\r\n?|\n/)).map((line) => `${marker} ${line}`.trimEnd())
  return step.source ? leadOf(step.source.document, step.source.entry).lines : []
}
