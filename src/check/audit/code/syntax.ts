// Small questions about the parser's tree.

/** A node of that tree. The parser's own types are a further package, and only a few kinds matter here. */
export interface Syntax {
  type: string
  /** In the whole file, also for a script inside a page. */
  start: number
  end: number
  parent?: Syntax | undefined
  [member: string]: unknown
}

const WRAPPERS = new Set([
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TypeCastExpression',
  'AwaitExpression',
])

export const child = (node: Syntax | undefined, member: string): Syntax | undefined =>
  (node?.[member] ?? undefined) as Syntax | undefined

export const children = (node: Syntax | undefined, member: string): Syntax[] =>
  ((node?.[member] ?? []) as Syntax[]).filter(Boolean)

export const isMember = (node: Syntax | undefined): boolean => node?.type.endsWith('MemberExpression') === true

export const isCall = (node: Syntax | undefined): boolean =>
  node?.type.endsWith('CallExpression') === true || node?.type === 'NewExpression'

export const isFunction = (node: Syntax | undefined): boolean => node?.params !== undefined && node.body !== undefined

export const isClass = (node: Syntax | undefined): boolean => /^Class(?:Declaration|Expression)$/.test(node?.type ?? '')

/** Without casts and `await`. */
export function unwrapped(node: Syntax | undefined): Syntax | undefined {
  return node && WRAPPERS.has(node.type) ? unwrapped(child(node, 'expression') ?? child(node, 'argument')) : node
}

/** With the casts around it. */
export function withWrappers(node: Syntax): Syntax {
  return node.parent && WRAPPERS.has(node.parent.type) ? withWrappers(node.parent) : node
}

export function enclosing(node: Syntax, fits: (outer: Syntax) => boolean): Syntax | undefined {
  let outer = node.parent
  while (outer && !fits(outer)) outer = outer.parent
  return outer
}

export function literal(node: Syntax | undefined): string | undefined {
  const inner = unwrapped(node)
  if (inner?.type === 'StringLiteral') return inner.value as string
  const [only, more] = inner?.type === 'TemplateLiteral' ? children(inner, 'quasis') : []
  return only && !more ? (only.value as { cooked: string }).cooked : undefined
}

/** Of `a.b`, `a['b']` or `{ b: … }`. */
export function keyOf(
  node: Syntax | undefined,
  member: 'property' | 'key' | 'imported' | 'exported' | 'local' | 'id',
): string | undefined {
  const key = child(node, member)
  return !node?.computed && key?.type === 'Identifier' ? (key.name as string) : literal(key)
}

/** The value of one property of an object literal. */
export function propertyOf(object: Syntax | undefined, name: string): Syntax | undefined {
  const property = children(unwrapped(object), 'properties').find((each) => keyOf(each, 'key') === name)
  return child(property, 'value') ?? property
}

/** Gives each node its parent too. Without recursion, since generated code nests deeply. */
export function nodesOf(tree: Syntax): Syntax[] {
  const nodes = [tree]
  for (const node of nodes) {
    const add = (value: unknown): void => {
      const inner = value as Syntax | null
      if (typeof inner?.type !== 'string') return
      inner.parent = node
      nodes.push(inner)
    }
    for (const member in node) {
      const value = node[member]
      if (typeof value !== 'object' || member === 'loc' || member === 'extra' || member === 'parent') continue
      if (Array.isArray(value)) value.forEach(add)
      else add(value)
    }
  }
  return nodes
}
