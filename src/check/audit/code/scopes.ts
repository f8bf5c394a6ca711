// Where each name of a file is declared. A name holds in its whole function, whatever block it stands in.

import {
  child,
  children,
  enclosing,
  isCall,
  isFunction,
  isMember,
  keyOf,
  literal,
  type Syntax,
  unwrapped,
} from './syntax'

export interface Declaration {
  id: Syntax
  /** The import, declarator, assignment, function or class; for a parameter, the parameter as it is written. */
  source: Syntax
  /** The properties that lead to the name, if it is taken out of an object. */
  keys: (string | undefined)[]
  /** For a parameter. */
  of?: { function: Syntax; index: number } | undefined
  scope: Syntax | undefined
}

export class Declarations {
  private readonly byName = new Map<string, Declaration[]>()

  constructor(nodes: readonly Syntax[]) {
    for (const node of nodes) {
      const { type } = node
      if (type === 'VariableDeclarator' || /^(?:Function|Class|TSEnum)Declaration$/.test(type))
        this.add(child(node, 'id'), { source: node, keys: [], scope: enclosing(node, isFunction) })
      else if (type.startsWith('Import') && type.endsWith('Specifier'))
        this.add(child(node, 'local'), { source: node, keys: [], scope: undefined })
      if (isFunction(node))
        for (const [index, source] of children(node, 'params').entries())
          this.add(source, { source, keys: [], of: { function: node, index }, scope: node })
    }
    // As in `let env` and a later `env = process.env`.
    for (const node of nodes) {
      const declared = node.type === 'AssignmentExpression' ? this.of(child(node, 'left')) : undefined
      if (declared?.source.type === 'VariableDeclarator' && !declared.source.init) declared.source = node
    }
  }

  /** The innermost one that an identifier sees. */
  of(node: Syntax | undefined): Declaration | undefined {
    if (node?.type !== 'Identifier') return undefined
    const isSeen = ({ scope }: Declaration): boolean => !scope || (node.start >= scope.start && node.start < scope.end)
    const seen = this.byName.get(node.name as string)?.filter(isSeen) ?? []
    // Of two in one function, as in two loops, the last one above it.
    const rank = ({ scope, id }: Declaration): number =>
      (scope?.start ?? -1) * 2 ** 25 + (id.start <= node.start ? id.start : -1)
    return seen.sort((a, b) => rank(b) - rank(a))[0]
  }

  /** The expression, function or class that an identifier stands for; any other node stands for itself. */
  valueOf(wrapped: Syntax | undefined, depth = 0): Syntax | undefined {
    const node = unwrapped(wrapped)
    const declared = depth < 5 ? this.of(node) : undefined
    if (!declared || declared.of || declared.keys.length > 0 || declared.source.type.startsWith('Import')) return node
    const { source } = declared
    return source.type.endsWith('Declaration') ? source : (this.valueOf(initialValueOf(source), depth + 1) ?? node)
  }

  /** Where a name, or a member of one, is imported or required from. The whole module has the name `*`. */
  importOf(wrapped: Syntax | undefined): { module: string; name: string } | undefined {
    const node = unwrapped(wrapped)
    const { source, keys = [] } = this.of(node) ?? {}
    const whole = isMember(node) ? this.importOf(child(node, 'object')) : undefined
    if (whole)
      return /^(?:\*|default)$/.test(whole.name) ? { ...whole, name: keyOf(node, 'property') ?? '' } : undefined
    const module = source?.type.startsWith('Import')
      ? literal(child(source.parent, 'source'))
      : requiredModule(source ? initialValueOf(source) : node)
    const imported = source?.type === 'ImportDefaultSpecifier' ? 'default' : keyOf(source, 'imported')
    return module === undefined ? undefined : { module, name: imported ?? keys[0] ?? '*' }
  }

  /** The module alone; empty for what is not imported. */
  moduleOf(node: Syntax | undefined): string {
    return this.importOf(node)?.module ?? ''
  }

  private add(pattern: Syntax | undefined, where: Omit<Declaration, 'id'>): void {
    const under = (key: string | undefined): typeof where => ({ ...where, keys: [...where.keys, key] })
    if (pattern?.type === 'Identifier') {
      const name = pattern.name as string
      const all = this.byName.get(name) ?? []
      all.push({ ...where, id: pattern })
      this.byName.set(name, all)
    } else if (pattern?.type === 'ObjectPattern')
      for (const property of children(pattern, 'properties'))
        this.add(child(property, 'value') ?? child(property, 'argument'), under(keyOf(property, 'key')))
    else if (pattern?.type === 'ArrayPattern')
      for (const element of children(pattern, 'elements')) this.add(element, under(undefined))
    else if (pattern)
      this.add(child(pattern, 'left') ?? child(pattern, 'parameter') ?? child(pattern, 'argument'), where)
  }
}

/** Of a declarator, an assignment or a parameter with a default. */
export const initialValueOf = (source: Syntax): Syntax | undefined => child(source, 'init') ?? child(source, 'right')

export function requiredModule(wrapped: Syntax | undefined): string | undefined {
  const node = unwrapped(wrapped)
  const callee = isCall(node) ? child(node, 'callee') : undefined
  return callee?.name === 'require' || callee?.type === 'Import' ? literal(children(node, 'arguments')[0]) : undefined
}
