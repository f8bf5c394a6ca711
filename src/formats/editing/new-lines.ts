// A new key as lines of text, with what stands around it in the file that it comes from.
import { leadOf, linesAbove, linesIn, RECIPE_MARKER } from '../text/comments'
import { indentAt, nextLineStart, skipSpaces } from '../text/lines'
import { type Document, type Entry, type Located, type Mapping, nodeAt, writtenEntries } from '../tree'
import type { EditOrTree } from './edit-tree'
import type { SourceLine } from './match-lines'
import { commentFor } from './placement'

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
  const edit = step instanceof Map || step.kind !== 'set' ? undefined : step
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

/** Past the entry and the comments that hang, indented, under it. */
export function lineAfter({ text, commentStyle }: Document, entry: Entry): number {
  const depth = indentAt(text, entry.start).length
  let at = nextLineStart(text, entry.end)
  while (commentStyle.mayHang && text[skipSpaces(text, at)] === '#' && skipSpaces(text, at) - at > depth)
    at = nextLineStart(text, at)
  return at
}
