import { fileTooLarge, MAX_FILE_BYTES, readBytes, readPlainly, statOf } from '../../system/read'
import { type Encoding, encode } from './charsets'
import { decode, isPlainUtf8, UTF8 } from './encoding'

export interface TextFile {
  text: string
  encoding: Encoding
}

/** Undefined if the file does not exist. */
export function readText(root: string, name: string, limit?: number): TextFile | undefined {
  const stats = statOf(root, name)
  if (!stats) return undefined
  const text = readPlainly(root, name, stats)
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
