import type { Prompt, Question } from '../../builder/api'
import type { Asker } from '../../builder/plan'
import type { OpenAsker } from '../../builder/run'
import type { ProcessEnv } from '../../project/block'
import { path } from '../../system/node'
import { shortened } from '../output'
import { openSession, type PromptSession } from './session'
import type { Reactions } from './widgets'

const MAX_HELP_LINES = 12
const MAX_DEFAULT_LENGTH = 60

/** Puts a build's questions to the person at the terminal. */
export async function openAsker(processEnv: ProcessEnv): ReturnType<OpenAsker> {
  const session = await openSession(processEnv)
  if (!session) return undefined
  let currentFile: string | undefined
  let takesDefaults = false
  const onEscape = (): void => {
    takesDefaults = true
  }
  const prompt: Prompt = async (question, accepts) => {
    if (takesDefaults && question.default !== undefined) return ''
    if (question.file !== currentFile) introduce(session, question, processEnv)
    currentFile = question.file
    if (question.problem) session.print(['red', question.problem])
    else for (const line of question.help.slice(-MAX_HELP_LINES)) session.print(['dim', line])
    return put(session, question, { accepts, onEscape })
  }
  const offer: Asker['offer'] = async ({ file, name, help, old, now }) => {
    if (takesDefaults) return false
    if (file !== currentFile) session.print(['bold', file])
    currentFile = file
    for (const line of help.slice(-MAX_HELP_LINES)) session.print(['dim', line])
    const choices = [`keep ${shortened(old, MAX_DEFAULT_LENGTH)}`, `take ${shortened(now, MAX_DEFAULT_LENGTH)}`]
    const reactions = { accepts: (text: string) => choices.includes(text), onEscape }
    let choice: string | undefined = ''
    while (choice !== undefined && !choices.includes(choice))
      choice = await session.choose(`${name} has a new default, and you still have the old one`, choices, 0, reactions)
    return choice === undefined ? undefined : choice === choices[1]
  }
  const confirmRename: Asker['confirmRename'] = async ({ file, from, to, help }) => {
    if (takesDefaults) return 'later'
    for (const line of help.slice(-MAX_HELP_LINES)) session.print(['dim', line])
    const accepts = (text: string): boolean => /^(?:y|yes|n|no|)$/i.test(text.trim())
    for (;;) {
      const question = `${from} seems to be called ${to} now. Carry your value over in ${file}? (Y/n)`
      const text = await session.text(question, false, { accepts, onEscape })
      // Esc is for taking defaults, and must not move a value.
      if (takesDefaults) return 'later'
      if (text === undefined || accepts(text)) return text === undefined ? undefined : !/n/i.test(text)
    }
  }
  return { prompt, offer, confirmRename, close: session.close }
}

function introduce(
  session: PromptSession,
  { file, description, index, total, again, isForExample }: Question,
  processEnv: ProcessEnv,
): void {
  // In a monorepo, each member's hook calls its file by the same name.
  const { npm_package_name: name, INIT_CWD: typedIn } = processEnv
  const owner = name && typedIn && path.resolve(typedIn) !== process.cwd() ? ` in ${name}` : ''
  // The words of Composer's ParameterHandler, for its kind of entry.
  if (index === 1 && !again && !isForExample)
    session.print(['yellow', 'Some parameters are missing. Please provide them.'])
  const keys = ` Press Enter for the value in brackets${total > index ? ', or Esc to skip the other questions' : ''}.`
  session.print('Values for ', ['bold', file], `${owner}.`, ['dim', index === 1 ? keys : ''])
  for (const line of description?.split('\n') ?? []) session.print(line)
}

async function put(session: PromptSession, question: Question, reactions: Reactions): Promise<string | undefined> {
  const { name, index, total, secret, type, choices, default: fallback } = question
  const hint = type === 'bool' ? ', y or n' : type === 'list' && choices ? `, any of [${choices.join(', ')}]` : ''
  const message = `${index}/${total} ${name}${hint} (${question.defaultKind === 'placeholder' ? 'placeholder: ' : ''}${shortened(fallback ?? 'required', MAX_DEFAULT_LENGTH)})`
  if (!choices || secret || type === 'list') return session.text(message, secret && type !== 'bool', reactions)

  const initial = choices.findIndex((choice) => choice === fallback || `'${choice}'` === fallback)
  // A default outside the choices, such as null, is offered beside them.
  const offered = initial < 0 && fallback !== undefined ? [fallback, ...choices] : choices
  const choice = await session.choose(message, offered, Math.max(0, initial), {
    ...reactions,
    accepts: (picked) => offered.includes(picked) || reactions.accepts(picked),
  })
  return fallback !== undefined && choice === offered[Math.max(0, initial)] ? '' : choice
}
