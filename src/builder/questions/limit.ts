import type { OpenQuestion } from './select'

/** Past this, people stop reading. The blanks that are left are named at the end of the build. */
export const MAX_QUESTIONS = 10

/** Of a whole run's questions, those that are put: all that were asked for, and the most urgent blanks. */
export function questionsToPut(questions: readonly OpenQuestion[]): Set<OpenQuestion> {
  const fixed = questions.filter(({ mayWait }) => !mayWait)
  const blanks = questions
    .filter(({ mayWait }) => mayWait)
    .sort((a, b) => (b.blank?.urgency ?? 0) - (a.blank?.urgency ?? 0))
  return new Set([...fixed, ...blanks.slice(0, Math.max(0, MAX_QUESTIONS - fixed.length))])
}
