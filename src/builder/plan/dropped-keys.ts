import { type Finding, findingAt } from '../../findings/finding'
import { nearest, someOf } from '../../findings/suggest'
import { placeAt } from '../../formats/text/lines'
import { type Document, type Entry, textOf } from '../../formats/tree'
import { wordsIn } from '../../schema/secret-names'

const MAX_SUCCESSOR_SEARCH = 1_000_000

/** `arrivals` are the keys that may have taken their places. */
export function droppedNotes(
  local: Document,
  distFile: string,
  dropped: readonly Entry[],
  arrivals: readonly string[],
): Finding[] {
  const candidates = dropped.length * arrivals.length > MAX_SUCCESSOR_SEARCH ? [] : arrivals
  const successors = dropped.map((entry) => ({
    entry,
    successor: textOf(entry.value) === '' ? undefined : successorOf(entry.key, candidates),
  }))
  const renamed = successors.flatMap(({ entry: { key, start }, successor }) => {
    const cause = `${key} is not in ${distFile}, and is kept.`
    const fix = `If ${successor} has taken its place, move your value there.`
    return successor ? findingAt({ ...placeAt(local, start), name: key }, 'DROPPED_KEY', cause, fix) : []
  })
  const others = successors.filter(({ successor }) => !successor).map(({ entry }) => entry.key)
  const cause = `kept, though not in ${distFile}: ${someOf(others)}.`
  return [...renamed, ...(others.length > 0 ? [findingAt({ file: local.file }, 'DROPPED_KEY', cause)] : [])]
}

/** The name that shares most of its words, if that is at least half of them. */
function successorOf(name: string, candidates: readonly string[]): string | undefined {
  // Keys of one map all share its name.
  const ownWords = (dotted: string): Set<string> => new Set(wordsIn(dotted.slice(dotted.lastIndexOf('.') + 1)))
  const words = ownWords(name)
  const likeness = (candidate: string): number => {
    const others = ownWords(candidate)
    const shared = [...others].filter((word) => words.has(word))
    // Any two keys or URLs share that one word.
    const isTelling = shared.some(
      (word) => !/^(?:api|key|secret|token|url|id|host|port|client|password|next|public|private)$/.test(word),
    )
    return isTelling || shared.length === words.size ? shared.length / Math.max(words.size, others.size) : 0
  }
  const [best] = candidates
    .map((candidate) => ({ candidate, score: likeness(candidate) }))
    .sort((a, b) => b.score - a.score)
  return best && best.score >= 0.5 ? best.candidate : nearest(name, candidates)
}
