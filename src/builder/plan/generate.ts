import { entryOf, listOf, mappingOf, type Node, type Path, scalarOf } from '../../formats/tree'
import { isPlaceholder, PLACEHOLDER } from '../../schema/annotations'
import type { Parameter } from './compare'

const DEFAULT_BYTES = 16

/** Returns a function that finds each `%generate(secret)%` in a default, and gives what replaces it. */
export function secretFiller(randomHex: (bytes: number) => string): (value: Node, path: Path) => Parameter[] {
  // By node, so that aliases of one placeholder share its secret.
  const secrets = new Map<Node, Node>()
  const filled = (node: Node): Node => {
    if (!holdsPlaceholder(node)) return node
    if (node.kind === 'list') return listOf(node.items.map(filled))
    if (node.kind === 'map')
      return mappingOf(Array.from(node.entries, ([key, { value }]) => entryOf(key, filled(value))))
    const secret =
      secrets.get(node) ?? scalarOf(randomHex(Number(PLACEHOLDER.exec(String(node.value))?.[1] ?? DEFAULT_BYTES)))
    secrets.set(node, secret)
    return secret
  }
  const find = (value: Node, path: Path): Parameter[] => {
    if (value.kind === 'map') return [...value.entries].flatMap(([key, entry]) => find(entry.value, [...path, key]))
    return holdsPlaceholder(value) ? [{ path, value: filled(value) }] : []
  }
  return find
}

function holdsPlaceholder(node: Node): boolean {
  if (node.kind === 'scalar') return isPlaceholder(node)
  return (node.kind === 'list' ? node.items : Array.from(node.entries.values(), ({ value }) => value)).some(
    holdsPlaceholder,
  )
}
