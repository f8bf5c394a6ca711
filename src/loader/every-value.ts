// Looks at every value in turn, so that one problem does not hide the next.

import { nodeAt } from '../formats/tree'
import { attempt, ParamsError } from '../system/errors'
import type { MergedTree } from './merged-tree'
import { childrenOf, type Position } from './merged-tree'
import type { Resolver } from './resolver'
import { isEnvName } from './template'

/** The parameters themselves: an `env(NAME)` key is only a variable's default. */
export function topPositions(tree: MergedTree): Position[] {
  return childrenOf({ tree, path: [], node: tree.root }).filter(({ path }) => !isEnvName(path[0] ?? ''))
}

export function unresolvedValues(resolver: Resolver, tree: MergedTree): { name: string; error: ParamsError }[] {
  const problems = new Map<string, { name: string; error: ParamsError }>()
  const visit = (position: Position): boolean => {
    const outcome = attempt(() => [resolver.keyOf(position), resolver.resolve(position)])
    if (!(outcome instanceof ParamsError)) return false
    const explained = outcome.code !== 'LIMIT' && childrenOf(position).map(visit).includes(true)
    if (!explained) problems.set(outcome.message, { name: position.path.join('.'), error: outcome })
    return true
  }
  for (const entry of tree.root.entries.values()) {
    const cannotFail = tree.isPlain(entry) || tree.isSoundVariable(entry.key) || isEnvName(entry.key)
    if (!cannotFail) visit({ tree, path: [entry.key], node: entry.value })
  }
  for (const { path, annotations } of tree.schema.annotated.values()) {
    if (!annotations.required || nodeAt(tree.root, path)) continue
    const name = path.join('.')
    problems.set(name, {
      name,
      error: new ParamsError(
        'MISSING_VALUE',
        [`"${name}" is required and has no value.`, 'Run "params build".'],
        tree.schema.placeOf(path),
      ),
    })
  }
  return [...problems.values()]
}
