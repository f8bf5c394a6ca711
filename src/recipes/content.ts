import { createHash } from 'node:crypto'
import { decode } from '../formats/text/encoding'
import { withUnixLineBreaks } from '../formats/text/lines'
import { ParamsError } from '../system/errors'
import { isUtf8 } from '../system/node'

/** Undefined for anything but UTF-8 text. */
export function textIn(bytes: Buffer): string | undefined {
  return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined
}

/** Text in any encoding that we read; undefined for a binary file. */
export function readableText(bytes: Buffer): string | undefined {
  try {
    return decode(bytes, '').text
  } catch (error) {
    if (error instanceof ParamsError) return undefined
    throw error
  }
}

/** The kind of line break does not count, as git may change it on checkout. */
export function hashOf(content: Buffer | string): string {
  const text = typeof content === 'string' ? content : textIn(content)
  const hashed = text === undefined ? content : withUnixLineBreaks(text)
  return `sha256-${createHash('sha256').update(hashed).digest('hex')}`
}
