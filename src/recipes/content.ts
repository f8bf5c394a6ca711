import { createHash } from 'node:crypto'
import { withUnixLineBreaks } from '../formats/text/lines'
import { decode } from '../formats/text/text-file'
import { isText } from '../secrets/vault'
import { ifPossible } from '../system/errors'

/** Undefined for anything but UTF-8 text. */
export function textIn(bytes: Buffer): string | undefined {
  return isText(bytes) ? bytes.toString() : undefined
}

/** Text in any encoding that we read; undefined for a binary file. */
export function readableText(bytes: Buffer): string | undefined {
  return ifPossible(() => decode(bytes, '').text)
}

/** The kind of line break does not count, as git may change it on checkout. */
export function hashOf(content: Buffer | string): string {
  const text = typeof content === 'string' ? content : textIn(content)
  const hashed = text === undefined ? content : withUnixLineBreaks(text)
  return `sha256-${createHash('sha256').update(hashed).digest('hex')}`
}
