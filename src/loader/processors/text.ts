// The processors that need nothing but a text, and the error of any processor.

import { plainData } from '../../formats/json/data'
import { parseJson } from '../../formats/json/read'
import { DECIMAL } from '../../formats/yaml/scalars'
import { readUrl, type Url } from '../../schema/url'
import { booleanOf } from '../../schema/value-types'
import { memberOf, textOrBytes } from '../data'

/** Why a processor could not do its work, in words that follow its name and never quote the value. */
export class ProcessorError extends Error {
  constructor(
    message: string,
    /** A missing variable, file or key is what `default` and `defined` catch. */
    readonly code: 'INVALID_VALUE' | 'MISSING_VARIABLE' | 'UNKNOWN_CONSTANT' | 'UNKNOWN_PROCESSOR' = 'INVALID_VALUE',
    readonly fix = '',
  ) {
    super(message)
  }
}

export function toBoolean(text: string): boolean {
  const value = text.trim() === '' ? false : booleanOf(text.trim())
  if (value === undefined) throw new ProcessorError('needs true, false, yes, no, on, off, 1 or 0')
  return value
}

export function toFloat(text: string): number {
  if (DECIMAL.test(text.trim()) && Number.isFinite(Number(text))) return Number(text)
  throw new ProcessorError('needs a decimal number')
}

export function toInteger(text: string): number {
  if (DECIMAL.test(text.trim()) && Number.isSafeInteger(Number(text))) return Number(text) || 0
  throw new ProcessorError('needs a whole number below 2^53')
}

/** Either alphabet, padded or not, wrapped or not. */
export function fromBase64(text: string): string | Buffer {
  const digits = text.replace(/\s/g, '').replace(/={1,2}$/, '')
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) throw new ProcessorError('needs base64')
  return textOrBytes(Buffer.from(digits, 'base64'))
}

export function fromJson(text: string): unknown {
  try {
    const data: unknown = JSON.parse(text)
    // JSON.parse would round a long integer; our reader keeps its digits.
    return /\d{16}/.test(text) ? memberOf(plainData(parseJson(`{"v":${text}}`, '').root), 'v') : data
  } catch {
    throw new ProcessorError('needs valid JSON')
  }
}

const CSV_FIELD = /\s*(?:"([^"]*(?:""[^"]*)*)"\s*|(?![\s"])([^,]*))(,|$)/y

export function fromCsv(text: string): string[] {
  const fields: string[] = []
  CSV_FIELD.lastIndex = 0
  for (let more = text.trim() !== ''; more; ) {
    const [, quoted, bare = '', comma] = CSV_FIELD.exec(text) ?? []
    if (comma === undefined) throw new ProcessorError('needs each quote closed, just before a comma or the end')
    fields.push(quoted?.replaceAll('""', '"') ?? bare.trimEnd())
    more = comma === ','
  }
  return fields
}

const MAX_BRACKETS = 32

export function parseUrl(text: string): Url {
  const url = readUrl(text.trim())
  // `a://x,b://y` would come apart into nonsense.
  if (url && !(url.host.includes(',') && url.port === null && url.path.startsWith('/'))) return url
  throw new ProcessorError('needs a URL such as scheme://host:port/path')
}

export function urlEncode(text: string | Uint8Array): string {
  const escaped = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
  return Buffer.from(text)
    .toString('latin1')
    .replace(/[^\w.~-]/g, escaped)
}

/** The query of a URL, or a bare query, with PHP's `list[]=` and `map[key]=`. */
export function parseQuery(text: string): unknown {
  const hasQuery = /^[^=&]*\?/.test(text) || /^[a-z][a-z\d+.-]*:\/\//i.test(text)
  const query = hasQuery ? (/\?([^#]*)/.exec(text)?.[1] ?? '') : text
  const root: Tree = new Map()
  for (const [name, value] of new URLSearchParams(query)) {
    const [, head = name, brackets = ''] = /^([^[]+)((?:\[[^[\]]*\])+)$/.exec(name) ?? []
    const keys = [head, ...Array.from(brackets.matchAll(/\[(.*?)\]/g), ([, key = '']) => key)]
    if (keys.length > MAX_BRACKETS) throw new ProcessorError(`takes at most ${MAX_BRACKETS} levels of brackets`)
    put(root, keys, value)
  }
  return Object.fromEntries(Array.from(root, ([key, value]) => [key, toData(value)]))
}

interface Tree extends Map<string, Tree | string> {}

function put(tree: Tree, [written = '', ...rest]: readonly string[], value: string): void {
  const key = written || String(tree.size)
  const present = tree.get(key)
  const child = rest.length === 0 ? value : present instanceof Map ? present : new Map()
  tree.set(key, child)
  if (typeof child !== 'string') put(child, rest, value)
}

function toData(value: Tree | string): unknown {
  if (typeof value === 'string') return value
  const pairs = Array.from(value, ([key, member]) => [key, toData(member)] as const)
  return pairs.every(([key], index) => key === String(index))
    ? pairs.map(([, member]) => member)
    : Object.fromEntries(pairs)
}
