import { plainData } from '../../formats/json/data'
import { parseJson } from '../../formats/json/read'
import { DECIMAL } from '../../formats/yaml/scalars'
import { booleanOf } from '../../schema/value-types'
import { ParamsError } from '../../system/errors'
import { memberOf, textOrBytes } from '../data'
import { ProcessorError } from './fault'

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
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof ParamsError) throw new ProcessorError('needs valid JSON')
    throw error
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
