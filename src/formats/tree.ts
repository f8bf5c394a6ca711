// What every format is read into. Offsets point into the document's text; they are -1 on a node that was made, not read.

/** How deep values, and chains of references, may nest. */
export const MAX_DEPTH = 100

export type Primitive = string | number | boolean | null
export type Node = Scalar | List | Mapping
export type Path = readonly string[]

interface NodeBase {
  start: number
  end: number
  tag?: string | undefined
}

export interface Scalar extends NodeBase {
  kind: 'scalar'
  value: Primitive
  /** The unquoted source text, which keeps `1.10` and `0777` as they were written. */
  spelling?: string | undefined
}

export interface List extends NodeBase {
  kind: 'list'
  items: Node[]
}

export interface Mapping extends NodeBase {
  kind: 'map'
  entries: Map<string, Entry>
  /** The entries as they stand in the text, where that differs: YAML's merge keys, a .env name given twice. */
  written?: Entry[] | undefined
}

export interface Entry {
  key: string
  /** For an alias, the node that it points to. */
  value: Node
  /** The end of whatever precedes the entry; its comment lies between that and `start`. */
  previousEnd: number
  start: number
  keyEnd: number
  valueStart: number
  end: number
}

export interface CommentStyle {
  /** What a new comment begins with. */
  marker: string
  lineStart: RegExp
  /** A comment that is indented further than the next key belongs to the key before it. */
  mayHang: boolean
}

export interface Document {
  /** Its name in the registry. */
  format: string
  commentStyle: CommentStyle
  file: string
  text: string
  root: Mapping
  /** Some node stands in several places, as through an alias. */
  sharesNodes?: boolean
}

/** An entry together with the text that its offsets point into. */
export interface Located {
  document: Document
  entry: Entry
}

export function scalarOf(value: Primitive, spelling?: string): Scalar {
  return { kind: 'scalar', value, spelling, start: -1, end: -1 }
}

export function listOf(items: Node[]): List {
  return { kind: 'list', items, start: -1, end: -1 }
}

export function entryOf(key: string, value: Node): Entry {
  return { key, value, previousEnd: -1, start: -1, keyEnd: -1, valueStart: -1, end: -1 }
}

export function mappingOf(entries: Iterable<Entry> = []): Mapping {
  return { kind: 'map', entries: new Map(Array.from(entries, (entry) => [entry.key, entry])), start: -1, end: -1 }
}

/** From what JSON.parse gives. */
export function nodeOf(data: unknown): Node {
  if (Array.isArray(data)) return listOf(data.map(nodeOf))
  if (typeof data !== 'object' || data === null) return scalarOf((data ?? null) as Primitive)
  return mappingOf(Object.entries(data).map(([key, value]) => entryOf(key, nodeOf(value))))
}

/** A single value as text; empty for null, a list or a map. */
export function textOf(node: Node | undefined): string {
  return node?.kind === 'scalar' ? String(node.value ?? '') : ''
}

export function childOf(node: Node | undefined, key: string): Entry | undefined {
  return node?.kind === 'map' ? node.entries.get(key) : undefined
}

export function entryAt(root: Node | undefined, path: Path): Entry | undefined {
  let entry: Entry | undefined
  let node = root
  for (const key of path) {
    entry = childOf(node, key)
    node = entry?.value
  }
  return entry
}

export function nodeAt(root: Node | undefined, path: Path): Node | undefined {
  return path.length === 0 ? root : entryAt(root, path)?.value
}

export function writtenEntries(map: Mapping): Entry[] {
  return map.written ?? [...map.entries.values()]
}

/** Null, `{}` or `[]`: a place where keys can be added without displacing anything. */
export function isVacant(node: Node): boolean {
  if (node.kind === 'scalar') return node.value === null
  return node.kind === 'list' ? node.items.length === 0 : node.entries.size === 0
}

/** The start of the path that holds a value where keys would have to go, if any does. */
export function valueInTheWay(root: Node, path: Path): Path | undefined {
  const holders = path.map((_, length) => path.slice(0, length))
  return holders.find((holder) => {
    const node = nodeAt(root, holder)
    return node !== undefined && node.kind !== 'map' && !isVacant(node)
  })
}

/** The scalars at those paths. They are known by identity, so that an alias of one is found too. */
export function scalarsWhere(root: Node, isWanted: (path: Path, node: Scalar) => boolean): Set<Node> {
  const found = new Set<Node>()
  const visit = (node: Node, path: Path): void => {
    if (node.kind === 'map') for (const [key, { value }] of node.entries) visit(value, [...path, key])
    else if (node.kind === 'list')
      for (const [index, item] of node.items.entries()) visit(item, [...path, String(index)])
    else if (isWanted(path, node)) found.add(node)
  }
  visit(root, [])
  return found
}

/** Compares meaning: spelling and the order of keys do not count. */
export function sameValue(a: Node, b: Node | undefined): boolean {
  if (a === b) return true
  if (!b || a.tag !== b.tag) return false
  if (a.kind === 'scalar') return b.kind === 'scalar' && (a.value === b.value || Object.is(a.value, b.value))
  if (a.kind === 'list') {
    return (
      b.kind === 'list' && a.items.length === b.items.length && a.items.every((item, i) => sameValue(item, b.items[i]))
    )
  }
  if (b.kind !== 'map' || a.entries.size !== b.entries.size) return false
  for (const [key, entry] of a.entries) if (!sameValue(entry.value, b.entries.get(key)?.value)) return false
  return true
}

/** A path as a key for Map and Set. */
export function pathId(path: Path): string {
  return JSON.stringify(path)
}

export function startsWithPath(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((key, index) => key === path[index])
}

/** A key with its value. */
export interface Parameter {
  path: Path
  value: Node
}

/** The values in a map, however deep. A list or an empty map is one value. */
export function leavesOf({ path, value }: Parameter): Parameter[] {
  if (value.kind !== 'map' || value.entries.size === 0) return [{ path, value }]
  return [...value.entries].flatMap(([key, entry]) => leavesOf({ path: [...path, key], value: entry.value }))
}
