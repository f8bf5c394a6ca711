import { decode } from '../../formats/text/text-file'
import { catching } from '../../system/errors'
import { exists } from '../../system/read'
import { readBytes } from '../../system/read-bytes'
import { memberOf, textOrBytes } from '../data'
import { exportOf } from '../modules'
import {
  fromBase64,
  fromCsv,
  fromJson,
  ProcessorError,
  parseQuery,
  parseUrl,
  toBoolean,
  toFloat,
  toInteger,
  urlEncode,
} from './text'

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
