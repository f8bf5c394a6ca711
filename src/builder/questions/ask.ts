import { type Node, nodeAt, pathId } from '../../formats/tree'
import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import { readTyped, type Typed } from '../../schema/typed-text'
import { booleanOf } from '../../schema/validity'
import { ParamsError } from '../../system/errors'
import type { Prompt, Question } from '../api'
import { displayValue } from '../display'
import type { Draft, Replies } from '../draft'
import type { OpenQuestion } from './select'

// A program that keeps giving a wrong answer must not hang an install.
const MAX_TRIES = 20

export async function askAll(drafts: readonly Draft[], prompt: Prompt): Promise<Replies> {
  const total = drafts.reduce((sum, { plan }) => sum + plan.questions.length, 0)
  const answers = new Map<FileSettings, Map<string, Node | 'default'>>()
  let index = 0
  for (const draft of drafts) {
    const own = new Map<string, Node | 'default'>()
    answers.set(draft.settings, own)
    for (const open of draft.plan.questions) {
      const answer = await askOne(draft, open, questionFor(draft, open, ++index, total), prompt)
      if (answer === undefined) return { answers, cancelled: true }
      own.set(pathId(open.path), answer)
    }
  }
  return { answers, cancelled: false }
}

function questionFor(
  { settings, dist: { schema } }: Draft,
  { path, value, missing }: OpenQuestion,
  index: number,
  total: number,
): Question {
  const { required, type, choices } = schema.at(path)
  const isEmpty = value.kind === 'scalar' && (value.value === null || value.value === '')
  return {
    file: settings.file,
    description: settings.description,
    name: nameOf(settings, path),
    help: schema.help(path),
    default: required && (missing || isEmpty) ? undefined : displayValue(schema, path, value),
    index,
    total,
    again: missing === undefined,
    secret: schema.isSecret(path),
    type,
    choices,
    problem: undefined,
  }
}

async function askOne(
  draft: Draft,
  open: OpenQuestion,
  question: Question,
  prompt: Prompt,
): Promise<Node | 'default' | undefined> {
  let problem: string | undefined
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const text = await prompt({ ...question, problem })
    if (text === undefined) return undefined
    if (text === '' && question.default !== undefined) return 'default'
    const typed = text === '' ? { problem: 'is required' } : readAnswer(draft, open, String(text))
    if (typed.problem === undefined) return typed.value
    problem = `${question.name} ${typed.problem}.`
  }
  throw new ParamsError('INVALID_VALUE', `${problem} Nothing was written.`, { file: question.file })
}

function readAnswer({ settings: { holdsVariables }, dist }: Draft, { path }: OpenQuestion, typed: string): Typed {
  const annotations = dist.schema.at(path)
  let text = typed
  if (annotations.type === 'bool') text = String(booleanOf(typed.replace(/^y$/i, 'yes').replace(/^n$/i, 'no')) ?? typed)
  // Enter means the default, so this is the only way to type an empty .env value.
  if (holdsVariables && !annotations.secret && /^(?:''|"")$/.test(typed)) text = ''
  return readTyped(text, { isVariable: holdsVariables, annotations, distValue: nodeAt(dist.document.root, path) })
}
