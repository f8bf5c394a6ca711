// Looks at every value in turn, so that one problem does not hide the next.

import { plainData } from '../formats/json/data'
import { nodeAt } from '../formats/tree'
import { attempt, catching, ParamsError, throwIfAny } from '../system/errors'
import { copyOf } from './data'
import { childrenOf, isEnvName, type MergedTree, type Position, topPositions } from './merged-tree'
import { isTooLarge, type Resolved, resolvedList, tooLargeTogether } from './resolved'
import type { Resolver } from './resolver'

export function unresolvedValues(resolver: Resolver, tree: MergedTree): { name: string; error: ParamsError }[] {
  const problems = new Map<string, { name: string; error: ParamsError }>()
  const fails = (position: Position): boolean => {
    const error = attempt(() => [resolver.keyOf(position), resolver.resolve(position)])
    if (!(error instanceof ParamsError)) return false
    const isExplained = error.code !== 'LIMIT' && childrenOf(position).map(fails).includes(true)
    if (!isExplained) problems.set(error.message, { name: position.path.join('.'), error })
    return true
  }
  for (const entry of tree.root.entries.values()) {
    const cannotFail = tree.isPlain(entry.key, entry.value) || tree.isValidVariable(entry.key) || isEnvName(entry.key)
    if (!cannotFail) fails({ tree, path: [entry.key], node: entry.value })
  }
  for (const { path, annotations } of tree.schema.annotated.values()) {
    if (!annotations.required || nodeAt(tree.root, path)) continue
    const name = path.join('.')
    const cause = `"${name}" is required and has no value.`
    const error = new ParamsError('MISSING_VALUE', [cause, 'Run "params build".'], tree.schema.placeOf(path))
    problems.set(name, { name, error })
  }
  return [...problems.values()]
}

/** Throws one error that lists every problem. */
export function resolvedParameters(resolver: Resolver): unknown {
  const tree = resolver.merged.parameters
  throwIfAny(unresolvedValues(resolver, tree).map(({ error }) => error))
  const resolved: Resolved[] = []
  const pairs = topPositions(tree).map((position) => {
    const [written = ''] = position.path
    if (tree.isPlain(written, position.node)) return { key: written, data: () => plainData(position.node) }
    const [key, value] = [resolver.keyOf(position), resolver.resolve(position)]
    resolved.push(value)
    return { key: typeof key === 'string' ? key : String(key.value), data: () => copyOf(value.value) }
  })
  if (isTooLarge(resolvedList(resolved))) throw tooLargeTogether()
  return Object.fromEntries(pairs.map(({ key, data }) => [key, data()]))
}

/** With each secret masked, and an error's code in place of a value that fails. */
export function maskedParameters(resolver: Resolver): unknown {
  const total = { nodes: 0, characters: 0, height: 0 }
  const shownAt = (position: Position): unknown => {
    const { nodes, characters, shown } = resolver.resolve(position)
    total.nodes += nodes
    total.characters += characters
    return isTooLarge(total) ? '<LIMIT>' : copyOf(shown())
  }
  const shownOrCode = (position: Position): unknown =>
    catching(
      () => shownAt(position),
      ({ code }) => `<${code}>`,
    )
  return Object.fromEntries(topPositions(resolver.merged.parameters).map((each) => [each.path[0], shownOrCode(each)]))
}
