import type { Place } from '../../system/errors'
import { oncePer } from '../../system/lazily'

export const isLineBreak = (character: string | undefined): boolean => character === '\n' || character === '\r'

export function lineStart(text: string, offset: number): number {
  let start = offset
  while (start > 0 && !isLineBreak(text[start - 1])) start--
  return start
}

const REST_OF_LINE = /[^\r\n]*/y

/** Where the line's break begins. */
export function lineEnd(text: string, offset: number): number {
  if (offset >= text.length || isLineBreak(text[offset])) return offset
  REST_OF_LINE.lastIndex = offset
  REST_OF_LINE.test(text)
  return REST_OF_LINE.lastIndex
}

export function nextLineStart(text: string, offset: number): number {
  const end = lineEnd(text, offset)
  return Math.min(text.length, end + (text.startsWith('\r\n', end) ? 2 : 1))
}

/** Where the break before the line that starts at `start` begins. */
export function previousLineEnd(text: string, start: number): number {
  return Math.max(0, start - (start >= 2 && text.startsWith('\r\n', start - 2) ? 2 : 1))
}

export function skipSpaces(text: string, offset: number): number {
  let end = offset
  while (text[end] === ' ' || text[end] === '\t') end++
  return end
}

export function skipSpacesBack(text: string, offset: number): number {
  let start = offset
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--
  return start
}

export function startsItsLine(text: string, offset: number): boolean {
  const start = skipSpacesBack(text, offset)
  return start === 0 || isLineBreak(text[start - 1])
}

/** The white space that begins the line at `offset`. */
export function indentAt(text: string, offset: number): string {
  const start = lineStart(text, offset)
  return text.slice(start, skipSpaces(text, start))
}

export function isBlankLine(text: string, start: number): boolean {
  return isLineBreak(text[skipSpaces(text, start)])
}

export function spansLines(text: string, start: number, end: number): boolean {
  return /[\r\n]/.test(text.slice(start, end))
}

export function lineBreakOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n'
}

export function withUnixLineBreaks(text: string): string {
  return text.replace(/\r\n?/g, '\n')
}

// A run may report thousands of places in one file.
const lineStartsIn = oncePer(({ text }: { text: string }): number[] => [
  0,
  ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length),
])

export function placeAt(source: { file: string; text: string }, offset: number): Required<Place> {
  const starts = lineStartsIn(source)
  const line = countUpTo(starts, offset)
  return { file: source.file, line, column: offset - (starts[line - 1] ?? 0) + 1 }
}

/** How many of the ascending offsets, or of the items that have them, are at most `limit`. */
export function countUpTo<T>(ascending: readonly T[], limit: number, offsetOf: (item: T) => number = Number): number {
  let low = 0
  let high = ascending.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (offsetOf(ascending[middle] as T) <= limit) low = middle + 1
    else high = middle
  }
  return low
}

const COMMENT_AFTER = /[ \t]*#[^\r\n]*/y

/** The `#` comment that follows directly, with its spaces. It never walks along a line of other values. */
export function commentAfter(text: string, offset: number): string {
  COMMENT_AFTER.lastIndex = offset
  return COMMENT_AFTER.exec(text)?.[0] ?? ''
}

export function trimmedLines(text: string): string[] {
  return text.split(/[\r\n]+/).map((line) => line.trim())
}
