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

/** How many pairs of names one Suggester looks at, and how many of them closely. */
const [MAX_GLANCES, MAX_COMPARISONS] = [20_000_000, 20_000]

/** For many words against many names. Its work is bounded, so in a huge file the later words get no suggestion. */
export class Suggester {
  private readonly letters: Int32Array
  private readonly known = new Map<string, string>()
  private glances = MAX_GLANCES
  private comparisons = MAX_COMPARISONS

  constructor(private readonly names: readonly string[]) {
    this.letters = Int32Array.from(names, lettersOf)
  }

  didYouMean(word: string): string {
    const sentence = this.known.get(word) ?? didYouMean(word, this.likelyFor(word))
    this.known.set(word, sentence)
    return sentence
  }

  /** Two slips change at most four of the characters that a name uses. */
  private likelyFor(word: string): string[] {
    if (this.glances <= 0 || this.comparisons <= 0) return []
    const own = lettersOf(word)
    const likely = this.names.filter((name, index) => {
      let differing = own ^ (this.letters[index] ?? 0)
      for (let slip = 0; slip < 4; slip++) differing &= differing - 1
      return differing === 0 && Math.abs(name.length - word.length) <= 2
    })
    this.glances -= this.names.length
    this.comparisons -= likely.length
    return likely
  }
}

/** One bit for each letter, and one that all other characters share. */
function lettersOf(name: string): number {
  let bits = 0
  for (const character of name.slice(0, 300).toLowerCase())
    bits |= 1 << (character >= 'a' && character <= 'z' ? character.charCodeAt(0) - 97 : 26)
  return bits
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
