// Every encoding but plain UTF-8.
import { ParamsError } from '../../system/errors'
import { isUtf8 } from '../../system/node'

export interface Encoding {
  /** `mixed` is UTF-8 with stray Windows-1252 bytes, as two editors leave it; it is not written back that way. */
  charset: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252' | 'mixed'
  byteOrderMark: boolean
}

// Bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. Node has no encoder for it, and some of its
// releases decode it as Latin-1.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

// In bytes read as Latin-1: a well-formed UTF-8 sequence, or else one stray byte.
const NON_ASCII = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g

export function decodeAnyCharset(bytes: Buffer, file: string): { text: string; encoding: Encoding } {
  const charset = charsetOf(bytes, file)
  const text = textOf(bytes, charset)
  if (text.includes('\0')) throw unreadable(file, 'it holds zero bytes, so it is binary or UTF-32')
  const byteOrderMark = text.startsWith('\ufeff')
  return { text: byteOrderMark ? text.slice(1) : text, encoding: { charset, byteOrderMark } }
}

/** Undefined if the text has a character that the charset lacks. */
export function encode(text: string, { charset, byteOrderMark }: Encoding): Buffer | undefined {
  if (charset === 'mixed') return undefined
  const marked = byteOrderMark ? `\ufeff${text}` : text
  if (charset === 'utf-8') return Buffer.from(marked)
  if (charset === 'utf-16le') return Buffer.from(marked, 'utf16le')
  if (charset === 'utf-16be') return Buffer.from(marked, 'utf16le').swap16()
  const latin1 = marked.replace(/[^\0-\x7f\xa0-\xff]/g, (character) => {
    const index = WINDOWS_1252.indexOf(character)
    return index < 0 ? '\ufffd' : String.fromCharCode(0x80 + index)
  })
  return latin1.includes('\ufffd') ? undefined : Buffer.from(latin1, 'latin1')
}

function charsetOf(bytes: Buffer, file: string): Encoding['charset'] {
  const [first, second] = bytes
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0)
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0)
  if (littleEndian || bigEndian) {
    if (bytes.length % 2 !== 0) throw unreadable(file, 'it starts as UTF-16 but ends in half a character')
    return littleEndian ? 'utf-16le' : 'utf-16be'
  }
  if (isUtf8(bytes)) return 'utf-8'
  const pieces = Array.from(bytes.toString('latin1').matchAll(NON_ASCII), ([, sequence]) => sequence)
  return pieces.filter(Boolean).length * 2 >= pieces.length || pieces[0] === '\xef\xbb\xbf' ? 'mixed' : 'windows-1252'
}

function textOf(bytes: Buffer, charset: Encoding['charset']): string {
  if (charset === 'utf-8') return bytes.toString()
  if (charset === 'utf-16le') return bytes.toString('utf16le')
  if (charset === 'utf-16be') return Buffer.from(bytes).swap16().toString('utf16le')
  const western = (latin1: string): string =>
    latin1.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80))
  if (charset === 'windows-1252') return western(bytes.toString('latin1'))
  return bytes.toString('latin1').replace(NON_ASCII, (piece, sequence?: string) => {
    const encoded = Buffer.from(piece, 'latin1')
    return sequence && isUtf8(encoded) ? encoded.toString() : western(piece)
  })
}

function unreadable(file: string, cause: string): ParamsError {
  return new ParamsError('ENCODING', [`cannot read it as text: ${cause}.`, 'Save it as UTF-8.'], { file })
}
