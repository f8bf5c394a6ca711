import { type Node, nodeAt, pathId, textOf } from '../../formats/tree'
import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import type { Annotations } from '../../schema/annotations'
import { isBlank } from '../../schema/blanks'
import type { Schema } from '../../schema/schema'
import { readTyped, type Typed } from '../../schema/typed-text'
import { booleanOf } from '../../schema/value-types'
import { ParamsError } from '../../system/errors'
import type { Prompt, Question } from '../api'
import { displayValue, isTypedHidden } from '../display'
import type { Draft, Replies } from '../draft'
import type { Answer } from '../plan/plan-file'
import { MAX_QUESTIONS, questionsToPut } from './limit'
import type { OpenQuestion } from './select'

/** Both values are fit to be shown. */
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
  close?: () => void
}

// A program that keeps giving a wrong answer must not hang an install.
const MAX_TRIES = 20

/** In `strict` mode no blank may go unasked. */
export async function askAll(drafts: readonly Draft[], { prompt, offer }: Asker, strict: boolean): Promise<Replies> {
  const put = questionsToPut(
    drafts.flatMap(({ settings, plan }) => {
      for (const open of strict || settings.strict ? plan.questions : []) open.mayWait = false
      return plan.questions
    }),
  )
  const answers = new Map<FileSettings, Map<string, Answer>>()
  let index = 0
  for (const draft of drafts) {
    const own = new Map<string, Answer>()
    answers.set(draft.settings, own)
    for (const open of draft.plan.questions.filter((question) => put.has(question))) {
      const answer = await askOne(draft, open, questionFor(draft, open, ++index, put.size), prompt)
      if (answer === undefined) return { answers, cancelled: true }
      own.set(pathId(open.path), answer)
    }
  }
  const offers = offer ? drafts.flatMap((draft) => draft.plan.offers.map((each) => ({ draft, ...each }))) : []
  for (const { draft, path, value, own } of offers.slice(0, MAX_QUESTIONS)) {
    const { settings, dist, markOf } = draft
    const shown = (node: Node): string => displayValue(markOf, path, node)
    const name = nameOf(settings, path)
    const takes = await offer?.({
      file: settings.file,
      name,
      help: dist.schema.help(path),
      old: shown(own),
      now: shown(value),
    })
    if (takes === undefined) return { answers, cancelled: true }
    answers.get(settings)?.set(pathId(path), takes ? 'new default' : 'default')
  }
  return { answers, cancelled: false }
}

function questionFor(
  { settings, dist: { schema, document }, markOf }: Draft,
  open: OpenQuestion,
  index: number,
  total: number,
): Question {
  const { path, missing } = open
  const { type, choices } = schema.at(path)
  return {
    file: settings.file,
    description: settings.description,
    name: nameOf(settings, path),
    help: schema.helpAtPrompt(path),
    ...offerFor(schema, markOf, open),
    index,
    total,
    again: missing === undefined,
    secret: isTypedHidden(markOf, path, [open.value, nodeAt(document.root, path) ?? open.value]),
    type,
    choices,
    problem: undefined,
  }
}

function offerFor(
  schema: Schema,
  markOf: Draft['markOf'],
  { path, value, missing, blank }: OpenQuestion,
): Pick<Question, 'default' | 'defaultKind'> {
  const text = textOf(value)
  if (blank?.isSelfMade) return { default: 'a random value', defaultKind: 'random' }
  if (schema.at(path).required && (missing || (value.kind === 'scalar' && text === '')))
    return { default: undefined, defaultKind: undefined }
  if (blank?.isWithheld) return { default: "''", defaultKind: undefined }
  // A missing key's default is committed, so a placeholder is no secret. A value that is asked for again may be one.
  if (missing && isBlank(text)) return { default: text, defaultKind: 'placeholder' }
  return { default: displayValue(markOf, path, value), defaultKind: undefined }
}

async function askOne(
  draft: Draft,
  open: OpenQuestion,
  question: Question,
  prompt: Prompt,
): Promise<Answer | undefined> {
  const read = (text: string): { value: Answer; problem?: undefined } | { problem: string } => {
    if (text !== '') return readAnswer(draft, open, text)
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
  { settings: { holdsVariables }, dist }: Draft,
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
  return readTyped(text, { isVariable: holdsVariables, annotations, distValue: nodeAt(dist.document.root, path) })
}
