import { plainData } from '../formats/json/data'
import { DECIMAL } from '../formats/yaml/scalars'
import type { Annotations, ValueType } from './annotations'
import { readCollection } from './inline-text'
import { readUrl } from './url'

export type Verdict = { value: unknown; problem?: undefined } | { problem: string }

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

/**
 * Holds a value to its annotations; the problem never quotes it. `isText` is for a value that could only be
 * written as text (a variable, a .env line, a secret), which is converted to its type first.
 */
export function conform(value: unknown, { required, type, choices }: Annotations, isText: boolean): Verdict {
  if (required && (value === null || value === '')) return { problem: 'is required and has no value' }
  if (value === null) return { value }
  if (isText && value === '') return { value: type === undefined || type === 'string' || type === 'url' ? '' : null }
  const typed = isText && type && typeof value === 'string' ? fromText(value, type) : value
  if (type && !FITS[type](typed)) return { problem: `must be ${WANTED[type]}` }
  const isChoice = (item: unknown): boolean =>
    choices?.some((choice) => choice === String(item) || (typeof item === 'number' && Number(choice) === item)) ?? true
  if (!(Array.isArray(typed) ? typed : [typed]).every(isChoice))
    return { problem: `must be one of ${choices?.join(', ')}` }
  return { value: typed }
}

function fromText(given: string, type: ValueType): unknown {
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
