// Puts the owner's comments into the file's new text, each by its key.

import { PathMap } from '../../formats/path-map'
import { formatOf, isDotenv } from '../../formats/registry'
import {
  indentAt,
  isBlankLine,
  lineEnd,
  lineStart,
  nextLineStart,
  spansLines,
  startsItsLine,
} from '../../formats/text/lines'
import { applySplices, type Splice } from '../../formats/text/splices'
import { type Document, type Entry, entryAt, type Path } from '../../formats/tree'
import type { OwnComment } from './own-comments'

/** A comment whose key the text lacks goes to its end, so none is lost. */
export function withOwnComments(document: Document, comments: readonly OwnComment[]): string {
  const { text } = document
  const options = new Map(
    formatOf(document)
      .options(document)
      .map(({ name, lines }) => [name, lines]),
  )
  const rangeOf = (path: Path): Range | undefined => {
    const entry = entryAt(document.root, path)
    if (entry) return startsItsLine(text, entry.start) ? entry : undefined
    const lines = options.get(path[0] ?? '')
    return lines && { start: lines[0]?.start ?? 0, end: lines.at(-1)?.start ?? 0 }
  }
  const byKey = new PathMap<OwnComment[]>()
  const [top, end]: [string[], string[]] = [[], []]
  for (const comment of comments) {
    const { path, side } = comment
    if (path && rangeOf(path)) byKey.set(path, [...(byKey.get(path) ?? []), comment])
    else (!path && side === 'above' ? top : end).push(`${comment.text}\n`)
  }
  const atKeys = byKey.entries().flatMap(([path, own]) => splicesAt(document, rangeOf(path) as Range, own))
  const placed = applySplices(text, atKeys, '\n')
  return [top.join(''), placed, end.join('')].filter(Boolean).join('\n')
}

type Range = Pick<Entry, 'start' | 'end'> & Partial<Pick<Entry, 'keyEnd'>>

function splicesAt(document: Document, key: Range, all: readonly OwnComment[]): Splice[] {
  const { text } = document
  // A value of several lines has brought the remark on its last one along.
  const afterValue = text.slice(key.end, lineEnd(text, key.end)).trim()
  const comments = all.filter((comment) => comment.side !== 'beside' || comment.text !== afterValue)
  const [start, end, indent] = [lineStart(text, key.start), nextLineStart(text, key.end), indentAt(text, key.start)]
  const linesOf = (some: readonly OwnComment[]): string =>
    some.map((comment) => `${indent}${' '.repeat(comment.depth)}${comment.text}\n`).join('')
  const under = comments.filter(({ side }) => side === 'below')
  const others = comments.filter(({ side }) => side !== 'below')
  // A blank line keeps those below from being read as the next key's.
  const depth = indent.length + (under.at(-1)?.depth ?? 0)
  const hangs = document.commentStyle.mayHang && depth > indentAt(text, end).length
  const isApart = end === text.length || isBlankLine(text, end) || hangs
  const below = under.length === 0 ? [] : [{ start: end, end, text: linesOf(under) + (isApart ? '' : '\n') }]
  // The example's line has only kept the place of a key that is commented out.
  if (others.some(({ side }) => side === 'instead')) return [{ start, end, text: linesOf(others) }, ...below]

  const slot = remarkSlot(document, key)
  const remark = slot && others.findLast(({ side }) => side === 'beside')
  return [
    { start, end: start, text: linesOf(others.filter((comment) => comment !== remark)) },
    ...(slot && remark ? [{ ...slot, text: ` ${remark.text}` }] : []),
    ...below,
  ]
}

/** The end of the key's line, from where a remark starts or would start. */
function remarkSlot(document: Document, { start, keyEnd, end }: Range): Omit<Splice, 'text'> | undefined {
  const { text } = document
  if (keyEnd === undefined) return undefined
  const from = isDotenv(document) || !spansLines(text, start, end) ? end : keyEnd
  const [, before] = /^([ \t]*[,:](?:[ \t]*[{[])?|)[ \t]*(?:$|#|\/\/)/.exec(text.slice(from, lineEnd(text, from))) ?? []
  return before === undefined ? undefined : { start: from + before.length, end: lineEnd(text, from) }
}
