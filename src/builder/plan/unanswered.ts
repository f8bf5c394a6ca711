// What becomes of the keys of an example for which nobody gave a value, and whose default is none.

import { findingAt, someOf } from '../../findings/finding'
import { PathMap } from '../../formats/path-map'
import { type Parameter, type Path, textOf } from '../../formats/tree'
import { MUST_FILL } from '../../guesses/must-fill/score'
import type { SecretForm } from '../../guesses/self-made-secrets'
import { nameOf } from '../../project/names'
import { type Gaps, requiredParts } from './gaps'
import type { PlanInput } from './input'
import type { Step } from './step'

/** In dev and test, the secrets that the app can choose itself need nobody. */
export function secretsToMakeUp(input: PlanInput, gaps: Gaps): PathMap<SecretForm> {
  const { settings, liveEnvironment, strict, blanks, answers, isCancelled } = input
  const makesUp = settings.remembersBlanks && liveEnvironment === undefined && !strict && !isCancelled
  return new PathMap(
    (makesUp ? gaps.open : []).flatMap(({ path }) => {
      const { form, score = 0 } = blanks.get(path) ?? {}
      return form && score >= MUST_FILL && !answers?.has(path) && !gaps.settled.has(path) ? [[path, form] as const] : []
    }),
  )
}

/** The `@required` keys that an install leaves missing, so that the next one with a terminal asks for them. */
export function requiredKeysLeft(input: PlanInput, gaps: Gaps): Path[] {
  const { leavesRequiredKeys, strict, dist, answers } = input
  if (!leavesRequiredKeys || strict) return []
  const isOpen = ({ path }: Parameter): boolean => !gaps.settled.has(path) && !answers?.has(path)
  return gaps.open.filter((gap) => requiredParts(dist.schema, gap).some(isOpen)).map(({ path }) => path)
}

export function reportRequiredKeysLeft({ settings, isCancelled }: PlanInput, paths: readonly Path[]): Step {
  if (paths.length === 0 || isCancelled) return {}
  const names = paths.map((path) => nameOf(settings, path))
  const cause = `${someOf(names)} ${names.length === 1 ? 'is required, and has' : 'are required, and have'} no value yet.`
  const subject = { file: settings.file, name: names[0] }
  return { findings: [findingAt(subject, 'VALUE_STILL_MISSING', cause, 'Run "params build" at a terminal.')] }
}

/** The new keys that an existing .env file gets as comments, since an empty variable is not the same as an unset one. */
export function emptyKeysAsComments({ settings, dist, local, answers }: PlanInput, gaps: Gaps): Path[] {
  if (!settings.commentsOutEmptyKeys || !local) return []
  return [...gaps.open, ...gaps.supplied]
    .filter(({ path, value }) => textOf(value) === '' && !dist.schema.at(path).required)
    .filter(({ path }) => (answers?.get(path) ?? 'default') === 'default')
    .map(({ path }) => path)
}
