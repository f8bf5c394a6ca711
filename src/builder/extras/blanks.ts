// A blank is a default that we guess will not do, such as `changeme` or an empty token. This asks for the likeliest
// ones, also at later builds, and names those that are left.
import { type Finding, findingAt, someOf } from '../../findings/finding'
import { PathMap, pathSet } from '../../formats/path-map'
import { nodeAt, type Path, sameValue, scalarOf, textOf } from '../../formats/tree'
import { unfilledFindings } from '../../guesses/blanks'
import { isLeftBlank } from '../../guesses/placeholders'
import { randomSecret } from '../../guesses/self-made-secrets'
import type { SeenKeys } from '../../project/memory'
import { nameOf } from '../../project/names'
import type { PlannedChange } from '../../sync/changes'
import { type Choice, LEFT_OUT, type UndecidedKey } from '../../sync/decision'
import { flatten } from '../../sync/keys'
import { questionsForMissingKeys } from '../../sync/questions'
import { defaultInDist } from '../../sync/required'
import { randomHex } from '../../system/node'
import { type FileInBuild, isReasked } from '../file'
import type { Extra, Plan, PlannedQuestion } from '../plan'

export function blanks(file: FileInBuild): Extra {
  return {
    override: (key) => fromAnswerToBlank(file, key),
    amend: (plan) => ({
      questions: questionsWithBlanks(file, plan),
      changes: withBlanksMarked(file, plan),
      seen: { ...plan.seen, ...(file.settings.isExample && openBlanks(file, plan)) },
    }),
    remarks: (plan) => [...unfilledKeys(file, plan), ...(file.occasion === 'check' ? blanksLeft(file) : [])],
  }
}

function fromAnswerToBlank(file: FileInBuild, key: UndecidedKey): Choice | undefined {
  const { path, own, inDist } = key
  const answer = file.answers?.get(path)
  if (!inDist || (typeof answer !== 'object' && answer !== 'random')) return undefined
  const isUnfilled = key.role === 'parameter' && file.states.of(key) === 'unfilled' && !isReasked(file, path)
  // The example has the placeholder, so the shelf need not keep it.
  const isUsual = own !== undefined && sameValue(own.entry.value, inDist.value)
  const filling = { discardsOldValue: isUsual, replacesComment: isUnfilled && !own }
  if (answer !== 'random' && !isUnfilled) return undefined
  if (answer !== 'random')
    return own || !sameValue(answer, inDist.value) ? { source: 'answer', value: answer, ...filling } : LEFT_OUT
  // Enter for a random value does not displace one that somebody has put there meanwhile.
  const form = !own || isUsual || textOf(own.entry.value) === '' ? file.blanks.get(path)?.form : undefined
  return form && { source: 'generated', value: scalarOf(randomSecret(form, randomHex)), ...filling }
}

function questionsWithBlanks(file: FileInBuild, { decisions, questions }: Plan): PlannedQuestion[] {
  const { settings, blanks, states } = file
  const needed = new PathMap(blanks.entries().filter(([, blank]) => blank.mustBeFilled || blank.isWithheld))
  const singledOut = new PathMap(
    needed.entries().map(([path, blank]) => [path, settings.asksForBlanks && blank.mustBeFilled]),
  )
  const forMissing =
    questions.length + needed.size > 0 && decisions.some(({ mayAsk }) => mayAsk)
      ? questionsForMissingKeys(file, decisions, singledOut)
      : []
  const asked = [
    ...forMissing.map((question) => ({ ...question, blank: needed.get(question.path) })),
    ...questions.filter(({ missing }) => !missing),
  ]
  // An earlier build, or a copy by hand, may have left a blank in the file.
  const getsValue = pathSet(
    [...asked, ...decisions.filter(({ move }) => move?.from !== undefined)].map(({ path }) => path),
  )
  const unfilled = decisions
    .filter(
      (key) =>
        key.role !== 'unlisted' && !key.isImposed && states.of(key) === 'unfilled' && !getsValue.covers(key.path),
    )
    .map((key): PlannedQuestion => {
      const [value, blank] = [key.own?.entry.value ?? defaultInDist(key).value, blanks.get(key.path)]
      // The app may have sealed data with the placeholder, so Enter keeps it.
      const offered = blank && textOf(value) ? { ...blank, form: undefined } : blank
      return { path: key.path, value, missing: undefined, blank: offered, mayWait: true }
    })
  return [...unfilled, ...asked]
}

/** So that the report can name the new keys that have taken one. */
function withBlanksMarked({ settings, blanks, answers }: FileInBuild, { changes }: Plan): PlannedChange[] {
  const tookBlank = ({ path, source, suppliedBy }: PlannedChange): boolean =>
    blanks.has(path) && (source === 'default' ? !suppliedBy : source === 'answer' && answers?.get(path) === 'default')
  return changes.map((change) => (settings.isAdopted && tookBlank(change) ? { ...change, blank: true } : change))
}

function openBlanks({ settings, blanks, answers, remembered }: FileInBuild, { result }: Plan): Partial<SeenKeys> {
  const { passedOver = [], unasked = [] } = remembered.keys ?? {}
  const namesWhere = (applies: (path: Path, name: string) => boolean): string[] =>
    blanks.entries().flatMap(([path]) => (applies(path, nameOf(settings, path)) ? nameOf(settings, path) : []))
  // An answer such as 12345 looks like a placeholder too, and is not asked for again.
  const isLeftByChoice = (path: Path): boolean => {
    const answer = answers?.get(path)
    return answer === 'default' || (typeof answer === 'object' && isLeftBlank({ path, value: answer }))
  }
  return {
    passedOver: namesWhere((path, name) => passedOver.includes(name) || isLeftByChoice(path)),
    unasked: namesWhere((path, name) => unasked.includes(name) && !nodeAt(result, path) && !answers?.has(path)),
  }
}

/** Those that are in the file already. The report names the ones that this build adds. */
function unfilledKeys({ settings, keys, states, answers }: FileInBuild, { changes }: Plan): Finding[] {
  const changed = pathSet(changes.map(({ path }) => path))
  return unfilledFindings(
    settings,
    states.stillToFillIn(keys).filter((path) => !answers?.has(path) && !changed.covers(path)),
  )
}

function blanksLeft({ settings, keys, states }: FileInBuild): Finding[] {
  const names = flatten(keys)
    .filter((key) => states.isStillBlank(key) && states.of(key) !== 'unfilled')
    .map(({ path }) => nameOf(settings, path))
  const cause = `${someOf(names)} ${names.length === 1 ? 'is' : 'are'} not filled in.`
  return names.length === 0 ? [] : [findingAt({ file: settings.file }, 'BLANK_LEFT', cause)]
}
