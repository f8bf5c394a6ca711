import { lazily } from '../../system/lazily'
import { type Edit, type EditTree, editOfKind, type SetEdit } from '../editing/edit-tree'
import { lineSplices, replaceLines } from '../editing/line-splices'
import { type NewLines, newLinesFor } from '../editing/new-lines'
import { leadOf } from '../text/comments'
import { indentAt, lineEnd, withUnixLineBreaks } from '../text/lines'
import { applySplices, type Splice } from '../text/splices'
import { type Entry, type Located, type Scalar, writtenEntries } from '../tree'
import { commentedName, commentedOut } from './commented'
import { quoteDotenv } from './quote'
import type { DotenvDocument } from './read'

const EXPORT = /^export[ \t]+(?![=\s])/

/** The edits are at the top level, and set strings. */
export function editDotenv(document: DotenvDocument, tree: EditTree): string {
  const { text, root } = document
  const exported = (entry: Entry): boolean => EXPORT.test(text.slice(entry.start, entry.keyEnd))
  const splices: Splice[] = []
  const added: NewLines[] = []
  const renamed = new Map<string, string>()
  const prefix = root.written.length === 0 ? undefined : root.written.every(exported) ? 'export ' : ''
  // A value goes where `# NAME=` has kept a place for it.
  const emptyOptions = lazily(
    () =>
      new Map(
        commentedOut(document).flatMap((line) =>
          /^[^=]*=(?:""|'')?$/.test(line.text) ? [[commentedName(line), line]] : [],
        ),
      ),
  )

  for (const [key, step] of tree) {
    const edit = step as Edit
    const entry = root.entries.get(key)
    if (edit.kind === 'rename') renamed.set(edit.from, key)
    if (edit.kind !== 'set') continue
    const offer = entry ? undefined : emptyOptions().get(key)
    if (offer) {
      const end = offer.start + offer.written.length
      splices.push({ start: offer.start, end, text: assignment(key, edit, prefix) })
    } else if (!entry) added.push(newLinesFor(key, edit, '', assignment(key, edit, prefix)))
    else if (edit.whole) {
      const lines = newLinesFor(key, edit, indentAt(text, entry.start), assignment(key, edit, undefined))
      splices.push(replaceLines(document, entry, lines))
    } else {
      // In `NAME=#text` the comment would become part of the new value.
      const gap = text[entry.end] === '#' ? ' ' : ''
      splices.push({ start: entry.valueStart, end: entry.end, text: valueText(edit, text[entry.valueStart]) + gap })
    }
  }
  for (const { key, keyEnd } of root.written) {
    const name = renamed.get(key)
    if (name !== undefined) splices.push({ start: keyEnd - key.length, end: keyEnd, text: name })
  }
  const removed = new Set(root.written.filter(({ key }) => editOfKind('remove', tree.get(key))))
  return applySplices(text, [...splices, ...lineSplices(document, root, { tree, removed, added })])
}

/** Every assignment of the name, with its comment, as a document of its own. */
export function excerptDotenv({ document, entry: { key } }: Located): string {
  const { text, root } = document
  const assignments =
    root.written?.length === root.entries.size
      ? [root.entries.get(key) as Entry]
      : writtenEntries(root).filter((entry) => entry.key === key)
  const lines = assignments.flatMap((entry) => [
    ...leadOf(document, entry).lines,
    text.slice(entry.start, lineEnd(text, entry.end)),
  ])
  return withUnixLineBreaks(`${lines.join('\n')}\n`)
}

/** `prefix` is the file's habit; undefined leaves it to the source. */
function assignment(key: string, edit: SetEdit, prefix: string | undefined): string {
  if (!edit.source) return `${prefix ?? ''}${key}=${valueText(edit, undefined)}`
  const { document, entry } = edit.source
  const own = document.text.slice(entry.start, entry.keyEnd - entry.key.length)
  return (
    (prefix ?? own) + key + withUnixLineBreaks(document.text.slice(entry.keyEnd, lineEnd(document.text, entry.end)))
  )
}

function valueText({ source, value }: SetEdit, preferredQuote: string | undefined): string {
  if (source) return withUnixLineBreaks(source.document.text.slice(source.entry.valueStart, source.entry.end))
  return quoteDotenv(String((value as Scalar).value), preferredQuote)
}
