// The types of `@type`.

import { plainData } from '../formats/json/data'
import { DECIMAL } from '../formats/yaml/scalars'
import { readCollection } from './inline-text'
import { readUrl } from './url'

export const VALUE_TYPES = ['string', 'int', 'float', 'bool', 'url', 'port', 'list', 'map'] as const

export type ValueType = (typeof VALUE_TYPES)[number]

const WANTED: Record<ValueType, string> = {
  string: 'text (put it in quotes)',
  int: 'a whole number',
  float: 'a number',
  bool: 'true or false',
  url: 'a URL such as scheme://host/path',
  port: 'a port, from 1 to 65535',
  list: 'a list such as [a, b]',
  map: 'a map such as {a: 1}',
}

const FITS: Record<ValueType, (value: unknown) => boolean> = {
  string: (value) => typeof value === 'string',
  // An integer too large for a number is kept as its digits.
  int: (value) => Number.isInteger(value) || (typeof value === 'string' && /^-?[1-9]\d{15,}$/.test(value)),
  float: (value) => typeof value === 'number',
  bool: (value) => typeof value === 'boolean',
  url: (value) => typeof value === 'string' && /^\S+:\/\/\S+$/.test(value) && readUrl(value) !== undefined,
  port: (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 65535,
  list: (value) => Array.isArray(value),
  map: (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
}

export function booleanOf(text: string): boolean | undefined {
  if (/^(?:true|yes|on|1)$/i.test(text)) return true
  return /^(?:false|no|off|0)$/i.test(text) ? false : undefined
}

/** The further words that people use for a switch whose type nobody has stated. */
export function switchOf(text: string): boolean | undefined {
  if (/^(?:y|enabled?)$/i.test(text)) return true
  return /^(?:n|disabled?)$/i.test(text) ? false : booleanOf(text)
}

export function problemWithType(value: unknown, type: ValueType): string | undefined {
  return FITS[type](value) ? undefined : `must be ${WANTED[type]}`
}

/** A text that does not fit the type stays as it is. */
export function fromText(given: string, type: ValueType): unknown {
  // `set PORT=80 && ...` leaves a space in cmd.exe.
  const text = type === 'string' || type === 'url' ? given : given.trim()
  if (type === 'bool') return booleanOf(text) ?? text
  if (type === 'int' || type === 'float' || type === 'port') {
    const losesDigits = /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text))
    return DECIMAL.test(text) && !losesDigits ? Number(text) : text
  }
  if (type !== 'list' && type !== 'map') return text
  const collection = readCollection(text)
  return collection ? plainData(collection) : text
}
