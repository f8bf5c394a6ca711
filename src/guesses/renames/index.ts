// Guesses which keys were renamed between two versions of an example.

import type { ListedKey } from './listed'
import { type CandidatePair, changeOfName, LIKELY_RENAME, pointsOf } from './score'

/** A file in which this many pairs are possible has been rewritten. */
const MAX_PAIRS = 40_000

export type GuessedRename = Pick<CandidatePair, 'from' | 'to'>

/** Each key is in one pair at most. */
export function guessRenames(before: readonly ListedKey[], after: readonly ListedKey[]): GuessedRename[] {
  const [gone, arrived] = [changedKeys(before, after), changedKeys(after, before)]
  if (gone.length * arrived.length > MAX_PAIRS) return []
  const pairs = gone.flatMap((old) =>
    arrived.map((now) => {
      const pair = { from: old.key, to: now.key, place: placeOf(old, now) }
      return { ...pair, points: pointsOf(pair), change: changeOfName(pair) }
    }),
  )

  // One key that is likely renamed speaks for the others whose names change in the same way.
  const families = new Map<string, number[]>()
  for (const { change, points } of pairs)
    if (points > 0) families.set(change, [...(families.get(change) ?? []), points])
  const scored = pairs.map((pair) => {
    const [best = 0, second = 0] = families.get(pair.change)?.toSorted((a, b) => b - a) ?? []
    const bestOther = pair.points === best ? second : best
    const support = bestOther >= LIKELY_RENAME ? 2 : bestOther >= LIKELY_RENAME - 1 ? 1 : 0
    return { ...pair, points: pair.points + support }
  })

  const taken = new Set<ListedKey>()
  return scored
    .filter(({ points }) => points >= LIKELY_RENAME)
    .sort((a, b) => b.points - a.points)
    .flatMap(({ from, to }) => {
      if (taken.has(from) || taken.has(to)) return []
      taken.add(from).add(to)
      return { from, to }
    })
}

/** A key that only one version has, in a run of such keys between two that both have. */
interface ChangedKey {
  key: ListedKey
  run: { previous: string | undefined; next: string | undefined; length: number }
  index: number
}

function changedKeys(keys: readonly ListedKey[], others: readonly ListedKey[]): ChangedKey[] {
  const inBoth = new Set(others.map(({ name }) => name))
  const changed: ChangedKey[] = []
  let run: ChangedKey['run'] = { previous: undefined, next: undefined, length: 0 }
  for (const key of keys) {
    if (!inBoth.has(key.name)) changed.push({ key, run, index: run.length++ })
    else {
      run.next = key.name
      run = { previous: key.name, next: undefined, length: 0 }
    }
  }
  return changed
}

function placeOf(old: ChangedKey, now: ChangedKey): number {
  if (old.run.previous !== now.run.previous && old.run.next !== now.run.next) return 0
  return old.run.length === now.run.length && old.index === now.index ? 2 : 1
}
