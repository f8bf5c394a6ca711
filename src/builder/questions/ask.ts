import { PathMap, pathSet } from '../../formats/path-map'
import type { Node } from '../../formats/tree'
import { nodeAt, type Path, sameValue, textOf } from '../../formats/tree'
import { MAX_QUESTIONS } from '../../guesses/blanks'
import { isPlaceholder } from '../../guesses/placeholders'
import type { Mark } from '../../guesses/secrecy/mask'
import { nameOf } from '../../project/names'
import type { Annotations } from '../../schema/annotations'
import type { Schema } from '../../schema/schema'
import { readTyped, type Typed } from '../../schema/typed-text'
import { booleanOf } from '../../schema/value-types'
import { ParamsError } from '../../system/errors'
import type { Prompt, Question } from '../api'
import { displayValue, isTypedHidden, marksOf } from '../display'
import type { Draft, Replies } from '../draft'
import type { Answer, FilePair } from '../plan/input'
import type { OpenQuestion } from '../plan/questions'

/** A changed default that a person may take. Both values are fit to be shown. */
export interface Offer {
  file: string
  name: string
  help: string[]
  old: string
  now: string
}

export interface Asker {
  prompt: Prompt
  /** Whether to take a new default; undefined to cancel. Only a person is asked that. */
  offer?: (offer: Offer) => Promise<boolean | undefined>
  /** Whether a key was renamed; `'later'` leaves that open, and undefined cancels. Only a person is asked that. */
  confirmRename?: (rename: {
    file: string
    from: string
    to: string
    help: string[]
  }) => Promise<boolean | 'later' | undefined>
  close?: () => void
}

// A program that keeps giving a wrong answer must not hang an install.
const MAX_TRIES = 20

/** The questions of a whole run that are really asked: all that may not wait, and then the most urgent blanks. */
export function withinLimit(questions: readonly OpenQuestion[]): Set<OpenQuestion> {
  const fixed = questions.filter(({ mayWait }) => !mayWait)
  const blanks = questions
    .filter(({ mayWait }) => mayWait)
    .sort((a, b) => (b.blank?.score ?? 0) - (a.blank?.score ?? 0))
  return new Set([...fixed, ...blanks.slice(0, Math.max(0, MAX_QUESTIONS - fixed.length))])
}

/** First about likely renames, which may make a question needless; then for missing values; then about changed defaults. */
export async function askAll(drafts: readonly Draft[], { prompt, offer, confirmRename }: Asker): Promise<Replies> {
  const answers = new Map(drafts.map(({ input }) => [input.settings, new PathMap<Answer>()]))
  const stillOpen: OpenQuestion[] = []
  for (const { input, plan } of drafts) {
    const { settings, dist } = input
    const renamed = pathSet([])
    for (const { from, to, oldPath, path } of confirmRename ? plan.moves.offers : []) {
      const isRenamed = await confirmRename?.({ file: settings.file, from, to, help: dist.schema.help(path) })
      if (isRenamed === undefined) return { answers, isCancelled: true }
      if (isRenamed !== 'later') answers.get(settings)?.set(oldPath, isRenamed ? 'renamed' : 'not renamed')
      if (isRenamed === true) renamed.set(path, true)
    }
    for (const question of plan.questions) if (!renamed.covers(question.path)) stillOpen.push(question)
  }

  const asked = withinLimit(stillOpen)
  const files = drafts.map(({ input, plan }) => ({ input, plan, markOf: marksOf(input) }))
  let index = 0
  for (const { input, plan, markOf } of files) {
    for (const open of plan.questions.filter((question) => asked.has(question))) {
      const question = { ...questionFor(input, markOf, open), index: ++index, total: asked.size }
      const answer = await askOne(input, open, question, prompt)
      if (answer === undefined) return { answers, isCancelled: true }
      answers.get(input.settings)?.set(open.path, answer)
    }
  }

  const offers = files.flatMap((file) =>
    file.plan.changedDefaults.filter(({ canBeTaken }) => canBeTaken).map((changed) => ({ ...file, ...changed })),
  )
  for (const { input, markOf, path, value, own } of offer ? offers.slice(0, MAX_QUESTIONS) : []) {
    const { settings, dist } = input
    const takes = await offer?.({
      file: settings.file,
      name: nameOf(settings, path),
      help: dist.schema.help(path),
      old: displayValue(markOf, path, own),
      now: displayValue(markOf, path, value),
    })
    if (takes === undefined) return { answers, isCancelled: true }
    answers.get(settings)?.set(path, takes ? 'new default' : 'default')
  }
  return { answers, isCancelled: false }
}

function questionFor(
  { settings, dist: { schema, document } }: FilePair,
  markOf: (path: Path) => Mark,
  open: OpenQuestion,
): Omit<Question, 'index' | 'total'> {
  const { path, gap } = open
  const { type, choices } = schema.at(path)
  return {
    file: settings.file,
    description: settings.description,
    ...(settings.hasDevelopmentDefaults && { isForExample: true }),
    name: nameOf(settings, path),
    help: schema.helpAtPrompt(path),
    ...defaultFor(schema, markOf, open, nodeAt(document.root, path)),
    again: gap === undefined && !open.blank,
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
  { path, value, gap, blank }: OpenQuestion,
  usual: Node | undefined,
): Pick<Question, 'default' | 'defaultKind'> {
  const text = textOf(value)
  if (blank?.form) return { default: 'a random value', defaultKind: 'random' }
  if (schema.at(path).required && (gap || (value.kind === 'scalar' && text === '')))
    return { default: undefined, defaultKind: undefined }
  if (blank?.isWithheld) return { default: "''", defaultKind: undefined }
  // A missing key's default is committed, so a placeholder is no secret. A value that is asked for again may be one.
  if ((gap || (blank && sameValue(value, usual))) && isPlaceholder(text))
    return { default: text, defaultKind: 'placeholder' }
  return { default: displayValue(markOf, path, value), defaultKind: undefined }
}

async function askOne(
  pair: FilePair,
  open: OpenQuestion,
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

function readAnswer(
  { settings: { holdsVariables }, dist }: FilePair,
  { path, value, blank }: OpenQuestion,
  typed: string,
): Typed {
  // What replaces a text such as <TOKEN> is a text, even if it is all digits.
  const isText = blank !== undefined && value.kind === 'scalar' && typeof value.value === 'string' && !holdsVariables
  const annotations: Annotations = { ...(isText && { type: 'string' }), ...dist.schema.at(path) }
  let text = typed
  if (annotations.type === 'bool') text = String(booleanOf(typed.replace(/^y$/i, 'yes').replace(/^n$/i, 'no')) ?? typed)
  // Enter means the default, so this is the only way to type an empty .env value.
  if (holdsVariables && !annotations.secret && /^(?:''|"")$/.test(typed)) text = ''
  return readTyped(text, { hasOnlyText: holdsVariables, annotations, distValue: nodeAt(dist.document.root, path) })
}
