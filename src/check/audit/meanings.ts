// Works out what the expressions of one file stand for.

import { type Declarations, initialValueOf, requiredModule } from './declarations'
import type { Access, Meaning } from './meaning'
import { accessIn, isEnv, meaningOfMember, objectWith, PROCESS, READS_VARIABLE } from './meaning'
import type { Syntax } from './syntax'
import { child, children, enclosing, isCall, isClass, isMember, keyOf, unwrapped } from './syntax'

const GLOBALS: Access = {
  members: { process: PROCESS, Bun: PROCESS, Deno: { members: { env: { members: { get: READS_VARIABLE } } } } },
}
const GLOBAL_OBJECT = /^(?:globalThis|global|window|self)$/
/** These give back what they are given, or something that has its variables. */
const PASSES_ON = /^(?:Proxy|structuredClone|assign|freeze)$/
const MAX_DEPTH = 20

export class Meanings {
  /** What the readers have found out about functions and parameters. */
  private readonly learnt = new Map<Syntax, Meaning>()
  private readonly known = new Map<Syntax, Meaning | undefined>()
  private depth = 0
  /** It grows with each new fact, after which the file has to be read again. */
  facts = 0

  constructor(
    private readonly declarations: Declarations,
    private readonly moduleCalled: (specifier: string) => Access | undefined,
  ) {}

  /** The first fact of each kind about a node holds. */
  learn(node: Syntax, meaning: Meaning): void {
    const old = this.learnt.get(node)
    const joined = isEnv(meaning) || isEnv(old) ? (old ?? meaning) : { ...meaning, ...old }
    if (JSON.stringify(joined) === JSON.stringify(old)) return
    this.learnt.set(node, joined)
    this.known.clear()
    this.facts++
  }

  of(wrapped: Syntax | undefined): Meaning | undefined {
    const node = unwrapped(wrapped)
    if (!node || this.depth > MAX_DEPTH) return undefined
    if (this.known.has(node)) return this.known.get(node)
    // A name that leads back to itself means nothing.
    this.known.set(node, undefined)
    this.depth++
    const meaning = this.learnt.get(node) ?? this.workOut(node)
    this.depth--
    this.known.set(node, meaning)
    return meaning
  }

  private workOut(node: Syntax): Meaning | undefined {
    const firstOf = (...members: string[]): Meaning | undefined =>
      members.map((member) => this.of(child(node, member))).find(Boolean)
    if (node.type === 'Identifier') return this.ofName(node)
    if (node.type === 'MetaProperty') return { members: { env: 'import.meta.env' } }
    if (node.type === 'ThisExpression')
      return this.of(enclosing(node, (outer) => isClass(outer) || isMethodHolder(outer)))
    if (isMember(node)) return this.ofMember(node)
    if (isCall(node)) return this.ofCall(node)
    if (isClass(node)) return this.ofClass(node)
    if (node.type === 'ObjectExpression') return this.ofObject(node)
    if (node.type === 'LogicalExpression') return node.operator === '&&' ? firstOf('right') : firstOf('left', 'right')
    return node.type === 'ConditionalExpression' ? firstOf('consequent', 'alternate') : undefined
  }

  private ofName(node: Syntax): Meaning | undefined {
    const declared = this.declarations.of(node)
    if (!declared)
      return GLOBAL_OBJECT.test(node.name as string) ? GLOBALS : meaningOfMember(GLOBALS, node.name as string)
    const { id, source, keys } = declared
    if (source.type.endsWith('Declaration')) return this.of(source)
    const imported = source.type.startsWith('Import') ? this.declarations.importOf(node) : undefined
    if (!imported) return keys.reduce(meaningOfMember, this.ofDeclared(source)) ?? this.ofType(id)
    const module = this.moduleCalled(imported.module)
    return imported.name === '*'
      ? module
      : (meaningOfMember(module, imported.name) ?? (imported.name === 'default' ? module : undefined))
  }

  /** Of a declarator, a parameter or a property of a class. */
  ofDeclared(source: Syntax): Meaning | undefined {
    const inner = child(source, 'parameter') ?? source
    return (
      this.learnt.get(source) ??
      this.of(initialValueOf(inner) ?? child(inner, 'value')) ??
      this.ofType(child(inner, 'left') ?? inner)
    )
  }

  /** As in `config: ConfigService`. */
  private ofType(node: Syntax): Meaning | undefined {
    const name = child(child(child(node, 'typeAnnotation'), 'typeAnnotation'), 'typeName')
    return child(name, 'right')?.name === 'ProcessEnv' ? 'env' : accessIn(this.of(name))
  }

  private ofMember(node: Syntax): Meaning | undefined {
    const [holder, key] = [unwrapped(child(node, 'object')), keyOf(node, 'property')]
    return key === undefined ? undefined : meaningOfMember(this.of(holder), key)
  }

  private ofCall(node: Syntax): Meaning | undefined {
    const module = requiredModule(node)
    if (module !== undefined) {
      const exported = this.moduleCalled(module)
      return meaningOfMember(exported, 'default') ?? exported
    }
    const [callee, given] = [unwrapped(child(node, 'callee')), children(node, 'arguments')]
    const name = String(callee?.name ?? keyOf(callee, 'property'))
    if (PASSES_ON.test(name)) return given.map((argument) => this.of(argument)).find(isEnv)
    const called = accessIn(this.of(callee))
    if (node.type === 'NewExpression') return called
    // A container hands out an instance of the class that it is given.
    return called?.returns ?? (/^(?:get|resolve|inject|make)$/.test(name) ? accessIn(this.of(given[0])) : undefined)
  }

  private ofClass(node: Syntax): Meaning | undefined {
    const members = children(child(node, 'body'), 'body')
    // `constructor(private config: ConfigService)` and `this.config = config` both make a property.
    const injected = children(
      members.find(({ kind }) => kind === 'constructor'),
      'params',
    ).map(
      (parameter) =>
        [(child(parameter, 'parameter') ?? parameter).name as string | undefined, this.ofDeclared(parameter)] as const,
    )
    return objectWith([
      ...Object.entries(accessIn(this.of(child(node, 'superClass')))?.members ?? {}),
      ...injected,
      ...members.map((member) => [keyOf(member, 'key'), this.ofDeclared(member)] as const),
    ])
  }

  private ofObject(node: Syntax): Meaning | undefined {
    const properties = children(node, 'properties')
    return (
      properties.map((property) => this.of(child(property, 'argument'))).find(isEnv) ??
      objectWith(
        properties.map((property) => [keyOf(property, 'key'), this.of(child(property, 'value') ?? property)] as const),
      )
    )
  }
}

const isMethodHolder = (node: Syntax): boolean =>
  node.type === 'ObjectExpression' && children(node, 'properties').some(({ type }) => type === 'ObjectMethod')
