// Looks at every value in turn, so that one problem does not hide the next.
import { nodeAt } from '../formats/tree'
import { ParamsError } from '../system/errors'
import type { Resolver } from './resolver'
import type { Space } from './space'
import { childrenOf, type Spot } from './space'
import { isEnvName } from './template'

/** The parameters themselves: an `env(NAME)` key is only a variable's default. */
export function topSpots(space: Space): Spot[] {
  return childrenOf({ space, path: [], node: space.root }).filter(({ path }) => !isEnvName(path[0] ?? ''))
}

export function attempt<T>(work: () => T): T | ParamsError {
  try {
    return work()
  } catch (error) {
    if (error instanceof ParamsError) return error
    throw error
  }
}

export function problemsIn(resolver: Resolver, space: Space): { name: string; error: ParamsError }[] {
  const problems = new Map<string, { name: string; error: ParamsError }>()
  const visit = (spot: Spot): boolean => {
    const outcome = attempt(() => [resolver.keyOf(spot), resolver.resolve(spot)])
    if (!(outcome instanceof ParamsError)) return false
    const explained = outcome.code !== 'LIMIT' && childrenOf(spot).map(visit).includes(true)
    if (!explained) problems.set(outcome.message, { name: spot.path.join('.'), error: outcome })
    return true
  }
  for (const entry of space.root.entries.values()) {
    if (!space.isPlain(entry) && !isEnvName(entry.key)) visit({ space, path: [entry.key], node: entry.value })
  }
  for (const { path, annotations } of space.schema.annotated.values()) {
    if (!annotations.required || nodeAt(space.root, path)) continue
    const name = path.join('.')
    problems.set(name, {
      name,
      error: new ParamsError(
        'MISSING_VALUE',
        `"${name}" is required and has no value. Run "params build".`,
        space.schema.placeOf(path),
      ),
    })
  }
  return [...problems.values()]
}
