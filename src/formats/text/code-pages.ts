import { type Finding, findingAt } from '../../findings/finding'
import type { Encoding } from './charsets'
import { placeAt } from './lines'

const FOREIGN_LETTERS = /[^\0-\x7f]{3}/

/** Two characters of two bytes each, read as Windows-1252. Quotation marks around a letter do not count. */
const SHIFT_JIS = /(?![‘“„].[’”“])(?:[\x81‚ƒ„ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜][^\0-?\x7f]){2}/

/** A file does not say which code page it is in. Western text seldom has three accented letters in a row; Cyrillic and Asian text does. */
export function codePageFindings(file: string, { text, encoding }: { text: string; encoding: Encoding }): Finding[] {
  const run = encoding.charset === 'windows-1252' ? (SHIFT_JIS.exec(text) ?? FOREIGN_LETTERS.exec(text)) : null
  if (!run) return []
  const cause = `the file is read as Windows-1252, but this looks like ${SHIFT_JIS.test(text) ? 'Shift-JIS' : 'another code page'}.`
  return [findingAt(placeAt({ file, text }, run.index), 'CODE_PAGE', cause, 'Save it as UTF-8.')]
}

/** Whether a text could come from another code page. */
export function mayBeMisread(text: string): boolean {
  return FOREIGN_LETTERS.test(text) || SHIFT_JIS.test(text)
}

/** The second byte of such a character can be a backslash or a bracket, which breaks the syntax. */
export function looksLikeShiftJis(line: string): boolean {
  return (
    !/[^\0-\xff€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]/.test(line) &&
    (SHIFT_JIS.test(line) || /[ƒ‰ŠŽ•—\x8d\x8f\x90]\\["']/.test(line))
  )
}
