// Puts new lines among the comments and blank lines that are there, adding none that is there already.
import type { Line } from '../text/comments'
import type { Splice } from '../text/splices'

/** A line of the file that the new lines come from. */
export interface SourceLine {
  /** What a present line has to read to stand for it; undefined for a key. */
  text: string | undefined
  /** What to add if none does; undefined for a line that only helps to find the place. */
  add: string | undefined
}

/** For each wanted line, the present one that stands for it. */
export type Matches = Map<SourceLine, Line>

const MAX_COMPARISONS = 4_000_000
const BLANK_WEIGHT = 1
const COMMENT_WEIGHT = 100

/** The longest common subsequence. Of equal ones it takes the latest, so that the next key keeps its own comment. */
export function matchLines(present: readonly Line[], wanted: readonly SourceLine[]): Matches {
  const matches: Matches = new Map()
  if (present.length === 0 || present.length * wanted.length > MAX_COMPARISONS) return matches
  const width = wanted.length + 1
  const scores = new Uint32Array((present.length + 1) * width)
  const score = (row: number, column: number): number => scores[row * width + column] ?? 0
  const ifMatched = (row: number, column: number): number => {
    const text = present[row - 1]?.text
    return text === wanted[column - 1]?.text ? score(row - 1, column - 1) + (text ? COMMENT_WEIGHT : BLANK_WEIGHT) : -1
  }
  for (let row = 1; row <= present.length; row++)
    for (let column = 1; column < width; column++)
      scores[row * width + column] = Math.max(score(row - 1, column), score(row, column - 1), ifMatched(row, column))

  for (let row = present.length, column = wanted.length; row > 0 && column > 0; ) {
    if (score(row, column) === ifMatched(row, column))
      matches.set(wanted[--column] as SourceLine, present[--row] as Line)
    else if (score(row, column) === score(row - 1, column)) row--
    else column--
  }
  return matches
}

/** Each line that is lacking goes after the last match before it, or else at `start`. */
export function insertMissingLines(wanted: readonly SourceLine[], matches: Matches, start: number): Splice[] {
  let at = Array.from(matches.values()).reduce((first, line) => Math.min(first, line.start), start)
  return wanted.flatMap((line) => {
    const match = matches.get(line)
    if (match) at = match.end
    return match || line.add === undefined ? [] : { start: at, end: at, text: `${line.add}\n` }
  })
}
