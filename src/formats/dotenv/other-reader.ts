// What the dotenv package makes of a value. It knows no escape but \n and \r, joins no pieces, and expands nothing.
import { lineEnd, withUnixLineBreaks } from '../text/lines'

const QUOTES = `'"\``
const ONLY_A_COMMENT = /[^\S\r\n]*(?:[#\r\n]|$)/y

export function readAsDotenvDoes(text: string, start: number): string {
  const line = text.slice(start, lineEnd(text, start))
  const opener = start + line.length - line.trimStart().length
  const closer = closerOf(text, opener)
  const written = closer === undefined ? (line.split('#', 1)[0] ?? '').trim() : text.slice(opener, closer + 1)
  const [first = ''] = written
  const isQuoted = written.length > 1 && QUOTES.includes(first) && written.endsWith(first)
  const value = withUnixLineBreaks(isQuoted ? written.slice(1, -1) : written)
  return first === '"' ? value.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : value
}

/** It reads on past each quote that follows a backslash, and takes the last one that ends its line. */
function closerOf(text: string, opener: number): number | undefined {
  const quote = text[opener]
  if (quote === undefined || !QUOTES.includes(quote)) return undefined
  let closer: number | undefined
  for (let at = text.indexOf(quote, opener + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    ONLY_A_COMMENT.lastIndex = at + 1
    if (ONLY_A_COMMENT.test(text)) closer = at
    if (text[at - 1] !== '\\') break
  }
  return closer
}
