import type { SetEdit } from '../formats/editing/edit-tree'
import { formatOf } from '../formats/registry'
import { type Document, entryOf, listOf, mappingOf, type Node, type Path, scalarOf, textOf } from '../formats/tree'
import { isGenerated, withGenerated } from '../schema/generated'
import { randomHex } from '../system/node'

/** Returns a function that gives the edits which replace each `%generate(secret)%` in a value of the document. */
export function secretFiller(document: Document): (value: Node, path: Path) => SetEdit[] {
  // By node, so that aliases of one placeholder share its secret.
  const secrets = new Map<Node, Node>()
  const filled = (node: Node): Node => {
    if (!holdsPlaceholder(node)) return node
    if (node.kind === 'list') return listOf(node.items.map(filled))
    if (node.kind === 'map')
      return mappingOf(Array.from(node.entries, ([key, { value }]) => entryOf(key, filled(value))))
    const secret = secrets.get(node) ?? scalarOf(withGenerated(textOf(node), randomHex))
    secrets.set(node, secret)
    return secret
  }
  const find = (value: Node, path: Path): SetEdit[] => {
    if (value.kind === 'map') return [...value.entries].flatMap(([key, entry]) => find(entry.value, [...path, key]))
    if (!holdsPlaceholder(value)) return []
    // Where the format can, the text is changed as it is written, so that a `${reference}` beside the placeholder stays one.
    const source = formatOf(document).rewritten?.(document, value, (text) => withGenerated(text, randomHex))
    return [{ kind: 'set', path, value: source?.entry.value ?? filled(value), source }]
  }
  return find
}

function holdsPlaceholder(node: Node): boolean {
  if (node.kind === 'scalar') return isGenerated(node)
  return (node.kind === 'list' ? node.items : Array.from(node.entries.values(), ({ value }) => value)).some(
    holdsPlaceholder,
  )
}
