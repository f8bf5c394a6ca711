// Pure: the variables and parameters that a file's code reads. Bindings go by name, and only a function's parameter hides one.
import type { Script, Syntax } from './scripts'

export interface Read {
  kind: 'variable' | 'parameter'
  name: string
  offset: number
  inImportMeta?: boolean
  /** For `get()` on something imported: it counts only if that turns out to be what `load()` gave. */
  through?: { module: string; exported: string } | undefined
}

export interface FileReads {
  reads: Read[]
  /** The names under which it exports what `load()` gave. */
  exported: string[]
}

type Meaning =
  | 'process'
  | 'env'
  | 'import.meta'
  | 'import.meta.env'
  | 'library'
  | 'load'
  | 'parameters'
  | NonNullable<Read['through']>

const WRAPPERS = new Set([
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TypeCastExpression',
  'AwaitExpression',
])
const MODULES: Record<string, Meaning> = {
  process: 'process',
  'node:process': 'process',
  bun: 'process',
  'parameter-handler': 'library',
}
const GLOBAL = /^(?:globalThis|global|window|self)$/
const VARIABLE_NAME = /^[A-Za-z_][\w.-]*$/

const child = (node: Syntax | undefined, member: string): Syntax | undefined =>
  (node?.[member] ?? undefined) as Syntax | undefined
const children = (node: Syntax | undefined, member: string): Syntax[] => (node?.[member] ?? []) as Syntax[]
const isMember = (node: Syntax | undefined): boolean => node?.type.endsWith('MemberExpression') === true
const isCall = (node: Syntax | undefined): boolean => node?.type.endsWith('CallExpression') === true

function unwrapped(node: Syntax | undefined): Syntax | undefined {
  return node && WRAPPERS.has(node.type) ? unwrapped(child(node, 'expression') ?? child(node, 'argument')) : node
}

function literal(node: Syntax | undefined): string | undefined {
  const inner = unwrapped(node)
  if (inner?.type === 'StringLiteral') return inner.value as string
  const [only, more] = inner?.type === 'TemplateLiteral' ? children(inner, 'quasis') : []
  return only && !more ? (only.value as { cooked: string }).cooked : undefined
}

/** Of `a.b`, `a['b']` or `{ b: … }`. */
function keyOf(node: Syntax, member: 'property' | 'key' | 'imported' | 'exported'): string | undefined {
  const key = child(node, member)
  return !node.computed && key?.type === 'Identifier' ? (key.name as string) : literal(key)
}

/** Without recursion, since generated code nests deeply. */
function nodesOf(tree: Syntax): Syntax[] {
  const nodes = [tree]
  const add = (value: unknown): void => {
    if (typeof (value as Syntax | null)?.type === 'string') nodes.push(value as Syntax)
  }
  for (const node of nodes)
    for (const member in node) {
      if (member === 'loc' || member === 'extra') continue
      const value = node[member]
      if (Array.isArray(value)) value.forEach(add)
      else add(value)
    }
  return nodes
}

/** A test that sets a variable and reads it back wants no setting. */
export function readsIn(scripts: readonly Script[], isTest = false): FileReads {
  const reader = new Reader()
  const trees = scripts.map(({ tree, offset }) => ({ nodes: nodesOf(tree), offset }))
  for (const { nodes, offset } of trees) for (const node of nodes) reader.declare(node, offset)
  for (const { nodes, offset } of trees) for (const node of nodes) reader.use(node, offset)
  const reads = reader.reads.filter(({ kind, name }) => !(isTest && kind === 'variable' && reader.assigned.has(name)))
  return { reads: reads.sort((a, b) => a.offset - b.offset), exported: reader.exported }
}

class Reader {
  readonly reads: Read[] = []
  readonly exported: string[] = []
  private readonly bindings = new Map<string, Meaning>([
    ['process', 'process'],
    ['Bun', 'process'],
  ])
  /** Where a function's parameter hides a binding. */
  private readonly shadows = new Map<string, [start: number, end: number][]>()
  /** The variables that the file sets itself. */
  readonly assigned = new Set<string | undefined>()
  private readonly written = new Set<Syntax | undefined>()

  declare(node: Syntax, offset: number): void {
    const { type, operator } = node
    for (const { name } of children(node, 'params'))
      if (typeof name === 'string' && /env/i.test(name))
        this.shadows.set(name, [...(this.shadows.get(name) ?? []), [node.start, node.end as number]])
    if (isCall(node) && child(child(node, 'callee'), 'property')?.name === 'stubEnv')
      this.assigned.add(literal(children(node, 'arguments')[0]))
    if (type === 'ImportDeclaration') this.declareImport(node, offset)
    else if (type === 'VariableDeclarator') this.bind(child(node, 'id'), this.meaningOf(child(node, 'init')), offset)
    else if (type === 'AssignmentPattern' || (type === 'AssignmentExpression' && operator === '=')) {
      this.bind(child(node, 'left'), this.meaningOf(child(node, 'right')), offset)
      this.written.add(unwrapped(child(node, 'left')))
    } else if (type === 'UnaryExpression' && operator === 'delete') this.written.add(unwrapped(child(node, 'argument')))
  }

  use(node: Syntax, offset: number): void {
    if (isCall(node)) this.useCall(node, offset)
    else if (isMember(node) && this.written.has(node)) this.assigned.add(keyOf(node, 'property'))
    else if (isMember(node)) this.useVariable(child(node, 'object'), keyOf(node, 'property'), offset + node.start)
    else if (node.operator === 'in')
      this.useVariable(child(node, 'right'), literal(child(node, 'left')), offset + node.start)
    else
      this.exported.push(
        ...exportsOf(node).flatMap(([name, value]) => (name && this.meaningOf(value) === 'parameters' ? name : [])),
      )
  }

  private useVariable(holder: Syntax | undefined, name: string | undefined, offset: number): void {
    // Another `env` in the same file may be something else.
    const isSure = isMember(unwrapped(holder)) || name === name?.toUpperCase()
    if (name !== undefined && isSure) this.noteVariable(this.meaningOf(holder), name, offset)
  }

  private noteVariable(holder: Meaning | undefined, name: string, offset: number): void {
    if ((holder === 'env' || holder === 'import.meta.env') && VARIABLE_NAME.test(name) && !(name in Object.prototype))
      this.reads.push({ kind: 'variable', name, offset, inImportMeta: holder !== 'env' })
  }

  private useCall(call: Syntax, offset: number): void {
    const callee = unwrapped(child(call, 'callee'))
    const name =
      callee && isMember(callee) && keyOf(callee, 'property') === 'get'
        ? literal(children(call, 'arguments')[0])
        : undefined
    const holder = name === undefined ? undefined : this.meaningOf(child(callee, 'object'))
    if (name === undefined || (holder !== 'parameters' && typeof holder !== 'object')) return
    const at = offset + (child(callee, 'property')?.start ?? 0)
    this.reads.push({ kind: 'parameter', name, offset: at, through: holder === 'parameters' ? undefined : holder })
  }

  private declareImport(node: Syntax, offset: number): void {
    const module = literal(child(node, 'source')) ?? ''
    for (const specifier of children(node, 'specifiers')) {
      const imported = specifier.type === 'ImportSpecifier' ? keyOf(specifier, 'imported') : undefined
      // SvelteKit hands the variables over as modules.
      if (imported && module.startsWith('$env/static/'))
        this.reads.push({ kind: 'variable', name: imported, offset: offset + specifier.start })
      else
        this.bind(
          child(specifier, 'local'),
          imported ? memberOf(moduleCalled(module), imported) : moduleCalled(module),
          offset,
        )
    }
  }

  private bind(target: Syntax | undefined, meaning: Meaning | undefined, offset: number): void {
    if (!meaning) return
    if (target?.type === 'Identifier') this.bindings.set(target.name as string, meaning)
    else if (target?.type === 'AssignmentPattern') this.bind(child(target, 'left'), meaning, offset)
    for (const property of target?.type === 'ObjectPattern' ? children(target, 'properties') : []) {
      const name = keyOf(property, 'key')
      if (name === undefined) continue
      this.bind(child(property, 'value'), memberOf(meaning, name), offset)
      this.noteVariable(meaning, name, offset + property.start)
    }
  }

  private meaningOf(wrapped: Syntax | undefined, depth = 0): Meaning | undefined {
    const node = unwrapped(wrapped)
    if (!node || depth > 5) return undefined
    if (node.type === 'Identifier') {
      const isHidden = this.shadows
        .get(node.name as string)
        ?.some(([start, end]) => node.start > start && node.start < end)
      return isHidden ? undefined : this.bindings.get(node.name as string)
    }
    if (node.type === 'MetaProperty') return 'import.meta'
    if (isMember(node)) {
      const [holder, key = ''] = [unwrapped(child(node, 'object')), keyOf(node, 'property')]
      return key === 'process' && GLOBAL.test(String(holder?.name))
        ? 'process'
        : memberOf(this.meaningOf(holder, depth + 1), key)
    }
    const callee = isCall(node) ? child(node, 'callee') : undefined
    if (callee?.name === 'require' || callee?.type === 'Import')
      return moduleCalled(literal(children(node, 'arguments')[0]) ?? '')
    return this.meaningOf(callee, depth + 1) === 'load' ? 'parameters' : undefined
  }
}

function moduleCalled(module: string): Meaning {
  if (module.startsWith('$env/dynamic/')) return 'process'
  return (Object.hasOwn(MODULES, module) && MODULES[module]) || { module, exported: 'default' }
}

function memberOf(holder: Meaning | undefined, key: string): Meaning | undefined {
  if (typeof holder === 'object') return holder.exported === 'default' ? { ...holder, exported: key } : undefined
  if (key === 'env') return holder === 'process' ? 'env' : holder === 'import.meta' ? 'import.meta.env' : undefined
  return holder === 'library' && key === 'load' ? 'load' : undefined
}

/** Each name that a node exports, with its value. */
function exportsOf(node: Syntax): [name: string | undefined, value: Syntax | undefined][] {
  if (node.type === 'ExportDefaultDeclaration') return [['default', child(node, 'declaration')]]
  if (node.type === 'ExportSpecifier') return [[keyOf(node, 'exported'), child(node, 'local')]]
  if (node.type === 'ExportNamedDeclaration')
    return children(child(node, 'declaration'), 'declarations').map((each) => [
      child(each, 'id')?.name as string,
      child(each, 'init'),
    ])
  const [left, right] = node.type === 'AssignmentExpression' ? [child(node, 'left'), child(node, 'right')] : []
  const isExports = (each: Syntax | undefined): boolean =>
    each?.name === 'exports' || (!!each && isMember(each) && keyOf(each, 'property') === 'exports')
  if (left && isMember(left) && isExports(child(left, 'object'))) return [[keyOf(left, 'property'), right]]
  if (!isExports(left)) return []
  return [
    ['default', right],
    ...children(right, 'properties').map((each): [string | undefined, Syntax | undefined] => [
      keyOf(each, 'key'),
      child(each, 'value'),
    ]),
  ]
}
