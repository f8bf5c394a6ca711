// What an expression stands for, as far as settings are concerned. It is plain data, so that one file can export it to another.

import { type Declarations, initialValueOf, requiredModule } from './scopes'
import { child, children, enclosing, isCall, isClass, isMember, keyOf, type Syntax, unwrapped } from './syntax'

/** The variables themselves, or something that leads to them. */
export type Meaning = 'env' | 'import.meta.env' | Access

export interface Access {
  /** A call reads the setting that one of its arguments names. */
  reads?: Getter | undefined
  returns?: Meaning | undefined
  /** Of an object or a module; for a class, also of its instances. */
  members?: Record<string, Meaning | undefined> | undefined
}

export interface Getter {
  kind: 'variable' | 'parameter'
  argument: number
  /** What the function puts before the name that it is given. */
  prefix: string
}

export const READS_VARIABLE: Access = { reads: { kind: 'variable', argument: 0, prefix: '' } }

export const PROCESS: Access = { members: { env: 'env' } }

export const isEnv = (meaning: Meaning | undefined): meaning is Exclude<Meaning, Access> => typeof meaning === 'string'

export const accessIn = (meaning: Meaning | undefined): Access | undefined => (isEnv(meaning) ? undefined : meaning)

export function meaningOfMember(holder: Meaning | undefined, key: string | undefined): Meaning | undefined {
  const members = accessIn(holder)?.members
  return members && key !== undefined && Object.hasOwn(members, key) ? members[key] : undefined
}

export type NamedMeaning = [name: string | undefined, meaning: Meaning | undefined]

/** Undefined if none of the members means anything. */
export function objectWith(members: readonly NamedMeaning[]): Access | undefined {
  const known = members.filter(([name, meaning]) => name !== undefined && meaning !== undefined)
  return known.length > 0 ? { members: Object.fromEntries(known) } : undefined
}

/** Only such a name is taken for a variable where the code could mean something else. */
export const isInCapitals = (name: string | undefined): name is string => /^[A-Z][A-Z\d_]*$/.test(name ?? '')

const GLOBALS: Access = {
  members: { process: PROCESS, Bun: PROCESS, Deno: { members: { env: { members: { get: READS_VARIABLE } } } } },
}
const GLOBAL_OBJECT = /^(?:globalThis|global|window|self)$/
/** These give back what they are given, or something that has its variables. */
const PASSES_ON = /^(?:Proxy|structuredClone|assign|freeze)$/
const MAX_DEPTH = 20

/** Works out the meanings of one file's expressions. */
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
    const key = keyOf(node, 'property')
    return key === undefined ? undefined : meaningOfMember(this.of(child(node, 'object')), key)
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
    const initializer = members.find(({ kind }) => kind === 'constructor')
    const nameOf = (parameter: Syntax): string | undefined =>
      (child(parameter, 'parameter') ?? parameter).name as string | undefined
    const injected = children(initializer, 'params').map((each): NamedMeaning => [nameOf(each), this.ofDeclared(each)])
    return objectWith([
      ...Object.entries(accessIn(this.of(child(node, 'superClass')))?.members ?? {}),
      ...injected,
      ...members.map((member): NamedMeaning => [keyOf(member, 'key'), this.ofDeclared(member)]),
    ])
  }

  private ofObject(node: Syntax): Meaning | undefined {
    const properties = children(node, 'properties')
    const spread = properties.map((property) => this.of(child(property, 'argument'))).find(isEnv)
    return spread ?? objectWith(properties.map((each) => [keyOf(each, 'key'), this.of(child(each, 'value') ?? each)]))
  }
}

const isMethodHolder = (node: Syntax): boolean =>
  node.type === 'ObjectExpression' && children(node, 'properties').some(({ type }) => type === 'ObjectMethod')
