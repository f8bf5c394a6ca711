// Taking lines out of a file in which other recipes have lines too.
import type { Lines, Span } from '../lines'
import type { Change } from '../lock/format'
import { isBlockIntact } from './markers'

/** How many of the changes stand unbroken in the lines. */
export function countWhole(lines: Lines, changes: readonly Change[]): number {
  return changes.filter((change) =>
    change.kind === 'lines'
      ? lines.find(change.text.split('\n')).length > 0
      : change.kind === 'block' && isBlockIntact(lines, change),
  ).length
}

/** Cuts the first of the spans that leaves the most of the neighbours whole. */
export function cutBest(lines: Lines, spans: readonly Span[], neighbours: readonly Change[]): Lines {
  return spans
    .map((span) => lines.remove(span))
    .reduce((best, next) => (countWhole(next, neighbours) > countWhole(best, neighbours) ? next : best))
}

/** A blank line sets these lines off from what is above, if anything is. */
export const setOff = (index: number, lines: readonly string[]): string[] => (index > 0 ? ['', ...lines] : [...lines])

/** The ways to cut what was set off. Where it came first in the file, the next of its kind no longer needs a blank line. */
export function withBlankLine({ all }: Lines, [start, end]: Span, isOfItsKind: (line: string) => boolean): Span[] {
  const above: Span[] = all[start - 1] === '' ? [[start - 1, end]] : []
  const below: Span[] = all[end] === '' && isOfItsKind(all[end + 1] ?? '') ? [[start, end + 1]] : []
  return [...above, ...below, [start, end]]
}
