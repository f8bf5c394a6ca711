// One value of a .env file, as text and references.

import type { Source } from '../text/syntax-error'
import { readAnyValue } from './value-reader'

export interface Reference {
  kind: 'reference'
  name: string
  braced: boolean
  /** Such as `:-`, with the text after it. */
  operator?: string
  operand?: Part[]
  start: number
  source: string
}

export interface Command {
  kind: 'command'
  start: number
  source: string
}

export type Part = string | Reference | Command

export interface DotenvValue {
  parts: Part[]
  end: number
}

/** What most values are: one piece with nothing in it to work out, and nothing after it. */
const SIMPLE = /(?:([^\s"'`$\\#]*)|'([^'\r\n]+)'|"([^"$\\\r\n]+)")(?=[\r\n]|$)/y

/** Reads the value that starts at `start`. It ends before any trailing spaces or comment. */
export function readValue(source: Source, start: number): DotenvValue {
  SIMPLE.lastIndex = start
  const simple = SIMPLE.exec(source.text)
  return simple
    ? { parts: [simple[1] ?? simple[2] ?? simple[3] ?? ''], end: SIMPLE.lastIndex }
    : readAnyValue(source, start)
}

/** The value with its references left as they are written. */
export function unexpanded(parts: readonly Part[]): string {
  return parts.map((part) => (typeof part === 'string' ? part : part.source)).join('')
}
