import { plainData } from '../formats/json/data'
import { type Node, scalarOf } from '../formats/tree'
import { type Annotations, conform } from './annotations'
import { readCollection, readInline, readNumber, readQuoted } from './inline-text'
import { holdsReference } from './references'
import { booleanOf, switchOf, type ValueType } from './value-types'

export interface Expectation {
  /** As the format of its file says. */
  hasOnlyText: boolean
  annotations: Annotations
  distValue: Node | undefined
}

export type Typed = { value: Node; problem?: undefined } | { problem: string }

/** Reads an answer or a variable's text as the value of a parameter. */
export function readTyped(text: string, expectation: Expectation): Typed {
  const { hasOnlyText, annotations } = expectation
  const isText = hasOnlyText || annotations.secret === true
  const value = isText
    ? scalarOf(text)
    : (asSwitch(text, expectation) ?? interpret(text, annotations.type ?? typeOfDefault(expectation.distValue)))
  if (!value) return { problem: 'is not a complete [..] or {..}; close its brackets and quotes' }
  if (holdsReference(value) && !annotations.secret) return { value }
  const { problem } = conform(plainData(value), annotations, isText)
  return problem === undefined ? { value } : { problem }
}

/** As text, `off` would be truthy. 0 and 1 are not, and a word that is one of the `@choices` is meant as a word. */
function asSwitch(text: string, { annotations: { type, choices }, distValue }: Expectation): Node | undefined {
  const word = text.trim()
  const isSwitch = distValue?.kind === 'scalar' && typeof distValue.value === 'boolean' && type === undefined
  const value = isSwitch && !/^\d$/.test(word) && !choices?.includes(word) ? switchOf(word) : undefined
  return value === undefined ? undefined : scalarOf(value)
}

function typeOfDefault(node: Node | undefined): ValueType | undefined {
  if (node?.kind !== 'scalar') return node?.kind
  return typeof node.value === 'number' ? 'float' : undefined
}

function interpret(text: string, type: ValueType | undefined): Node | undefined {
  if (type === 'string' || type === 'url') return readQuoted(text) ?? scalarOf(text)
  if (type === 'int' || type === 'float' || type === 'port') return readNumber(text.trim()) ?? readInline(text)
  if ((type === 'list' || type === 'map') && /^\s*[[{]/.test(text)) return readCollection(text)
  const boolean = type === 'bool' ? booleanOf(text.trim()) : undefined
  return boolean === undefined ? readInline(text) : scalarOf(boolean)
}
