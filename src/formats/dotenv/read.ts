import { catching, type ParamsError } from '../../system/errors'
import { checkBeforeParsing } from '../text/before-parsing'
import { lineEnd, nextLineStart, skipSpaces } from '../text/lines'
import { type Source, syntaxError } from '../text/syntax-error'
import type { CommentStyle, Document, Entry, Mapping } from '../tree'
import { readAsDotenvDoes } from './other-reader'
import { type DotenvValue, type Part, unexpanded } from './value'
import { readAnyValue } from './value-reader'

/** Its `value` is the text with references as written; `parts` is what a loader expands. */
export interface DotenvEntry extends Entry {
  parts: Part[]
  /** Our rules make no sense of the value, so it is read as dotenv reads it. */
  isLoose?: true
}

export interface DotenvDocument extends Document {
  root: Omit<Mapping, 'written'> & { written: DotenvEntry[] }
  /** Where the lines start that are neither a comment nor an assignment. dotenv passes over them, and so do we. */
  passedOver: number[]
}

const DOTENV_COMMENTS: CommentStyle = { marker: '#', lineStart: /^(?:#|\/\/)/, mayHang: false }

const ASSIGNMENT = /((?:export[ \t]+)?)([\w.-]+)(?:[ \t]*=|:(?=[ \t]))/y

/** One command reads a file for the builder, the cascade and the loader. Weak, so that no app keeps it. */
const lastParsed = new Map<string, WeakRef<DotenvDocument>>()

/** With `strict`, what would be passed over or read loosely is an error. */
export function parseDotenvDocument(text: string, file: string, strict = false): DotenvDocument {
  if (strict) return parseAnew(text, file, strict)
  const known = lastParsed.get(file)?.deref()
  const document = known?.text === text ? known : parseAnew(text, file, strict)
  lastParsed.set(file, new WeakRef(document))
  return document
}

function parseAnew(text: string, file: string, strict: boolean): DotenvDocument {
  const passedOver: number[] = []
  const source = { file, text }
  checkBeforeParsing(source)
  const written: DotenvEntry[] = []
  const entries = new Map<string, Entry>()
  let previousEnd = 0
  for (let line = 0; line < text.length; line = nextLineStart(text, Math.max(line, previousEnd))) {
    const start = skipSpaces(text, line)
    if ('#\r\n'.includes(text.charAt(start))) continue
    ASSIGNMENT.lastIndex = start
    const assignment = ASSIGNMENT.exec(text)
    if (!assignment) {
      passedOver.push(start)
      if (!strict && !isUnfinished(written.at(-1), text, line)) continue
      throw syntaxError(source, start, [
        'this line is not NAME=value.',
        'Fix it, start it with # to make it a comment, or quote a value that spans lines.',
      ])
    }
    const { 1: prefix = '', 2: key = '' } = assignment
    const afterSign = ASSIGNMENT.lastIndex
    const afterSpaces = skipSpaces(text, afterSign)
    const valueStart = '#\r\n'.includes(text.charAt(afterSpaces)) ? afterSign : afterSpaces
    const read = readSimpleValue(text, valueStart) ?? (strict ? readAnyValue : readLeniently)(source, valueStart)
    const { parts, end } = read
    const value = { kind: 'scalar', value: unexpanded(parts), start: valueStart, end } as const
    const entry: DotenvEntry = {
      key,
      value,
      previousEnd,
      start,
      keyEnd: start + prefix.length + key.length,
      valueStart,
      parts,
      end,
    }
    if ('isLoose' in read) entry.isLoose = true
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
    passedOver,
  }
}

/** A key or JSON that was pasted without quotes goes on in the next line. To pass over that would cut it short in silence. */
function isUnfinished(entry: DotenvEntry | undefined, text: string, line: number): boolean {
  if (!entry || nextLineStart(text, entry.end) !== line) return false
  return /^-----BEGIN (?!.*-----END)|^[[{][^\]}]*$|^[[{].*[,[{]$| \\$/.test(text.slice(entry.valueStart, entry.end))
}

/** What most values are: one piece with nothing in it to work out, and nothing after it. */
const SIMPLE = /(?:([^\s"'`$\\#]*)|'([^'\r\n]+)'|"([^"$\\\r\n]+)")(?=[\r\n]|$)/y

function readSimpleValue(text: string, start: number): DotenvValue | undefined {
  SIMPLE.lastIndex = start
  const simple = SIMPLE.exec(text)
  return simple ? { parts: [simple[1] ?? simple[2] ?? simple[3] ?? ''], end: SIMPLE.lastIndex } : undefined
}

/** Reads the value that starts at `start`. It ends before any trailing spaces or comment. */
export function readValue(source: Source, start: number): DotenvValue {
  return readSimpleValue(source.text, start) ?? readAnyValue(source, start)
}

function readLeniently(source: Source, start: number): DotenvValue & Pick<DotenvEntry, 'isLoose'> {
  const readLoosely = (error: ParamsError): ReturnType<typeof readLeniently> => {
    const line = source.text.slice(start, lineEnd(source.text, start))
    // A quote that stays open may swallow the lines below.
    const written = /^(["']).*?[^\\]\1(?=[ \t]*(?:#|$))|^(?:"[^"]*(?<!\\)"|'[^']*'|(?!["']))[^#]*/
      .exec(line)?.[0]
      .trimEnd()
    if (!written || error.code !== 'SYNTAX') throw error
    return { parts: [readAsDotenvDoes(written, 0)], end: start + written.length, isLoose: true }
  }
  return catching(() => readAnyValue(source, start), readLoosely)
}

const isDotenvDocument = (document: Document): document is DotenvDocument => 'passedOver' in document

export function passedOverLines(document: Document): { start: number; text: string }[] {
  const starts = isDotenvDocument(document) ? document.passedOver : []
  return starts.map((start) => ({ start, text: document.text.slice(start, lineEnd(document.text, start)).trimEnd() }))
}
