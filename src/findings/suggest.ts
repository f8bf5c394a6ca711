/** The candidate that `word` is most likely a slip for. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined
  let limit = word.length <= 6 ? 1 : 2
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > limit || word.length > 200) continue
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase())
    if (distance > limit) continue
    best = candidate
    limit = distance - 1
  }
  return best
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const match = nearest(word, candidates)
  return match === undefined ? '' : ` Did you mean "${match}"?`
}

/** Two swapped neighbours count as one slip. */
function editDistance(a: string, b: string): number {
  let twoAbove: number[] = []
  let above = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (twoAbove[j - 2] ?? i) + 1 : Infinity
      const replaced = (above[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1)
      row.push(Math.min((above[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1, replaced, swapped))
    }
    ;[twoAbove, above] = [above, row]
  }
  return above[b.length] ?? 0
}

const LIST_WIDTH = 150

/** The first names of a list that may be long. */
export function someOf(names: readonly string[]): string {
  let width = 0
  const shown = names.filter((name, index) => {
    width += name.length + 2
    return index === 0 || width <= LIST_WIDTH || (index === names.length - 1 && width - name.length - 2 <= LIST_WIDTH)
  })
  return shown.join(', ') + (shown.length < names.length ? ` and ${names.length - shown.length} more` : '')
}
