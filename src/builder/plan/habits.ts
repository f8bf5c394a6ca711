// What people do with .env files: they comment keys out, offer options as comments, and leave old keys lying.

import { type Finding, warningAt } from '../../findings/finding'
import { nearest, someOf } from '../../findings/suggest'
import { commentedName, commentedOut, optionsOf } from '../../formats/dotenv/options'
import { passedOverLines } from '../../formats/dotenv/read'
import { placeAt } from '../../formats/text/lines'
import { type Document, type Entry, sameValue } from '../../formats/tree'
import { wordsIn } from '../../schema/secrecy'
import type { Parameter } from './compare'
import type { FilePlan, PlanInput } from './plan-file'

const MAX_SUCCESSOR_SEARCH = 1_000_000

/** The missing keys that their owner has commented out, or has left as a bare name for Compose to fill. */
export function switchedOff({ dist, seen }: PlanInput, local: Document, missing: readonly Parameter[]): string[] {
  if (missing.length === 0) return []
  // A comment that came from the dist file, now or earlier, is nobody's choice.
  const inDist = new Set(commentedOut(dist.document).map(({ text }) => text))
  const wasOption = new Set(seen?.options)
  const commented = commentedOut(local).flatMap((line) => (inDist.has(line.text) ? [] : (commentedName(line) ?? [])))
  const off = new Set([
    ...commented.filter((name) => !wasOption.has(name)),
    ...passedOverLines(local).map(({ text }) => text),
  ])
  return missing.flatMap(({ path }) => (off.has(path[0] ?? '') && !dist.schema.at(path).required ? path : []))
}

/** Adds the new options and the notes, and what to remember so that each comes once. */
export function planHabits(plan: FilePlan, { settings, dist, local, seen, bringsOptions }: PlanInput): void {
  const keys = dist.document.root.entries
  const options = optionsOf(dist.document)
  const offered = new Set(seen?.options)
  const known = [...new Set([...offered, ...(bringsOptions ? options : [])])].filter((name) => !keys.has(name))
  const off = plan.switchedOff ?? []
  plan.seen = { keys: [...keys.keys()], options: known, off }
  if (!local) return

  const untold = off.filter((name) => !seen?.off.includes(name))
  if (untold.length > 0) {
    const cause = `${someOf(untold)} ${untold.length === 1 ? 'is commented out, and stays' : 'are commented out, and stay'} off.`
    plan.findings.push(
      note(warningAt({ file: settings.file }, 'SWITCHED_OFF', cause, 'Delete such a line to get the default.')),
    )
  }
  const fresh = bringsOptions ? [...options].filter((name) => !offered.has(name) && !local.root.entries.has(name)) : []
  const mentioned = new Set(fresh.length > 0 ? commentedOut(local).map(commentedName) : [])
  plan.options = fresh.filter((name) => !mentioned.has(name))
  for (const name of plan.options) plan.changes.push({ action: 'add', name, source: 'comment' })

  // With nothing remembered, a key of the owner's cannot be told from a dropped one.
  const before = seen && new Set(seen.keys)
  const mapped = new Set([...settings.renameMap.flat(), ...settings.envMap.map(([name]) => name)])
  const dropped = [...local.root.entries.values()].filter(
    ({ key }) => !keys.has(key) && !options.has(key) && !mapped.has(key) && (before?.has(key) ?? true),
  )
  if (!settings.keepOutdated || dropped.length === 0) return
  const untouched = [...keys.values()].filter(({ key, value }) => {
    const own = local.root.entries.get(key)?.value
    return own ? before?.has(key) === false && sameValue(value, own) : true
  })
  plan.findings.push(
    ...droppedNotes(
      local,
      dist.document.file,
      dropped,
      untouched.map(({ key }) => key),
    ),
  )
}

function droppedNotes(
  local: Document,
  distFile: string,
  dropped: readonly Entry[],
  arrivals: readonly string[],
): Finding[] {
  const candidates = dropped.length * arrivals.length > MAX_SUCCESSOR_SEARCH ? [] : arrivals
  const successors = dropped.map((entry) => ({ entry, successor: successorOf(entry.key, candidates) }))
  const renamed = successors.flatMap(({ entry: { key, start }, successor }) => {
    const cause = `${key} is not in ${distFile}, and is kept.`
    const fix = `If ${successor} has taken its place, move your value there.`
    return successor ? warningAt({ ...placeAt(local, start), name: key }, 'DROPPED_KEY', cause, fix) : []
  })
  const others = successors.filter(({ successor }) => !successor).map(({ entry }) => entry.key)
  const cause = `kept, though not in ${distFile}: ${someOf(others)}.`
  return [...renamed, ...(others.length > 0 ? [warningAt({ file: local.file }, 'DROPPED_KEY', cause)] : [])].map(note)
}

/** The name that shares most of its words, if that is at least half of them. */
function successorOf(name: string, candidates: readonly string[]): string | undefined {
  const words = new Set(wordsIn(name))
  const likeness = (candidate: string): number => {
    const others = new Set(wordsIn(candidate))
    const shared = [...others].filter((word) => words.has(word))
    // Any two keys or URLs share that one word.
    const isTelling = shared.some(
      (word) => !/^(?:api|key|secret|token|url|id|host|port|client|password|next|public)$/.test(word),
    )
    return isTelling || shared.length === words.size ? shared.length / Math.max(words.size, others.size) : 0
  }
  const [best] = candidates
    .map((candidate) => ({ candidate, score: likeness(candidate) }))
    .sort((a, b) => b.score - a.score)
  return best && best.score >= 0.5 ? best.candidate : nearest(name, candidates)
}

const note = (finding: Finding): Finding => ({ ...finding, severity: 'note' })
