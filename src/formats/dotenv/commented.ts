// Variables that stand in a .env file as comments: `# NAME=value`.
import { lineAfter } from '../editing/new-lines'
import { type Line, linesIn } from '../text/comments'
import { lineStart } from '../text/lines'
import { type Document, type Entry, writtenEntries } from '../tree'

const COMMENTED_OUT = /^#+[ \t]*(?:export[ \t]+)?([A-Za-z_][\w.-]*)[ \t]*=/

export function commentedName({ text }: Line): string | undefined {
  return COMMENTED_OUT.exec(text)?.[1]
}

/** The comments and blank lines after an entry, or at the top for `undefined`. */
export interface Stretch {
  after: Entry | undefined
  start: number
  lines: Line[]
}

export function stretchesOf(document: Document): Stretch[] {
  const written = writtenEntries(document.root)
  return [undefined, ...written].map((after, index) => {
    const next = written[index]
    const start = after ? lineAfter(document, after) : 0
    return {
      after,
      start,
      lines: linesIn(document, start, next ? lineStart(document.text, next.start) : document.text.length),
    }
  })
}

export function commentedOut(document: Document): Line[] {
  return stretchesOf(document).flatMap(({ lines }) => lines.filter((line) => commentedName(line) !== undefined))
}
