import { countUpTo, lineBreakOf, withUnixLineBreaks } from './lines'

/** Replaces the range with `text`, whose line ends are written as `\n`. */
export interface Splice {
  start: number
  end: number
  text: string
}

/** Insertions at one offset keep their order, and come before a replacement that starts there. */
export function sortSplices(splices: readonly Splice[]): Splice[] {
  return splices.toSorted((a, b) => a.start - b.start || a.end - b.end)
}

export function applySplices(text: string, splices: readonly Splice[], lineBreak: string = lineBreakOf(text)): string {
  let result = ''
  let done = 0
  for (const splice of sortSplices(splices)) {
    result += text.slice(done, splice.start) + splice.text.replaceAll('\n', lineBreak)
    done = Math.max(done, splice.end)
  }
  return result + text.slice(done)
}

/** A range of the text with the splices inside it applied, and `\n` for its line ends. */
export function sliceWithSplices(text: string, start: number, end: number, splices: readonly Splice[]): string {
  const shifted = splices.map((splice) => ({ ...splice, start: splice.start - start, end: splice.end - start }))
  return withUnixLineBreaks(applySplices(text.slice(start, end), shifted, '\n'))
}

/** Returns what tells whether one of the splices takes the character at an offset away. */
export function replacedBy(splices: readonly Splice[]): (offset: number) => boolean {
  const ranges = sortSplices(splices.filter(({ start, end }) => start < end))
  return (offset) => offset < (ranges[countUpTo(ranges, offset, ({ start }) => start) - 1]?.end ?? 0)
}
