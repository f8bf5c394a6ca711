import { fileTooLarge } from '../../system/file-error'
import { MAX_FILE_BYTES, readRegularFile, statOf } from '../../system/read'
import { readBytes } from '../../system/read-bytes'
import { decodeAnyCharset, type Encoding, encode } from './charsets'

export interface TextFile {
  text: string
  encoding: Encoding
}

/** Undefined if the file does not exist. */
export function readText(root: string, name: string, limit?: number): TextFile | undefined {
  const stats = statOf(root, name)
  if (!stats) return undefined
  const text = readRegularFile(root, name, stats)
  if (text !== undefined && isPlainUtf8(text)) return { text, encoding: UTF8 }
  const bytes = readBytes(root, name, limit)
  return bytes && decode(bytes, name)
}

/** The bytes for a file's new text: in its old encoding, or in UTF-8 (`converted`) if that one cannot hold the text. */
export function bytesFor(name: string, text: string, encoding: Encoding = UTF8): { bytes: Buffer; converted: boolean } {
  const kept = encode(text, encoding)
  const bytes = kept ?? Buffer.from(text)
  // A larger file could not be read again.
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge(name)
  return { bytes, converted: kept === undefined }
}

export const UTF8: Encoding = { charset: 'utf-8', byteOrderMark: false }

/** The text without its byte-order mark, and how to write it back to the same bytes. */
export function decode(bytes: Buffer, file: string): { text: string; encoding: Encoding } {
  const text = bytes.toString()
  return isPlainUtf8(text) ? { text, encoding: UTF8 } : decodeAnyCharset(bytes, file)
}

/** For bytes that were read as UTF-8. Those that were not have become U+FFFD. */
function isPlainUtf8(text: string): boolean {
  return !text.includes('\ufffd') && !text.includes('\0') && !text.startsWith('\ufeff')
}
