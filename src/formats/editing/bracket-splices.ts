// Adds and removes the comma-separated entries of a {..}, for JSON and YAML's flow style.

import {
  indentAt,
  lineEnd,
  lineStart,
  previousLineEnd,
  skipSpaces,
  skipSpacesBack,
  spansLines,
  startsItsLine,
} from '../text/lines'
import type { Splice } from '../text/splices'
import { type Document, type Entry, type Mapping, writtenEntries } from '../tree'
import type { EditOrTree, EditTree } from './edit-tree'
import { commentFor, placeNewKeys } from './new-lines'

interface BracketChanges {
  tree: EditTree
  removed: ReadonlySet<Entry>
  added: readonly { key: string; step: EditOrTree }[]
  /** `indent` is undefined where the entry has to stay on one line. */
  render: (key: string, step: EditOrTree, indent: string | undefined) => string
  skipTrivia: (text: string, offset: number) => number
  carriesComments: boolean
}

/** The map has at least one written entry. */
export function bracketSplices(document: Document, map: Mapping, changes: BracketChanges): Splice[] {
  const { text } = document
  const { removed, added, skipTrivia } = changes
  const written = writtenEntries(map)
  const kept = written.filter((entry) => !removed.has(entry))
  const groups = placeNewKeys(kept, changes.tree, added)
  const commaOf = (entry: Entry): number | undefined => {
    const at = skipTrivia(text, entry.end)
    return text[at] === ',' ? at : undefined
  }
  const first = written[0] as Entry
  const trailingComma = commaOf(written.at(-1) as Entry) !== undefined
  const gap = /^.[^,]*,\S/.test(text.slice(first.end - 1, first.end + 2)) ? '' : ' '
  const splices: Splice[] = []
  let remaining = kept.length + added.length
  const takeComma = (): string => (--remaining > 0 || trailingComma ? ',' : '')

  /** After `offset`: on lines of their own if `model` has its own and nothing but a comment follows. */
  const insert = (anchor: Entry | null, offset: number, model: Entry): void => {
    const ownLines = startsItsLine(text, model.start) && spansLines(text, offset, skipTrivia(text, offset))
    const indent = ownLines ? indentAt(text, model.start) : undefined
    const at = ownLines ? endOfTrailingComment(text, offset) : anchor ? offset : first.start
    for (const { key, step } of groups.get(anchor) ?? []) {
      const item = changes.render(key, step, indent) + takeComma()
      const comment = changes.carriesComments ? commentFor(step, document.commentStyle.marker) : []
      const inline = anchor ? gap + item : item + (remaining > 0 ? gap : '')
      splices.push({
        start: at,
        end: at,
        text: ownLines ? [...comment, item].map((line) => `\n${indent}${line}`).join('') : inline,
      })
    }
  }

  insert(null, map.start + 1, first)
  let keptAbove = false
  for (const entry of written) {
    const comma = commaOf(entry)
    if (removed.has(entry)) {
      splices.push(...removal(text, entry, comma, keptAbove))
      continue
    }
    keptAbove = true
    const wanted = takeComma()
    if (comma === undefined && wanted) splices.push({ start: entry.end, end: entry.end, text: ',' })
    if (comma !== undefined && !wanted) splices.push({ start: comma, end: comma + 1, text: '' })
    if (groups.has(entry)) insert(entry, comma === undefined ? entry.end : comma + 1, entry)
  }
  return splices
}

/** The end of the line, unless a block comment opens on it and runs on. */
function endOfTrailingComment(text: string, offset: number): number {
  const end = lineEnd(text, offset)
  return /^\s*\/\*(?!.*\*\/)/.test(text.slice(offset, end)) ? offset : end
}

function removal(text: string, entry: Entry, comma: number | undefined, keptAbove: boolean): Splice[] {
  const commaIsNext = comma !== undefined && skipSpaces(text, entry.end) === comma
  const end = commaIsNext ? comma + 1 : entry.end
  const strayComma = comma === undefined || commaIsNext ? [] : [{ start: comma, end: comma + 1, text: '' }]
  const rest = skipSpaces(text, end)
  const opensLine = startsItsLine(text, entry.start)
  if (opensLine && rest === lineEnd(text, rest)) {
    return [{ start: previousLineEnd(text, lineStart(text, entry.start)), end: rest, text: '' }, ...strayComma]
  }
  const range =
    keptAbove && !opensLine
      ? { start: skipSpacesBack(text, entry.start), end }
      : { start: entry.start, end: text[rest] === '#' && !opensLine ? end : rest }
  return [{ ...range, text: '' }, ...strayComma]
}
