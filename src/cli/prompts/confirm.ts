import type { PromptSession } from './session'

/** Asks one question and closes the session. Undefined when the person cancels. */
export async function confirm(session: PromptSession, question: string): Promise<boolean | undefined> {
  const answer = await session.text(`${question} (y/N)`, false).finally(session.close)
  return answer === undefined ? undefined : /^y(?:es)?$/i.test(answer.trim())
}
