// What `init` asks a maintainer at a terminal.

import { didYouMean } from '../../findings/suggest'
import type { InitRequest } from '../../init/adoptions'
import { type Outlook, outlookOfFreshClone } from '../../init/outlook'
import type { InitPlan } from '../../init/plan'
import { ifPossible } from '../../system/errors'
import { openSession, type PromptSession } from './session'

export type InitAnswers = Pick<InitRequest, 'picked' | 'asks' | 'gitHooks'>

/** `planWith` plans with the answers so far. Undefined if the person cancels; empty where nobody can be asked. */
export async function askMaintainer(
  root: string,
  planWith: (answers: InitAnswers) => InitPlan,
): Promise<InitAnswers | undefined> {
  const first = planWith({})
  const session = first.added.length > 0 ? await openSession(process.env) : undefined
  if (!session) return {}
  try {
    const picked = new Map<string, string>()
    for (const { local, examples } of first.unsettled) {
      const choice = await chooseOne(session, `Build ${local} from`, examples)
      if (choice === undefined) return undefined
      picked.set(local, choice)
    }
    const { files, added, couldAddGitHooks } = picked.size > 0 ? planWith({ picked }) : first
    const guessed = files.filter(({ file, asksForBlanks }) => asksForBlanks && added.includes(file))
    const asks = await correctList(session, ifPossible(() => outlookOfFreshClone(root, guessed)) ?? [])
    if (!asks) return undefined
    const question = 'Add git hooks, so that a pull or a checkout updates the files too?'
    const hooks = couldAddGitHooks ? await chooseOne(session, question, ['yes', 'no']) : 'no'
    return hooks === undefined ? undefined : { picked, asks, gitHooks: hooks === 'yes' }
  } finally {
    session.close()
  }
}

async function chooseOne(
  session: PromptSession,
  message: string,
  choices: readonly string[],
): Promise<string | undefined> {
  let choice: string | undefined = ''
  while (choice !== undefined && !choices.includes(choice)) choice = await session.choose(message, choices, 0)
  return choice
}

/** Gives the new list of each file whose list has changed. */
async function correctList(
  session: PromptSession,
  files: readonly Outlook[],
): Promise<Map<string, string[]> | undefined> {
  const known = new Set(files.flatMap(({ names }) => names))
  if (known.size === 0) return new Map()
  const guess = [...new Set(files.flatMap(({ asked }) => asked))]
  const wordsIn = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean)
  const unknownIn = (text: string): string | undefined =>
    wordsIn(text)
      .map((word) => word.replace(/^[+-]/, ''))
      .find((name) => !known.has(name))
  session.print('A fresh clone will be asked for ', ['bold', guess.join(', ') || 'nothing'], '.')
  for (;;) {
    const typed = await session.text('Press Enter to agree, or type +NAME to add a key and -NAME to drop one', false, {
      accepts: (text) => unknownIn(text) === undefined,
    })
    if (typed === undefined) return undefined
    const unknown = unknownIn(typed)
    if (unknown === undefined) return corrected(files, wordsIn(typed))
    session.print(['red', `No example has ${unknown}.${didYouMean(unknown, known)}`])
  }
}

function corrected(files: readonly Outlook[], words: readonly string[]): Map<string, string[]> {
  return new Map(
    files.flatMap(({ file, names, asked }) => {
      const isWanted = (name: string): boolean =>
        asked.includes(name) || words.includes(name) || words.includes(`+${name}`)
      const list = names.filter((name) => isWanted(name) && !words.includes(`-${name}`))
      return list.length === asked.length && list.every((name) => asked.includes(name)) ? [] : [[file, list] as const]
    }),
  )
}
