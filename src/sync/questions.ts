// Reads the questions off the decisions.
import { PathMap } from '../formats/path-map'
import { leavesOf, type Parameter, type Path } from '../formats/tree'
import { pathMatcher } from '../project/names'
import { isGenerated } from '../schema/generated'
import type { Decision, FileToSync } from './decision'
import { defaultInDist, requiredParts, settledParts } from './required'

export interface OpenQuestion extends Parameter {
  /** The missing key that it is, or is a part of. Undefined for a key that the file has. */
  missing: Decision | undefined
  /** Neither `ask` nor a mark names it, so it may give way to more urgent questions. */
  mayWait?: boolean
}

/** The missing keys that nothing has given a value. */
export function keysToAskFor(decisions: readonly Decision[]): Decision[] {
  return decisions.filter(({ mayAsk, role }) => mayAsk && role === 'parameter')
}

/**
 * The open keys that `ask` names, or that are required. A map is asked for whole, unless a part of it is required or is
 * one of `singledOut`. One of those that is `true` there is asked for whatever `ask` says.
 */
export function questionsForMissingKeys(
  { settings, dist: { schema }, reask, strict }: FileToSync,
  decisions: readonly Decision[],
  singledOut = new PathMap<boolean>(),
): OpenQuestion[] {
  const isListed = settings.asksFor === 'all' ? () => true : pathMatcher(settings, [...settings.asksFor, ...reask])
  const isAsked = (path: Path): boolean => isListed(path) || schema.at(path).required === true
  const settled = settledParts(decisions)
  return keysToAskFor(decisions).flatMap((missing) => {
    const whole = defaultInDist(missing)
    const leaves = leavesOf(whole)
    const isSplit =
      leaves.some(({ path }) => singledOut.get(path) !== undefined) ||
      requiredParts(schema, whole).some(({ path }) => path.length > whole.path.length)
    return (isSplit ? leaves : [whole])
      .flatMap((part) => (singledOut.get(part.path) ? [part] : partsWhere(part, isAsked)))
      .filter(({ path, value }) => !isGenerated(value) && !settled.covers(path))
      .map(({ path, value }) => ({ path, value, missing, mayWait: !isAsked(path) && !strict }))
  })
}

/** The present values that `--reask` names. */
export function questionsAgain({ settings, reask }: FileToSync, decisions: readonly Decision[]): OpenQuestion[] {
  if (reask.length === 0) return []
  const isReasked = pathMatcher(settings, reask)
  return decisions
    .filter(({ role, inside, isImposed }) => role === 'parameter' && !inside && !isImposed)
    .flatMap(({ path, own }) => (own ? partsWhere({ path, value: own.entry.value }, isReasked) : []))
    .map((part) => ({ ...part, missing: undefined }))
}

/** The value itself if it is selected, and otherwise the largest parts of it that are. */
function partsWhere({ path, value }: Parameter, isSelected: (path: Path) => boolean): Parameter[] {
  if (isSelected(path)) return [{ path, value }]
  if (value.kind !== 'map') return []
  return [...value.entries].flatMap(([key, entry]) =>
    partsWhere({ path: [...path, key], value: entry.value }, isSelected),
  )
}
