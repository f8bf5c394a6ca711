// Text from a prompt or a variable is inline YAML, unless reading it so would fail, or would drop or change characters.

import { entryOf, listOf, mappingOf, type Node, type Scalar, scalarOf } from '../formats/tree'
import { parseYamlValue } from '../formats/yaml/read'
import { DECIMAL, plainValue } from '../formats/yaml/scalars'
import { ifPossible } from '../system/errors'

export function readInline(text: string): Node {
  return readCollection(text) ?? readQuoted(text) ?? readWord(text)
}

/** Any decimal spelling, for a place that is known to hold a number. */
export function readNumber(text: string): Scalar | undefined {
  if (!DECIMAL.test(text) || !Number.isFinite(Number(text))) return undefined
  const digits = text.replace(/^\+/, '').replace(/^(-?)0+(?=\d)/, '$1')
  // Other spellings, such as 1e3 and .5, are not numbers to every reader.
  return /^-?\d+(?:\.\d+)?$/.test(digits) ? scalarOf(plainValue(digits), digits) : scalarOf(Number(text))
}

export function readQuoted(text: string): Scalar | undefined {
  const node = /^["']/.test(text) && !/[\r\n]/.test(text) ? parseWhole(text) : undefined
  return node?.kind === 'scalar' ? scalarOf(node.value) : undefined
}

export function readCollection(text: string): Node | undefined {
  const trimmed = text.trim()
  const node = /^[[{]/.test(trimmed) ? parseWhole(trimmed) : undefined
  if (!node || node.kind === 'scalar') return undefined
  const punctuation: string[] = []
  let done = 0
  const pass = (start: number, end: number): void => {
    punctuation.push(trimmed.slice(done, start))
    done = end
  }
  const copy = (part: Node): Node => {
    if (part.kind === 'list') return listOf(part.items.map(copy))
    if (part.kind === 'scalar') {
      pass(part.start, part.end)
      return part.spelling === undefined ? scalarOf(part.value) : readWord(part.spelling)
    }
    const entries = Array.from(part.entries.values(), (entry) => {
      // {word} would gain a null that nobody typed.
      if (entry.end === entry.keyEnd || part.written || /^[!&*]/.test(trimmed.charAt(entry.start)))
        punctuation.push('?')
      pass(entry.start, entry.keyEnd)
      return entryOf(entry.key, copy(entry.value))
    })
    return mappingOf(entries)
  }
  const value = copy(node)
  pass(trimmed.length, trimmed.length)
  // Anything else between the values is a comment, a tag or an anchor, which reading would drop.
  return /^[\s[\]{},:]*$/.test(punctuation.join('')) ? value : undefined
}

function readWord(text: string): Scalar {
  const value = text === '' ? text : plainValue(text)
  const keepsItsDigits = typeof value !== 'number' || (String(value) === text && /^-?[\d.]+$/.test(text))
  return scalarOf(keepsItsDigits ? value : text)
}

function parseWhole(text: string): Node | undefined {
  const parsed = ifPossible(() => parseYamlValue(text, ''))
  return parsed?.node.end === text.length && parsed.marks.aliases.length === 0 ? parsed.node : undefined
}
