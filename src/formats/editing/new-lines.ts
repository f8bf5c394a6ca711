// A new key: which entry it follows, and its lines, with what stands around it in the file that it comes from.
import { leadOf, lineAfter, linesAbove, linesIn, RECIPE_MARKER } from '../text/comments'
import { indentAt, nextLineStart } from '../text/lines'
import { type Entry, type Located, type Mapping, nodeAt, writtenEntries } from '../tree'
import { type EditOrTree, type EditTree, editOfKind } from './edit-tree'
import type { SourceLine } from './match-lines'

export interface NewLines {
  key: string
  indent: string
  /** Its own comment, without the indent. */
  comment: string[]
  /** That comment, and the headings and blank lines before it. */
  above: SourceLine[]
  /** The key and its value; the first line is not indented. */
  body: string
  /** For a key that keeps its place among its siblings: where it stands in the other file. */
  origin: (Located & { map: Mapping }) | undefined
}

export function newLinesFor(key: string, step: EditOrTree, indent: string, body: string): NewLines {
  const edit = editOfKind('set', step)
  const source = edit?.source
  const comment = commentFor(step, '#')
  const map =
    source && edit.after !== undefined && !edit.comment
      ? nodeAt(source.document.root, edit.path.slice(0, -1))
      : undefined
  if (!source || map?.kind !== 'map' || map.entries.get(key) !== source.entry) {
    const blank = source && leadOf(source.document, source.entry).blankBefore ? [{ text: '', add: '' }] : []
    const above = [...blank, ...comment.map((line) => ({ text: line.trim(), add: indent + line }))]
    return { key, indent, comment, above, body, origin: undefined }
  }
  const { document, entry } = source
  const depth = indentAt(document.text, entry.start).length
  const hanging = linesIn(document, nextLineStart(document.text, entry.end), lineAfter(document, entry))
  const lines = [body, ...hanging.map(({ written }) => indent + written.slice(depth))]
  return {
    key,
    indent,
    comment,
    above: sourceLinesAbove(source, indent),
    body: lines.join('\n'),
    origin: { ...source, map },
  }
}

export function sourceLinesAbove({ document, entry }: Located, indent: string): SourceLine[] {
  const lines = linesAbove(document, entry)
  const keepsItsIndent = lines.length > 0 && indentAt(document.text, entry.start) === indent
  // Half of a recipe's block would be worse than none.
  const marker = lines.findLastIndex(({ text }) => RECIPE_MARKER.test(text))
  return lines.map(({ text, written }, index) => ({
    text,
    add: index <= marker ? undefined : keepsItsIndent ? written : text && indent + written.trimStart(),
  }))
}

/** A key that comes first brings no blank line, unless it has one where it is first too. */
export function aboveAt({ above, origin }: NewLines, isFirst: boolean): SourceLine[] {
  if (!isFirst || (origin && writtenEntries(origin.map)[0] === origin.entry)) return above
  const firstComment = above.findIndex(({ text }) => text !== '')
  return firstComment < 0 ? [] : above.slice(firstComment)
}

export function renderLines(lines: NewLines, isFirst: boolean): string {
  return [...aboveAt(lines, isFirst).flatMap(({ add }) => add ?? []), lines.indent + lines.body].join('\n')
}

/** The new keys by the entry that they follow, in order; under `null` are those that come first. */
export function placeNewKeys<Item extends { key: string }>(
  kept: readonly Entry[],
  tree: EditTree,
  added: readonly Item[],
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
    const after = editOfKind('set', tree.get(item.key))?.after
    let anchor = after === null ? null : last
    // A predecessor that is neither written here nor new came through a merge key.
    if (typeof after === 'string')
      anchor = byKey.get(after) ?? (anchors.has(after) ? (anchors.get(after) ?? null) : (byKey.get('<<') ?? last))
    const byComment = anchorByComment?.(item)
    if (byComment !== undefined) anchor = byComment
    anchors.set(item.key, anchor)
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
