// Functions that are given a setting's name: a project's own, which end in `process.env[name]`, and those of libraries.

import { type Access, accessIn, isEnv, isInCapitals, READS_VARIABLE } from '../meanings'
import type { Declaration } from '../scopes'
import type { Reader, SourceFile } from '../source-file'
import { child, children, isCall, keyOf, literal, type Syntax } from '../syntax'
import { isWritten } from './direct'

const CONFIG_SERVICE: Access = { members: { get: READS_VARIABLE, getOrThrow: READS_VARIABLE } }
const PARAMETERS: Access = { members: { get: { reads: { kind: 'parameter', argument: 0, prefix: '' } } } }
const GOES_THROUGH_LIST = /^(?:forEach|map|flatMap|filter|find|some|every)$/

export const GETTERS: Reader = {
  modules: {
    'parameter-handler': { members: { load: { returns: PARAMETERS } } },
    '@nestjs/config': { members: { ConfigService: CONFIG_SERVICE } },
    '@ioc:Adonis/Core/Env': CONFIG_SERVICE,
    'astro:env/server': { members: { getSecret: READS_VARIABLE } },
    'env-var': CONFIG_SERVICE,
    getenv: READS_VARIABLE,
    'prisma/config': { members: { env: READS_VARIABLE } },
    '@prisma/config': { members: { env: READS_VARIABLE } },
  },
  visit: {
    MemberExpression: readComputed,
    OptionalMemberExpression: readComputed,
    CallExpression: readCall,
    OptionalCallExpression: readCall,
  },
}

function readComputed(node: Syntax, file: SourceFile): void {
  if (!node.computed || keyOf(node, 'property') !== undefined || isWritten(node)) return
  if (isEnv(file.meanings.of(child(node, 'object'))) && !readNames(child(node, 'property'), '', file))
    file.lost.push(node.start)
}

function readCall(call: Syntax, file: SourceFile): void {
  const given = children(call, 'arguments')
  const getter = given.length > 0 ? accessIn(file.meanings.of(child(call, 'callee')))?.reads : undefined
  const argument = getter && given[getter.argument]
  if (!argument) return
  const name = literal(argument)
  if (getter.kind === 'variable' && !readNames(argument, getter.prefix, file)) file.lost.push(call.start)
  if (getter.kind === 'parameter' && name !== undefined)
    file.reads.push({ kind: 'parameter', name, offset: argument.start })
}

/** Notes the names that an expression can give, and returns whether that is all of them. */
function readNames(wrapped: Syntax | undefined, prefix: string, file: SourceFile, depth = 0): boolean {
  const node = file.declarations.valueOf(wrapped)
  if (!node || depth > 5) return false
  const readAll = (nodes: readonly (Syntax | undefined)[], start = ''): boolean =>
    nodes.map((each) => readNames(each, prefix + start, file, depth + 1)).every(Boolean)
  // The member of an enum mostly has the text of its name.
  const text = literal(node) ?? [keyOf(node, 'property')].find(isInCapitals)
  if (text !== undefined) {
    // Nest's service also serves keys such as "database.host".
    if (isInCapitals(prefix + text)) file.note(prefix + text, node)
    return true
  }
  if (node.type === 'ArrayExpression') return readAll(children(node, 'elements'))
  if (node.type === 'ConditionalExpression') return readAll([child(node, 'consequent'), child(node, 'alternate')])
  if (node.type === 'TemplateLiteral') {
    const [start, ...rest] = children(node, 'quasis').map(({ value }) => (value as { cooked: string }).cooked)
    // NAME_FILE is another way to give NAME.
    return rest.length === 1 && /^(?:_FILE)?$/.test(rest.join('')) && readAll(children(node, 'expressions'), start)
  }
  const declared = file.declarations.of(node)
  if (!declared || declared.keys.length > 0) return false
  const list = listOfItem(declared)
  if (list) return readAll([list])
  if (!declared.of || isCall(declared.of.function.parent)) return false
  file.meanings.learn(declared.of.function, { reads: { kind: 'variable', argument: declared.of.index, prefix } })
  return true
}

/** For the `name` of `for (const name of names)` or `names.map((name) => …)`. */
function listOfItem({ source, of }: Declaration): Syntax | undefined {
  const loop = source.parent?.parent
  if (!of) return loop?.type === 'ForOfStatement' ? child(loop, 'right') : undefined
  const callee = child(of.function.parent, 'callee')
  return of.index === 0 && GOES_THROUGH_LIST.test(keyOf(callee, 'property') ?? '') ? child(callee, 'object') : undefined
}
