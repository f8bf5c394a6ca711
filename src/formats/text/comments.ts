import type { Document, Entry } from '../tree'
import { indentAt, isBlankLine, lineStart, previousLineEnd, startsItsLine } from './lines'

/** What stands directly above an entry. */
export interface Lead {
  /** Where the first comment line starts, or the entry's own line if there is none. */
  start: number
  /** Without their indent, with their marker. */
  lines: string[]
  blankBefore: boolean
}

/** It opens or closes a recipe's block, and belongs to no key. */
const RECIPE_MARKER = /^###[<>] \S+ ###\s*$/

export function leadOf({ text, commentStyle }: Document, entry: Entry): Lead {
  if (entry.start < 0 || !startsItsLine(text, entry.start)) return { start: entry.start, lines: [], blankBefore: false }
  const starts = [lineStart(text, entry.start)]
  const lines: string[] = []
  let blankBefore = false
  for (let start = starts[0] ?? 0; start > 0; ) {
    const end = previousLineEnd(text, start)
    start = lineStart(text, end)
    if (start < entry.previousEnd || end <= entry.previousEnd - 1) break
    blankBefore = isBlankLine(text, start)
    const line = text.slice(start, end).trimStart()
    if (!commentStyle.lineStart.test(line) || RECIPE_MARKER.test(line)) break
    lines.push(line)
    starts.push(start)
  }
  // Lines that hang, indented, under the entry before are that entry's: often its commented-out items.
  const depth = indentAt(text, entry.start).length
  const hangs = (): boolean => indentAt(text, starts.at(-1) ?? 0).length > depth && !/^#\s*@/.test(lines.at(-1) ?? '')
  while (commentStyle.mayHang && !blankBefore && lines.length > 0 && hangs()) {
    lines.pop()
    starts.pop()
  }
  return { start: starts.at(-1) ?? 0, lines: lines.reverse(), blankBefore }
}

/** The words of the comment above an entry, a line each. */
export function commentText(document: Document, entry: Entry): string[] {
  return leadOf(document, entry).lines.map((line) =>
    line
      .replace(/\*\/\s*$/, '')
      .replace(/^(?:#+|\/\/+|\/?\*+) ?/, '')
      .trimEnd(),
  )
}
