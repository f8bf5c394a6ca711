// What `init` asks a maintainer at a terminal.

import { didYouMean } from '../../findings/suggest'
import type { InitRequest } from '../../init/adoptions'
import { type Outlook, outlookOfFreshClone } from '../../init/outlook'
import type { InitPlan } from '../../init/plan'
import { ifPossible } from '../../system/errors'
import { cancel } from '../command'
import { askUntilValid, type PromptSession, withSession } from './session'

export type InitAnswers = Pick<InitRequest, 'picked' | 'asks' | 'gitHooks'>

/** `planWith` plans with the answers so far. Empty where nobody can be asked. */
export async function askMaintainer(root: string, planWith: (answers: InitAnswers) => InitPlan): Promise<InitAnswers> {
  const first = planWith({})
  if (first.added.length === 0) return {}
  const answers = await withSession(async (session) => {
    const picked = new Map<string, string>()
    for (const { local, examples } of first.unsettled)
      picked.set(local, await chooseOne(session, `Build ${local} from`, examples))
    const { files, added, couldAddGitHooks } = picked.size > 0 ? planWith({ picked }) : first
    const guessed = files.filter(({ file, asksForBlanks }) => asksForBlanks && added.includes(file))
    const asks = await correctList(session, ifPossible(() => outlookOfFreshClone(root, guessed)) ?? [])
    const question = 'Add git hooks, so that a pull or a checkout updates the files too?'
    const gitHooks = couldAddGitHooks && (await chooseOne(session, question, ['yes', 'no'])) === 'yes'
    return { picked, asks, gitHooks }
  })
  return answers ?? {}
}

async function chooseOne(session: PromptSession, message: string, choices: readonly string[]): Promise<string> {
  const choice = (await session.choose(message, choices, 0)) ?? cancel()
  return choices.includes(choice) ? choice : chooseOne(session, message, choices)
}

/** Gives the new list of each file whose list has changed. */
async function correctList(session: PromptSession, files: readonly Outlook[]): Promise<Map<string, string[]>> {
  const known = new Set(files.flatMap(({ names }) => names))
  if (known.size === 0) return new Map()
  const guess = [...new Set(files.flatMap(({ asked }) => asked))]
  const wordsIn = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean)
  const problemOf = (text: string): string | undefined => {
    const names = wordsIn(text).map((word) => word.replace(/^[+-]/, ''))
    const unknown = names.find((name) => !known.has(name))
    return unknown === undefined ? undefined : `No example has ${unknown}.${didYouMean(unknown, known)}`
  }
  session.print('A fresh clone will be asked for ', ['bold', guess.join(', ') || 'nothing'], '.')
  const question = 'Press Enter to agree, or type +NAME to add a key and -NAME to drop one'
  const words = wordsIn(await askUntilValid(session, question, false, problemOf))
  return new Map(
    files.flatMap(({ file, names, asked }) => {
      const isWanted = (name: string): boolean =>
        asked.includes(name) || words.includes(name) || words.includes(`+${name}`)
      const list = names.filter((name) => isWanted(name) && !words.includes(`-${name}`))
      return list.length === asked.length && list.every((name) => asked.includes(name)) ? [] : [[file, list] as const]
    }),
  )
}
