// What is handed all the variables: a schema of zod, valibot, envalid or Joi, a validated class, or a project's own function.

import { isEnv, isInCapitals } from '../meanings'
import type { SourceFile } from '../source-file'
import { child, children, isCall, isClass, isFunction, isMember, keyOf, propertyOf, type Syntax } from '../syntax'

/** Notes the names that it reads, and returns whether any were found or are to be looked for in another file. */
export function handTo(target: Syntax | undefined, argument: number, file: SourceFile): boolean {
  const value = file.declarations.valueOf(target)
  const parameter = isFunction(value) ? children(value, 'params')[argument] : undefined
  if (parameter) file.meanings.learn(parameter, 'env')
  return parameter !== undefined || readSchema(target, file, argument)
}

export function readSchema(wrapped: Syntax | undefined, file: SourceFile, argument = 0, depth = 0): boolean {
  const node = file.declarations.valueOf(wrapped)
  if (!node || depth > 30 || isEnv(file.meanings.of(node))) return false
  const readAll = (nodes: readonly (Syntax | undefined)[]): boolean =>
    nodes.map((each) => readSchema(each, file, 0, depth + 1)).some(Boolean)
  const imported = file.declarations.importOf(node)
  if (imported) {
    file.handovers.push({ ...imported, argument })
    return !isPackage(imported.module)
  }
  // As in z.object({…}).extend({…}) and v.pipe(v.object({…}), …).
  const callee = child(node, 'callee')
  if (isCall(node))
    return readAll([child(callee, 'object'), ...children(node, 'arguments'), ...resultsOf(callee, file)])
  if (isMember(node)) return readAll([child(node, 'object')])
  if (node.type === 'ArrayExpression') return readAll(children(node, 'elements'))

  const members = isClass(node) ? children(child(node, 'body'), 'body') : children(node, 'properties')
  const named = members.filter((member) => isInCapitals(keyOf(member, 'key')))
  for (const member of named) file.note(keyOf(member, 'key'), child(member, 'key') ?? member)
  // A JSON schema has its names under "properties".
  const inner = [
    child(node, 'superClass'),
    propertyOf(node, 'properties'),
    ...members.map((member) => child(member, 'argument')),
  ]
  return readAll(inner) || named.length > 0
}

/** What a function of this file returns, for a schema that is made by one. */
function resultsOf(callee: Syntax | undefined, file: SourceFile): (Syntax | undefined)[] {
  const value = file.declarations.valueOf(callee)
  const body = isFunction(value) ? child(value, 'body') : undefined
  if (body?.type !== 'BlockStatement') return [body]
  return children(body, 'body').flatMap((statement) =>
    statement.type === 'ReturnStatement' ? [child(statement, 'argument')] : [],
  )
}

/** A path, or an alias such as @/config, is a file of the project. */
const isPackage = (module: string): boolean => !/^(?:\.|[@~$]\/|[#~$]\w|src\/)/.test(module)
