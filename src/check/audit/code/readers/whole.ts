// Follows `process.env` where it is used as a whole, and notes the places where that fails.

import { isEnv } from '../meanings'
import type { Reader, SourceFile } from '../source-file'
import { child, children, enclosing, isCall, isFunction, keyOf, type Syntax, unwrapped, withWrappers } from '../syntax'
import { handTo, readSchema } from './schemas'

/** The variables go on under another name, or nothing is read there. */
const HARMLESS =
  /^(?:VariableDeclarator|Assignment\w+|\w*MemberExpression|SpreadElement|(?:Logical|Conditional|Unary|Binary)Expression|(?:If|Expression)Statement|Export\w+|Import\w+|Class\w*Property|TS\w+)$/
/** A child process gets them, or a library whose schema is read elsewhere. */
const PASSED_ON = /^(?:env|processEnv|(?:experimental__)?runtimeEnv|process\.env)$/
const WRITES_OR_COPIES = /^(?:Proxy|structuredClone|assign|freeze|hasOwn|call|defineProperty|populate)$/

export const WHOLE: Reader = {
  visit: Object.fromEntries(
    [
      'Identifier',
      'MemberExpression',
      'OptionalMemberExpression',
      'ObjectExpression',
      'LogicalExpression',
      'ConditionalExpression',
      'CallExpression',
      'NewExpression',
    ].map((type) => [type, follow]),
  ),
}

function follow(expression: Syntax, file: SourceFile): void {
  const node = withWrappers(expression)
  const { parent } = node
  if (!parent || HARMLESS.test(parent.type) || !isValue(node, parent) || !isEnv(file.meanings.of(node))) return
  if (!goesOn(node, parent, file)) file.lost.push(node.start)
}

/** And not a key, or the name of a parameter. */
function isValue(node: Syntax, parent: Syntax): boolean {
  if (parent.type === 'ObjectProperty') return parent.value === node && parent.parent?.type === 'ObjectExpression'
  return isFunction(parent) ? parent.body === node : parent.key !== node && parent.callee !== node
}

function goesOn(node: Syntax, parent: Syntax, file: SourceFile): boolean {
  const isReturned = isFunction(parent) || parent.type === 'ReturnStatement'
  const returnedBy = isReturned && enclosing(node, isFunction)
  if (returnedBy) {
    file.meanings.learn(returnedBy, { returns: 'env' })
    return !isCall(returnedBy.parent)
  }
  if (parent.type === 'ObjectProperty') return PASSED_ON.test(keyOf(parent, 'key') ?? '')
  if (!isCall(parent)) return false

  const [callee, given] = [unwrapped(child(parent, 'callee')), children(parent, 'arguments')]
  if (WRITES_OR_COPIES.test(String(callee?.name ?? keyOf(callee, 'property')))) return true
  const found = [
    handTo(callee, given.indexOf(node), file),
    ...given.map((other) => other !== node && readSchema(other, file)),
  ]
  return found.some(Boolean)
}
