// Taking lines out of a file in which other recipes have lines too.
import type { LineRange, Lines } from '../lines'
import type { Change } from '../lock/format'
import { withoutSecrets } from './generated-secrets'
import { bodyOf, findBlock, isBlockIntact, joinLines } from './markers'

/** Whether all of the wanted lines are there in order, even if others have come between them. */
export function holdsInOrder(lines: readonly string[], wanted: readonly string[]): boolean {
  return lines.reduce((found, line) => found + Number(line === wanted[found]), 0) === wanted.length
}

/** How much of the changes stands in the lines: a point for each whose lines are all there, and one if it is unbroken. */
export function intactness(lines: Lines, changes: readonly Change[]): number {
  // An unbroken block holds nobody's added lines, however alike they read.
  const blocks = changes.flatMap((change) =>
    change.kind === 'block' && isBlockIntact(lines, change) ? [findBlock(lines, change) as LineRange] : [],
  )
  const isLoose = ([start]: LineRange): boolean => !blocks.some(([from, to]) => from < start && start < to)
  const marksOf = (change: Change): boolean[] => {
    if (change.kind === 'file') return [holdsInOrder(lines.all, change.text?.split('\n') ?? [])]
    if (change.kind === 'lines') {
      const wanted = change.text.split('\n')
      return [holdsInOrder(lines.all, wanted), lines.find(wanted).some(isLoose)]
    }
    const span = change.kind === 'block' ? findBlock(lines, change) : undefined
    if (change.kind !== 'block' || !span) return []
    const body = withoutSecrets(bodyOf(lines, span), change).lines
    return [holdsInOrder(body, change.text.split('\n').slice(0, -1)), joinLines(body) === change.text]
  }
  return changes.flatMap(marksOf).filter(Boolean).length
}

/** Cuts the first of the spans that does the neighbours the least harm. */
export function cutWithLeastHarm(lines: Lines, spans: readonly LineRange[], neighbours: readonly Change[]): Lines {
  return spans
    .map((span) => lines.remove(span))
    .reduce((best, next) => (intactness(next, neighbours) > intactness(best, neighbours) ? next : best))
}

/** A blank line sets these lines off from what is above, if anything is. */
export const withBlankLineAbove = (index: number, lines: readonly string[]): string[] =>
  index > 0 ? ['', ...lines] : [...lines]

/** The ways to cut what was set off. Where it came first in the file, the next of its kind no longer needs a blank line. */
export function rangesWithBlankLine(
  { all }: Lines,
  [start, end]: LineRange,
  isOfItsKind: (line: string) => boolean,
): LineRange[] {
  const above: LineRange[] = all[start - 1] === '' ? [[start - 1, end]] : []
  const below: LineRange[] = all[end] === '' && isOfItsKind(all[end + 1] ?? '') ? [[start, end + 1]] : []
  return [...above, ...below, [start, end]]
}
