import type { Primitive } from '../tree'

const WORDS = new Map<string, Primitive>([
  ...['', '~', 'null', 'Null', 'NULL'].map((word) => [word, null] as const),
  ...['true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['false', 'False', 'FALSE'].map((word) => [word, false] as const),
])

export const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/

/** YAML 1.2 core, except that digits which a number would not keep (leading zeros, past 2^53) stay text. */
export function plainValue(text: string): Primitive {
  if (text.length <= 5) {
    const word = WORDS.get(text)
    if (word !== undefined) return word
  }
  return text.charCodeAt(0) > 0x39 ? text : (numberOf(text) ?? text)
}

function numberOf(text: string): number | undefined {
  if (/^[-+]?0\d/.test(text)) return undefined
  const number = Number(text)
  if (/^(?:[-+]?\d+|0x[\da-fA-F]+|0o[0-7]+)$/.test(text)) return Number.isSafeInteger(number) ? number : undefined
  if (DECIMAL.test(text)) return Number.isFinite(number) ? number : undefined
  if (/^[-+]?\.(?:inf|Inf|INF)$/.test(text)) return text.startsWith('-') ? -Infinity : Infinity
  return /^\.(?:nan|NaN|NAN)$/.test(text) ? Number.NaN : undefined
}

export function taggedValue(text: string, tag: string): Primitive {
  if (tag === '!!null' || tag === '!!bool') return plainValue(text)
  if (tag !== '!!int' && tag !== '!!float') return text
  return plainValue(text.replace(/^([-+]?)0+(?=\d)/, '$1'))
}
