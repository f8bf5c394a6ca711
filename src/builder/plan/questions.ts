// Which values somebody is asked for.

import { PathMap, pathSet } from '../../formats/path-map'
import { leavesOf, type Parameter, type Path, textOf } from '../../formats/tree'
import type { Blank } from '../../guesses/blanks'
import { pathMatcher } from '../../project/names'
import { isGenerated } from '../../schema/generated'
import type { CarriedKeys } from './carry-over'
import { type Gap, type Gaps, requiredParts } from './gaps'
import type { Answers, PlanInput } from './input'
import type { Rename } from './moves/renames'

export interface OpenQuestion extends Parameter {
  /** The gap that it is, or is a part of; undefined for a key that the file has, or has as a comment. */
  gap: Gap | undefined
  /** For one that is asked for because its default will not do. */
  blank?: Blank | undefined
  /** Nobody asked for this question by name or by mark, so it may give way to more urgent ones. */
  mayWait?: boolean
}

export function selectQuestions(
  input: PlanInput,
  carried: CarriedKeys,
  gaps: Gaps,
  renames: readonly Rename[],
): OpenQuestion[] {
  const { settings, reask } = input
  const isListed = settings.asksFor === 'all' ? () => true : pathMatcher(settings, [...settings.asksFor, ...reask])
  const forGaps = gaps.open.flatMap((gap) => questionsForGap(input, gap, isListed))
  const asked = [...forGaps.filter(({ path }) => !gaps.settled.has(path)), ...questionsAgain(input, carried)]
  const getsValue = pathSet([...asked, ...renames].map(({ path }) => path))
  return [...questionsForUnfilled(input, carried).filter(({ path }) => !getsValue.covers(path)), ...asked]
}

function questionsForGap(input: PlanInput, gap: Gap, isListed: (path: Path) => boolean): OpenQuestion[] {
  const { settings, dist, strict } = input
  // A required value has no default to fall back on, so it is asked for whatever `ask` says.
  const isAsked = (path: Path): boolean => isListed(path) || dist.schema.at(path).required === true
  const isUrgent = (blank: Blank | undefined): boolean => settings.asksForBlanks && blank?.mustBeFilled === true
  const blanks = new PathMap(
    leavesOf(gap).flatMap(({ path }) => {
      const blank = input.blanks.get(path)
      return blank?.mustBeFilled || blank?.isWithheld ? [[path, blank] as const] : []
    }),
  )
  // A map is asked for whole, unless some part of it needs an answer more than the rest.
  const isSplit = blanks.size > 0 || requiredParts(dist.schema, gap).some(({ path }) => path.length > gap.path.length)
  return (isSplit ? leavesOf(gap) : [gap])
    .flatMap((part) => (isUrgent(blanks.get(part.path)) ? [part] : partsWhere(part, isAsked)))
    .filter(({ value }) => !isGenerated(value))
    .map(({ path, value }) => {
      const blank = blanks.get(path)
      return { path, value, gap, blank, mayWait: blank !== undefined && !isAsked(path) && !strict }
    })
}

/** The blanks that an earlier build, or a copy by hand, has left in the file. */
function questionsForUnfilled({ blanks }: PlanInput, { inDist }: CarriedKeys): OpenQuestion[] {
  return inDist
    .filter(({ state, isOverridden }) => state === 'unfilled' && !isOverridden)
    .map(({ path, own, inDist }) => {
      const { value } = own?.entry ?? inDist
      const blank = blanks.get(path)
      // The app may have sealed data with the placeholder, so Enter keeps it.
      return {
        path,
        value,
        gap: undefined,
        blank: blank && textOf(value) ? { ...blank, form: undefined } : blank,
        mayWait: true,
      }
    })
}

/** The present values that `--reask` names. */
function questionsAgain({ settings, reask }: PlanInput, { inDist }: CarriedKeys): OpenQuestion[] {
  if (reask.length === 0) return []
  const isReasked = pathMatcher(settings, reask)
  return inDist
    .filter(({ role, inside, isOverridden }) => role === 'parameter' && !inside && !isOverridden)
    .flatMap(({ path, own }) => (own ? partsWhere({ path, value: own.entry.value }, isReasked) : []))
    .map((part) => ({ ...part, gap: undefined }))
}

/** The value itself if it is selected, and otherwise the largest parts of it that are. */
function partsWhere({ path, value }: Parameter, isSelected: (path: Path) => boolean): Parameter[] {
  if (isSelected(path)) return [{ path, value }]
  if (value.kind !== 'map') return []
  return [...value.entries].flatMap(([key, entry]) =>
    partsWhere({ path: [...path, key], value: entry.value }, isSelected),
  )
}

/** The gaps for which a question was open, and those for which at least one was answered. */
export function askedGaps(
  questions: readonly OpenQuestion[],
  answers: Answers | undefined,
): Record<'asked' | 'answered', Set<Gap>> {
  const gapsOf = (some: readonly OpenQuestion[]): Set<Gap> => new Set(some.flatMap(({ gap }) => gap ?? []))
  return { asked: gapsOf(questions), answered: gapsOf(questions.filter(({ path }) => answers?.has(path))) }
}

/** The keys that stay missing, since the person broke off before their turn. */
export function cancelledKeys({ isCancelled, answers }: PlanInput, questions: readonly OpenQuestion[]): Path[] {
  if (!isCancelled) return []
  const { asked, answered } = askedGaps(questions, answers)
  return [...asked].filter((gap) => !answered.has(gap)).map(({ path }) => path)
}
