// Puts the questions of a run to a person, or to a program that stands in for one.
import { didYouMean } from '../findings/suggest'
import { PathMap, pathSet, prefixesOf } from '../formats/path-map'
import { formatOf } from '../formats/registry'
import { type Node, nodeAt, type Path, sameValue, textOf } from '../formats/tree'
import { MAX_QUESTIONS } from '../guesses/blanks'
import { isPlaceholder } from '../guesses/placeholders'
import type { Mark } from '../guesses/secrecy/mask'
import { nameMatcher, nameOf } from '../project/names'
import type { Annotations } from '../schema/annotations'
import type { Schema } from '../schema/schema'
import { readTyped, type Typed } from '../schema/typed-text'
import { booleanOf } from '../schema/value-types'
import type { Answer, FilePair } from '../sync/decision'
import { ParamsError, throwIfAny } from '../system/errors'
import type { Prompt, Question } from './api'
import { displayValue, isTypedHidden, marksOf } from './display'
import type { Responses } from './draft-files'
import type { Reply } from './file'
import type { Asker, Draft, Offer, PlannedQuestion } from './plan'

// A program that keeps giving a wrong answer must not hang an install.
const MAX_TRIES = 20

/** The questions of a whole run that are really asked: all that may not wait, and then the most urgent blanks. */
export function withinLimit(questions: readonly PlannedQuestion[]): Set<PlannedQuestion> {
  const fixed = questions.filter(({ mayWait }) => !mayWait)
  const blanks = questions
    .filter(({ mayWait }) => mayWait)
    .sort((a, b) => (b.blank?.score ?? 0) - (a.blank?.score ?? 0))
  return new Set([...fixed, ...blanks.slice(0, Math.max(0, MAX_QUESTIONS - fixed.length))])
}

/** First about likely renames, which may make a question needless; then for missing values; then the other offers. */
export async function askAll(drafts: readonly Draft[], asker: Asker): Promise<Responses> {
  const files = drafts.map(({ file, plan }): Asking => ({ file, plan, answers: new PathMap(), replies: [] }))
  const offers = files.flatMap(({ plan, replies }) => plan.offers.map((offer) => ({ offer, replies })))
  const [renames, others] = [offers.filter(({ offer }) => offer.rename), offers.filter(({ offer }) => !offer.rename)]
  const isDone =
    (await putOffers(renames, asker)) &&
    (await askForValues(files, asker)) &&
    (await putOffers(others.slice(0, MAX_QUESTIONS), asker))
  for (const { plan, answers } of isDone ? [] : files)
    for (const { path } of plan.questions) if (!answers.has(path)) answers.set(path, 'cancelled')
  return {
    answers: new Map(files.map(({ file, answers }) => [file.settings, answers])),
    replies: new Map(files.map(({ file, replies }) => [file.settings, replies])),
    isCancelled: !isDone,
  }
}

/** One file, with what has been said about it so far. Each of the functions below returns false if the person cancels. */
interface Asking extends Pick<Draft, 'file' | 'plan'> {
  answers: PathMap<Answer>
  replies: Reply[]
}

async function putOffers(offers: readonly { offer: Offer; replies: Reply[] }[], asker: Asker): Promise<boolean> {
  for (const { offer, replies } of offers) {
    const isYes = await offer.put(asker)
    if (isYes === undefined) return false
    if (isYes !== 'later') replies.push({ topic: offer.topic, path: offer.path, isYes })
  }
  return true
}

async function askForValues(files: readonly Asking[], { prompt }: Asker): Promise<boolean> {
  const asked = withinLimit(
    files.flatMap(({ plan, replies }) => {
      const isAccepted = (offer: Offer): boolean => replies.some(({ path, isYes }) => path === offer.path && isYes)
      const renamed = pathSet(
        plan.offers.flatMap((offer) => (offer.rename && isAccepted(offer) ? [offer.rename.to] : [])),
      )
      return plan.questions.filter(({ path }) => !renamed.covers(path))
    }),
  )
  let index = 0
  for (const { file, plan, answers } of files) {
    const markOf = marksOf(file)
    for (const open of plan.questions.filter((question) => asked.has(question))) {
      const question = { ...questionFor(file, markOf, open), index: ++index, total: asked.size }
      const answer = await askOne(file, open, question, prompt)
      if (answer === undefined) return false
      answers.set(open.path, answer)
    }
  }
  return true
}

function questionFor(
  { settings, dist: { schema, document } }: FilePair,
  markOf: (path: Path) => Mark,
  open: PlannedQuestion,
): Omit<Question, 'index' | 'total'> {
  const { path, missing } = open
  const { type, choices } = schema.at(path)
  return {
    file: settings.file,
    description: settings.description,
    ...(settings.isExample && { isForExample: true }),
    name: nameOf(settings, path),
    help: schema.helpAtPrompt(path),
    ...defaultFor(schema, markOf, open, nodeAt(document.root, path)),
    again: missing === undefined && !open.blank,
    secret: isTypedHidden(markOf, path, [open.value, nodeAt(document.root, path) ?? open.value]),
    type,
    choices,
    problem: undefined,
  }
}

/** What a plain Enter gives. */
function defaultFor(
  schema: Schema,
  markOf: (path: Path) => Mark,
  { path, value, missing, blank }: PlannedQuestion,
  usual: Node | undefined,
): Pick<Question, 'default' | 'defaultKind'> {
  const text = textOf(value)
  if (blank?.form) return { default: 'a random value', defaultKind: 'random' }
  if (schema.at(path).required && (missing || (value.kind === 'scalar' && text === '')))
    return { default: undefined, defaultKind: undefined }
  if (blank?.isWithheld) return { default: "''", defaultKind: undefined }
  // A missing key's default is committed, so a placeholder is no secret. A value that is asked for again may be one.
  if ((missing || (blank && sameValue(value, usual))) && isPlaceholder(text))
    return { default: text, defaultKind: 'placeholder' }
  return { default: displayValue(markOf, path, value), defaultKind: undefined }
}

async function askOne(
  pair: FilePair,
  open: PlannedQuestion,
  question: Question,
  prompt: Prompt,
): Promise<Answer | undefined> {
  const read = (text: string): { value: Answer; problem?: undefined } | { problem: string } => {
    if (text !== '') return readAnswer(pair, open, text)
    if (question.default === undefined) return { problem: 'is required' }
    return { value: question.defaultKind === 'random' ? 'random' : 'default' }
  }
  let problem: string | undefined
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const text = await prompt({ ...question, problem }, (typed) => read(typed).problem === undefined)
    if (text === undefined) return undefined
    const answer = read(String(text))
    if (answer.problem === undefined) return answer.value
    problem = `${question.name} ${answer.problem}.`
  }
  throw new ParamsError('INVALID_VALUE', `${problem} Nothing was written.`, { file: question.file })
}

function readAnswer({ settings, dist }: FilePair, { path, value, blank }: PlannedQuestion, typed: string): Typed {
  const { hasOnlyText } = formatOf(settings)
  // What replaces a text such as <TOKEN> is a text, even if it is all digits.
  const isText = blank !== undefined && value.kind === 'scalar' && typeof value.value === 'string' && !hasOnlyText
  const annotations: Annotations = { ...(isText && { type: 'string' }), ...dist.schema.at(path) }
  let text = typed
  if (annotations.type === 'bool') text = String(booleanOf(typed.replace(/^y$/i, 'yes').replace(/^n$/i, 'no')) ?? typed)
  // Enter means the default, so this is the only way to type an empty .env value.
  if (hasOnlyText && !annotations.secret && /^(?:''|"")$/.test(typed)) text = ''
  return readTyped(text, { hasOnlyText, annotations, distValue: nodeAt(dist.document.root, path) })
}

/** Each name given to `--reask` has to lead to a question. */
export function refuseUnknownNames(drafts: readonly Draft[], patterns: readonly string[]): void {
  const asked = drafts.flatMap(({ file, plan }) =>
    plan.questions.flatMap(({ path }) => prefixesOf(path)).map((path) => nameOf(file.settings, path)),
  )
  const known = drafts.flatMap(({ file: { settings, dist } }) => {
    const parameters = nodeAt(dist.document.root, settings.base)
    return parameters?.kind === 'map' ? [...parameters.entries.keys()] : []
  })
  const unmatched = patterns.filter((pattern) => !asked.some(nameMatcher([pattern])))
  const explain = (pattern: string): string =>
    known.includes(pattern)
      ? `"${pattern}" is set from the environment or generated, so it is not asked for.`
      : `No parameter matches "${pattern}".${didYouMean(pattern, known)}`
  throwIfAny(unmatched.map((pattern) => new ParamsError('UNKNOWN_PARAMETER', explain(pattern))))
}
