// Any value of a .env file: Symfony's quoting and references, and the further forms that Node's dotenv reads.

import type { CauseAndFix } from '../../system/errors'
import { isLineBreak, lineEnd, placeAt, skipSpaces, spansLines, withUnixLineBreaks } from '../text/lines'
import { type Source, syntaxError, tooDeepError } from '../text/syntax-error'
import { MAX_DEPTH } from '../tree'
import type { DotenvValue, Part, Reference } from './value'

// More than any real command nests; it bounds the search for the closing bracket.
const MAX_OPEN_BRACKETS = 12

const ORDINARY = /[^\s"'$\\}]*/y

const NAME = /[A-Za-z_]\w*/y

const OPERATOR = /:?[-=+?]/y

const BARE_ESCAPES = new Map(['\\', '"', "'", '$'].map((character) => [character, character]))

const DOUBLE_ESCAPES = new Map([
  ['\\', '\\'],
  ['"', '"'],
  ['$', '$'],
  ['n', '\n'],
  ['r', '\r'],
])

const JSON_ESCAPES = new Map([['$', '$']])

export function readAnyValue(source: Source, start: number): DotenvValue {
  const { text } = source
  const first = text.charAt(start)
  if (first === '#') return { parts: [''], end: start }
  const closer = first === '`' ? text.indexOf('`', start + 1) : -1
  if (closer > 0 && endsValue(text, closer + 1)) {
    return { parts: [withUnixLineBreaks(text.slice(start + 1, closer))], end: closer + 1 }
  }
  const reader = new ValueReader(source, start)
  if (first === '"' || first === "'") return reader.readJoined()
  // Quotes further in join pieces, as in a shell, only where that is plainly meant: JSON and O'Brien keep theirs.
  if (first === '{' || first === '[') return reader.readBare(JSON_ESCAPES, endOfJson(text, start))
  return joinsQuotedPieces(text, start) ? reader.readJoined() : reader.readBare(BARE_ESCAPES)
}

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset
  return pattern.exec(text)?.[0]
}

/** Whether only spaces, or spaces and a comment, are left on the line. */
function endsValue(text: string, offset: number): boolean {
  const next = skipSpaces(text, offset)
  return next === text.length || isLineBreak(text[next]) || (next > offset && text[next] === '#')
}

/** Where the line's last bracket closes, if all up to there is JSON: a ` #` inside its strings is no comment. */
function endOfJson(text: string, start: number): number {
  const line = text.slice(start, lineEnd(text, start))
  if (!line.includes('#')) return start
  const outsideStrings = line.replace(/"[^"\\]*(?:\\.[^"\\]*)*"/g, (string) => ' '.repeat(string.length))
  const json = outsideStrings.split('#', 1)[0]?.trimEnd() ?? ''
  return /^[^"]*[\]}]$/.test(json) ? start + json.length : start
}

function joinsQuotedPieces(text: string, start: number): boolean {
  const end = lineEnd(text, start)
  let quote: string | undefined
  let pieces = 0
  for (let at = start; at < end; at++) {
    const character = text.charAt(at)
    if (character === '\\' && quote !== "'") at++
    else if (character === quote) quote = undefined
    else if (quote !== undefined) continue
    else if (character === '"' || character === "'") [quote, pieces] = [character, pieces + 1]
    else if (character === ' ' || character === '\t') return pieces > 0 && endsValue(text, at)
  }
  return pieces > 0 && quote === undefined
}

/**
 * Two quotes that were never meant as a pair turn the lines between them into one value. `quoted` runs from quote to
 * quote. `goesOn` says that text follows, so that the second looks like an opening quote.
 */
function areStrayQuotes(quoted: string, goesOn: boolean): boolean {
  const endsInComment = /[\r\n][ \t]*#[^\r\n]*$/.test(quoted)
  const hidesAssignment = /[\r\n][ \t]*(?:export[ \t]+)?[A-Za-z_][\w.-]*[ \t]*=/.test(quoted)
  // As in DIR="C:\temp\", where the backslash escapes the quote that was to close the value.
  const closerIsEscaped = /^"[^"\r\n]*\\"[ \t]*(?:#.*)?[\r\n]/.test(quoted)
  return goesOn ? hidesAssignment || endsInComment : hidesAssignment && closerIsEscaped
}

class ValueReader {
  private readonly text: string
  private parts: Part[] = []
  private depth = 0

  constructor(
    private readonly source: Source,
    private at: number,
  ) {
    this.text = source.text
  }

  readBare(escapes: ReadonlyMap<string, string>, atLeastTo = 0): DotenvValue {
    while (this.at < atLeastTo || !endsValue(this.text, this.at)) {
      const afterSpaces = skipSpaces(this.text, this.at)
      this.append(this.text.slice(this.at, afterSpaces))
      this.at = afterSpaces
      this.readCharacter(escapes)
    }
    return { parts: this.parts, end: this.at }
  }

  readJoined(): DotenvValue {
    const { text } = this
    while (!endsValue(text, this.at)) {
      const character = text[this.at]
      if (character === "'" || character === '"') this.readQuoted()
      else if (character !== ' ' && character !== '\t') this.readCharacter(BARE_ESCAPES)
      else throw this.fault(this.at, ['text follows the closing quote.', 'Put the whole value in one pair of quotes.'])
    }
    return { parts: this.parts, end: this.at }
  }

  private readQuoted(): void {
    const { text, at: opener } = this
    if (text[opener] === "'") this.readSingleQuoted()
    else this.readDoubleQuoted()
    if (!spansLines(text, opener, this.at)) return
    // 'it'\''s' is the shell's way to write an apostrophe.
    const goesOn = !endsValue(text, this.at) && !/^(?:\\''|"'"')/.test(text.slice(this.at, this.at + 4))
    if (!areStrayQuotes(text.slice(opener, this.at), goesOn)) return
    const { line } = placeAt(this.source, this.at - 1)
    throw this.fault(opener, [
      `this quote is only closed on line ${line}, which would swallow the lines between.`,
      'Close it on its own line; a path that ends in a backslash needs single quotes.',
    ])
  }

  private readSingleQuoted(): void {
    const closer = this.text.indexOf("'", this.at + 1)
    if (closer < 0) throw this.unclosedQuote(this.at)
    this.append(withUnixLineBreaks(this.text.slice(this.at + 1, closer)))
    this.at = closer + 1
  }

  private readDoubleQuoted(): void {
    const opener = this.at++
    while (this.text[this.at] !== '"') {
      if (this.at >= this.text.length) throw this.unclosedQuote(opener)
      this.readCharacter(DOUBLE_ESCAPES)
    }
    this.at++
  }

  private readCharacter(escapes: ReadonlyMap<string, string>): void {
    const { text, at } = this
    const ordinary = matchAt(ORDINARY, text, at)
    if (ordinary) {
      this.append(ordinary)
      this.at += ordinary.length
      return
    }
    const character = text.charAt(at)
    if (character === '$' && this.readDollar(escapes)) return
    const escaped = character === '\\' ? escapes.get(text.charAt(at + 1)) : undefined
    this.append(escaped ?? (character === '\r' ? '\n' : character))
    this.at += escaped !== undefined || text.startsWith('\r\n', at) ? 2 : 1
  }

  /** False if the dollar sign begins nothing, and so is text. */
  private readDollar(escapes: ReadonlyMap<string, string>): boolean {
    const { text, at: start } = this
    if (text[start + 1] === '(') return this.readCommand()
    const braced = text[start + 1] === '{'
    const name = matchAt(NAME, text, start + (braced ? 2 : 1))
    if (name === undefined) return false
    this.at = start + name.length + (braced ? 2 : 1)
    const modifier = braced ? this.readModifier(start, escapes) : {}
    this.parts.push({ kind: 'reference', name, braced, ...modifier, start, source: text.slice(start, this.at) })
    return true
  }

  private readModifier(start: number, escapes: ReadonlyMap<string, string>): Pick<Reference, 'operator' | 'operand'> {
    const { text, parts } = this
    const operator = matchAt(OPERATOR, text, this.at)
    if (++this.depth > MAX_DEPTH) throw tooDeepError(this.source, start)
    this.parts = []
    this.at += operator?.length ?? 0
    while (text[this.at] !== '}') {
      if (operator === undefined || this.at >= text.length || isLineBreak(text[this.at])) {
        throw this.fault(start, [
          'a ${ is not closed, or uses a form other than :-, -, :=, :+ and :?.',
          'For a plain dollar sign use single quotes.',
        ])
      }
      this.readCharacter(escapes)
    }
    const operand = this.parts
    this.parts = parts
    this.depth--
    this.at++
    return operator === undefined ? {} : { operator, operand }
  }

  private readCommand(): boolean {
    const { text, at: start } = this
    let open = 0
    for (let at = start + 1; at < text.length && !isLineBreak(text[at]); at++) {
      if (text[at] === '(' && ++open > MAX_OPEN_BRACKETS) return false
      if (text[at] !== ')' || --open > 0) continue
      this.at = at + 1
      this.parts.push({ kind: 'command', source: text.slice(start, this.at) })
      return true
    }
    return false
  }

  private append(piece: string): void {
    const last = this.parts.length - 1
    if (typeof this.parts[last] === 'string') this.parts[last] += piece
    else if (piece !== '') this.parts.push(piece)
  }

  private unclosedQuote(offset: number): Error {
    return this.fault(offset, [
      'a quote is never closed.',
      'Add the closing quote, or use the other kind around the value.',
    ])
  }

  private fault(offset: number, explanation: CauseAndFix): Error {
    return syntaxError(this.source, offset, explanation)
  }
}
