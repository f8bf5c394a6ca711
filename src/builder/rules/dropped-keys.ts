import { type Finding, findingAt } from '../../findings/finding'
import { nearest, someOf } from '../../findings/suggest'
import { optionsOf } from '../../formats/dotenv/options'
import { placeAt } from '../../formats/text/lines'
import { type Document, type Entry, sameValue, textOf } from '../../formats/tree'
import { wordsIn } from '../../schema/secret-names'
import { entriesByName } from '../remember'
import type { PlannedFile } from './rule'

const MAX_SUCCESSOR_SEARCH = 1_000_000

/** Keys that the dist file no longer has, and that the local file keeps. */
export function droppedKeys({ input }: PlannedFile): Finding[] {
  const { settings, dist, local, remembered, movedAway } = input
  if (!local || !settings.respectsCommentedOut || !settings.keepOutdated) return []
  const [inDist, own] = [entriesByName(settings, dist.document.root), entriesByName(settings, local.root)]
  const before = remembered.keys && new Set(remembered.keys.keys)
  // With nothing remembered, a key of the owner's cannot be told from a dropped one. Only a .env file has few enough.
  const gone = [...own].filter(([name]) => !inDist.has(name) && (before?.has(name) ?? settings.holdsVariables))
  if (gone.length === 0) return []

  const accountedFor = new Set([
    ...(settings.holdsVariables ? optionsOf(dist.document) : []),
    ...movedAway.map((path) => path.join('.')),
    ...settings.renameMap.flat(),
    ...settings.envMap.map(([name]) => name),
  ])
  const arrivals = [...inDist].filter(
    ([name, { value }]) => !own.has(name) || (before?.has(name) === false && sameValue(value, own.get(name)?.value)),
  )
  const dropped = gone.filter(([name]) => !accountedFor.has(name))
  return notesOn(
    local,
    dist.document.file,
    dropped,
    arrivals.map(([name]) => name),
  )
}

/** `arrivals` are the new keys, which may have taken the places of the dropped ones. */
function notesOn(
  local: Document,
  distFile: string,
  dropped: readonly [string, Entry][],
  arrivals: readonly string[],
): Finding[] {
  const candidates = dropped.length * arrivals.length > MAX_SUCCESSOR_SEARCH ? [] : arrivals
  const withSuccessors = dropped.map(([name, { value, start }]) => ({
    name,
    start,
    successor: textOf(value) === '' ? undefined : successorOf(name, candidates),
  }))
  const renamed = withSuccessors.flatMap(({ name, start, successor }) => {
    const cause = `${name} is not in ${distFile}, and is kept.`
    const fix = `If ${successor} has taken its place, move your value there.`
    return successor ? findingAt({ ...placeAt(local, start), name }, 'DROPPED_KEY', cause, fix) : []
  })
  const others = withSuccessors.filter(({ successor }) => !successor).map(({ name }) => name)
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
