import { decodeAnyCharset, type Encoding } from './charsets'

export const UTF8: Encoding = { charset: 'utf-8', byteOrderMark: false }

/** The text without its byte-order mark, and how to write it back to the same bytes. */
export function decode(bytes: Buffer, file: string): { text: string; encoding: Encoding } {
  const text = bytes.toString()
  return isPlainUtf8(text) ? { text, encoding: UTF8 } : decodeAnyCharset(bytes, file)
}

/** For bytes that were read as UTF-8. Those that were not have become U+FFFD. */
export function isPlainUtf8(text: string): boolean {
  return !text.includes('\ufffd') && !text.includes('\0') && !text.startsWith('\ufeff')
}
