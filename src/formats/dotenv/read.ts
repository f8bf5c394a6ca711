import { nextLineStart, skipSpaces } from '../text/lines'
import { screen, syntaxError } from '../text/syntax-error'
import type { Document, Entry, Mapping } from '../tree'
import { DOTENV_COMMENTS } from './comments'
import { type Part, readValue, unexpanded } from './value'

/** Its `value` is the text with references as written; `parts` is what a loader expands. */
export interface DotenvEntry extends Entry {
  parts: Part[]
}

export interface DotenvDocument extends Document {
  root: Omit<Mapping, 'written'> & { written: DotenvEntry[] }
}

const ASSIGNMENT = /((?:export[ \t]+)?)([\w.-]+)(?:[ \t]*=|:(?=[ \t]))/y

export function parseDotenvDocument(text: string, file: string): DotenvDocument {
  const source = { file, text }
  screen(source)
  const written: DotenvEntry[] = []
  const entries = new Map<string, Entry>()
  let previousEnd = 0
  for (let line = 0; line < text.length; line = nextLineStart(text, Math.max(line, previousEnd))) {
    const start = skipSpaces(text, line)
    if ('#\r\n'.includes(text.charAt(start))) continue
    ASSIGNMENT.lastIndex = start
    const [assignment, prefix = '', key = ''] = ASSIGNMENT.exec(text) ?? []
    if (assignment === undefined) {
      throw syntaxError(
        source,
        start,
        'this line is not NAME=value. Mend it, start it with # to make it a comment, or quote a value that spans lines.',
      )
    }
    const afterSign = start + assignment.length
    const afterSpaces = skipSpaces(text, afterSign)
    const valueStart = '#\r\n'.includes(text.charAt(afterSpaces)) ? afterSign : afterSpaces
    const { parts, end } = readValue(source, valueStart)
    const value = { kind: 'scalar', value: unexpanded(parts), start: valueStart, end } as const
    const entry = { key, value, previousEnd, start, keyEnd: start + prefix.length + key.length, valueStart, end, parts }
    written.push(entry)
    entries.set(key, entry)
    previousEnd = end
  }
  return {
    format: 'dotenv',
    commentStyle: DOTENV_COMMENTS,
    file,
    text,
    root: { kind: 'map', entries, written, start: 0, end: text.length },
  }
}
