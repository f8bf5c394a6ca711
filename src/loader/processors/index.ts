import { decode } from '../../formats/text/encoding'
import { ParamsError } from '../../system/errors'
import { readBytes } from '../../system/read'
import { memberOf, textOrBytes } from '../data'
import { Fault } from './fault'
import { fromBase64, fromCsv, fromJson, toBoolean, toFloat, toInteger } from './text'
import { parseQuery, parseUrl, urlEncode } from './url'

export interface ProcessorContext {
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
      throw new Fault(
        `needs text, but gets ${value instanceof Uint8Array ? 'bytes that are not UTF-8' : 'a list or a map'}`,
      )
    return run(String(value), context)
  },
})

const URL_TYPE =
  '{ scheme: string; host: string; port: number | null; user: string | null; pass: string | null; path: string; query: string | null; fragment: string | null }'

/** `default`, `defined` and `resolve` need more than a value, and are the evaluator's own. */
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
    key: { type: 'unknown', run: pickKey },
  }),
)

export const PROCESSOR_NAMES = [...PROCESSORS.keys(), 'default', 'defined', 'resolve']

export function constantIn(constants: Record<string, unknown>, name: string): unknown {
  if (Object.hasOwn(constants, name)) return constants[name]
  throw new Fault('names a constant that the "constants" option of load() lacks', 'UNKNOWN_CONSTANT')
}

function pickKey(value: unknown, { argument = '' }: ProcessorContext): unknown {
  if (typeof value !== 'object') throw new Fault('needs a list or a map; put json, csv or url to its right')
  const member = memberOf(value, argument)
  if (member === undefined) throw new Fault(`finds no "${argument}"`, 'MISSING_VARIABLE')
  return member
}

/** The path is a value too, so no message names it. */
function readFile(name: string, { root }: ProcessorContext): string | Buffer {
  try {
    const bytes = name === '' || name.includes('\0') ? undefined : readBytes(root, name)
    if (!bytes) throw new Fault('finds no file at that path', 'MISSING_VARIABLE')
    return /^(?:efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3)) ? decode(bytes, '').text : textOrBytes(bytes)
  } catch (error) {
    throw error instanceof ParamsError ? new Fault(`cannot read the file at that path (${error.code})`) : error
  }
}
