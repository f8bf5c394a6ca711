// The built-in steps of `%env(..)%`.

import { plainData } from '../formats/json/data'
import { parseJson } from '../formats/json/read'
import { decode } from '../formats/text/text-file'
import { DECIMAL } from '../formats/yaml/scalars'
import { readUrl, type Url } from '../schema/url'
import { booleanOf } from '../schema/value-types'
import { catching } from '../system/errors'
import { exists } from '../system/read'
import { readBytes } from '../system/read-bytes'
import { memberOf, textOrBytes } from './data'
import { exportOf } from './modules'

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

interface ProcessorContext {
  root: string
  argument: string | undefined
  constants: Record<string, unknown>
}

interface BuiltIn {
  /** What it gives, for `params types`. */
  type: string
  run: (value: unknown, context: ProcessorContext) => unknown
}

const onText = (type: string, run: (text: string, context: ProcessorContext) => unknown): BuiltIn => ({
  type,
  run: (value, context) => {
    if (typeof value === 'object')
      throw new ProcessorError(
        `needs text, but gets ${value instanceof Uint8Array ? 'bytes that are not UTF-8' : 'a list or a map'}`,
      )
    return run(String(value), context)
  },
})

const URL_TYPE =
  '{ scheme: string; host: string; port: number | null; user: string | null; pass: string | null; path: string; query: string | null; fragment: string | null }'

/** `default`, `defined`, `generations` and `resolve` need more than a value, and are the evaluator's own. */
export const PROCESSORS = new Map<string, BuiltIn>(
  Object.entries({
    string: onText('string', (text) => text),
    bool: onText('boolean', toBoolean),
    not: onText('boolean', (text) => !toBoolean(text)),
    int: onText('number', toInteger),
    float: onText('number', toFloat),
    trim: onText('string', (text) => text.trim()),
    base64: onText('string', fromBase64),
    json: onText('unknown', fromJson),
    csv: onText('string[]', fromCsv),
    url: onText(URL_TYPE, parseUrl),
    query_string: onText('Record<string, unknown>', parseQuery),
    urlencode: onText('string', urlEncode),
    file: onText('string', readFile),
    const: onText('unknown', (name, { constants }) => constantIn(constants, name)),
    enum: onText('string | number', pickCase),
    require: onText('unknown', requireFile),
    key: { type: 'unknown', run: pickKey },
    shuffle: { type: 'unknown[]', run: shuffled },
  }),
)

export const PROCESSOR_NAMES = [...PROCESSORS.keys(), 'default', 'defined', 'generations', 'resolve']

export const NO_SUCH_CONSTANT = 'names a constant that is neither in your "extensions" module nor passed to load()'

function constantIn(constants: Record<string, unknown>, name: string): unknown {
  if (Object.hasOwn(constants, name)) return constants[name]
  throw new ProcessorError(NO_SUCH_CONSTANT, 'UNKNOWN_CONSTANT')
}

/** The constant is a list of values, or an object such as a TypeScript enum. */
function pickCase(text: string, { constants, argument = '' }: ProcessorContext): unknown {
  const holder = constantIn(constants, argument)
  if (typeof holder !== 'object' || holder === null)
    throw new ProcessorError(`needs ${argument} to be an enum or a list`)
  const members = holder as Record<string, unknown>
  // A numeric enum also maps each number back to its name.
  const cases = Object.entries(members).flatMap(([key, value]) =>
    typeof value === 'string' && members[value] === Number(key) ? [] : [value],
  )
  const found = cases.find((value) => String(value) === text)
  if (found === undefined) throw new ProcessorError(`needs one of ${cases.join(', ')}`)
  return found
}

function shuffled(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw new ProcessorError('needs a list; put csv or json to its right')
  return value
    .map((item: unknown) => ({ item, rank: Math.random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item)
}

function requireFile(name: string, { root }: ProcessorContext): unknown {
  if (name.endsWith('.php')) throw new ProcessorError('cannot run a PHP file', 'UNKNOWN_PROCESSOR')
  const read = (): unknown => {
    if (!isPath(name) || !exists(root, name)) throw noSuchFile()
    return exportOf(root, name, '')
  }
  return catching(read, () => {
    throw new ProcessorError('cannot load the module at that path')
  })
}

function pickKey(value: unknown, { argument = '' }: ProcessorContext): unknown {
  if (typeof value !== 'object') throw new ProcessorError('needs a list or a map; put json, csv or url to its right')
  const member = memberOf(value, argument)
  if (member === undefined) throw new ProcessorError(`finds no "${argument}"`, 'MISSING_VARIABLE')
  return member
}

/** The path is a value too, so no message names it. */
function readFile(name: string, { root }: ProcessorContext): string | Buffer {
  const read = (): string | Buffer => {
    const bytes = isPath(name) && readBytes(root, name)
    if (!bytes) throw noSuchFile()
    return /^(?:efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3)) ? decode(bytes, '').text : textOrBytes(bytes)
  }
  return catching(read, ({ code }) => {
    throw new ProcessorError(`cannot read the file at that path (${code})`)
  })
}

const isPath = (name: string): boolean => name !== '' && !name.includes('\0')

const noSuchFile = (): ProcessorError => new ProcessorError('finds no file at that path', 'MISSING_VARIABLE')

function toBoolean(text: string): boolean {
  const value = text.trim() === '' ? false : booleanOf(text.trim())
  if (value === undefined) throw new ProcessorError('needs true, false, yes, no, on, off, 1 or 0')
  return value
}

function toFloat(text: string): number {
  if (DECIMAL.test(text.trim()) && Number.isFinite(Number(text))) return Number(text)
  throw new ProcessorError('needs a decimal number')
}

function toInteger(text: string): number {
  if (DECIMAL.test(text.trim()) && Number.isSafeInteger(Number(text))) return Number(text) || 0
  throw new ProcessorError('needs a whole number below 2^53')
}

/** Either alphabet, padded or not, wrapped or not. */
function fromBase64(text: string): string | Buffer {
  const digits = text.replace(/\s/g, '').replace(/={1,2}$/, '')
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) throw new ProcessorError('needs base64')
  return textOrBytes(Buffer.from(digits, 'base64'))
}

function fromJson(text: string): unknown {
  try {
    const data: unknown = JSON.parse(text)
    // JSON.parse would round a long integer; our reader keeps its digits.
    return /\d{16}/.test(text) ? memberOf(plainData(parseJson(`{"v":${text}}`, '').root), 'v') : data
  } catch {
    throw new ProcessorError('needs valid JSON')
  }
}

const CSV_FIELD = /\s*(?:"([^"]*(?:""[^"]*)*)"\s*|(?![\s"])([^,]*))(,|$)/y

function fromCsv(text: string): string[] {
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

function parseUrl(text: string): Url {
  const url = readUrl(text.trim())
  // `a://x,b://y` would come apart into nonsense.
  if (url && !(url.host.includes(',') && url.port === null && url.path.startsWith('/'))) return url
  throw new ProcessorError('needs a URL such as scheme://host:port/path')
}

function urlEncode(text: string): string {
  const escaped = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
  return Buffer.from(text)
    .toString('latin1')
    .replace(/[^\w.~-]/g, escaped)
}

/** The query of a URL, or a bare query, with PHP's `list[]=` and `map[key]=`. */
function parseQuery(text: string): unknown {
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
