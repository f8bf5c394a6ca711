import type { Document, Entry } from '../tree'
import {
  indentAt,
  isBlankLine,
  lineEnd,
  lineStart,
  nextLineStart,
  previousLineEnd,
  skipSpaces,
  startsItsLine,
} from './lines'

/** What stands directly above an entry. */
interface Lead {
  /** Where the first comment line starts, or the entry's own line if there is none. */
  start: number
  /** Without their indent, with their marker. */
  lines: string[]
  blankBefore: boolean
}

/** It opens or closes a recipe's block, and belongs to no key. */
export const RECIPE_MARKER = /^###[<>] \S+ ###\s*$/

export function leadOf({ text, commentStyle }: Document, entry: Entry): Lead {
  if (entry.start < 0 || !startsItsLine(text, entry.start)) return { start: entry.start, lines: [], blankBefore: false }
  const starts = [lineStart(text, entry.start)]
  const lines: string[] = []
  let blankBefore = false
  for (let start = starts[0] ?? 0; start > 0; ) {
    const end = previousLineEnd(text, start)
    start = lineStart(text, end)
    if (start < entry.previousEnd) break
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

/** A comment line or a blank one. */
export interface Line {
  /** Trimmed. */
  text: string
  /** With its indent. */
  written: string
  start: number
  /** After its line break. */
  end: number
}

/** The comments and blank lines in a range that starts a line. */
export function linesIn({ text, commentStyle }: Document, from: number, to: number): Line[] {
  const lines: Line[] = []
  for (let start = from; start < to; start = nextLineStart(text, start)) {
    const written = text.slice(start, lineEnd(text, start))
    const trimmed = written.trim()
    if (trimmed === '' || commentStyle.lineStart.test(trimmed))
      lines.push({ text: trimmed, written, start, end: nextLineStart(text, start) })
  }
  return lines
}

/** All that stands between an entry and the one before: its own comment, headings, blank lines. */
export function linesAbove(document: Document, entry: Entry): Line[] {
  const { text, commentStyle } = document
  if (entry.start < 0 || !startsItsLine(text, entry.start)) return []
  const own = lineStart(text, entry.start)
  const lines = linesIn(document, entry.previousEnd <= 0 ? 0 : nextLineStart(text, entry.previousEnd), own)
  if (lines.length === 0) return lines
  const lead = leadOf(document, entry).start
  const hangs = ({ text: words, written, start }: Line): boolean =>
    commentStyle.mayHang && start < lead && words !== '' && written.search(/\S/) > entry.start - own
  // Something else, such as YAML's ---, may stand between.
  const endsEarlierPart = (line: Line, index: number): boolean =>
    hangs(line) || line.end !== (lines[index + 1]?.start ?? own)
  return lines.slice(lines.findLastIndex(endsEarlierPart) + 1)
}

/** The words of the comment above an entry, a line each. */
export function commentText(document: Document, entry: Entry): string[] {
  return leadOf(document, entry).lines.map(wordsOfComment)
}

/** The words of the comment that stands a blank line above an entry and its own comment. */
export function headingText(document: Document, entry: Entry): string[] {
  const lead = leadOf(document, entry).start
  const lines = linesAbove(document, entry)
    .filter(({ start }) => start < lead)
    .map(({ text }) => text)
  const paragraph = lines.slice(0, lines.findLastIndex(Boolean) + 1)
  return paragraph
    .slice(paragraph.lastIndexOf('') + 1)
    .filter((line) => !RECIPE_MARKER.test(line))
    .map(wordsOfComment)
}

/** Without its marker. */
export function wordsOfComment(line: string): string {
  return line
    .replace(/\*\/\s*$/, '')
    .replace(/^(?:#+|\/\/+|\/?\*+) ?/, '')
    .trimEnd()
}

/** The key in a comment such as `# key: value`. */
export function commentedKey({ text }: Line): string | undefined {
  return /^(?:#+|\/\/)\s*"?([\w.-]+)"?\s*:(?:\s|$)/.exec(text)?.[1]
}

/** The comment at `index`, which is a commented-out key, with the lines that its value runs on over. */
export function linesOfCommentedKey(lines: readonly Line[], index: number): Line[] {
  const first = lines[index] as Line
  const depthOf = ({ text }: Line): number => /^(?:#+|\/\/)([ \t]*)/.exec(text)?.[1]?.length ?? 0
  let value = first.text.replace(/^[^=:]*[=:][ \t]*/, '')
  const opensBlock = value === '' && first.text.endsWith(':')
  let end = index + 1
  for (let line = lines[end]; line?.text && (opensBlock || isOpen(value)); line = lines[++end]) {
    if (opensBlock && depthOf(line) <= depthOf(first) && !/^#+\s*- /.test(line.text)) break
    value += `\n${wordsOfComment(line.text)}`
  }
  // A quote that is never closed is a slip, and the lines below are not its own.
  return lines.slice(index, opensBlock || !isOpen(value) ? end : index + 1)
}

function isOpen(value: string): boolean {
  const count = (signs: RegExp): number => value.match(signs)?.length ?? 0
  if (/^["'`]/.test(value)) return !value.replace(/\\./g, '').includes(value.charAt(0), 1)
  return /^[[{]/.test(value) ? count(/[[{]/g) > count(/[\]}]/g) : value.endsWith('\\')
}

/** Past the entry and the comments that hang, indented, under it. */
export function lineAfter({ text, commentStyle }: Document, entry: Entry): number {
  const depth = indentAt(text, entry.start).length
  let at = nextLineStart(text, entry.end)
  while (commentStyle.mayHang && text[skipSpaces(text, at)] === '#' && skipSpaces(text, at) - at > depth)
    at = nextLineStart(text, at)
  return at
}
