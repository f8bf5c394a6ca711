// Exact edits of a YAML, JSON or .env file, where editDocument would also tidy what is around the key.

import { editDocument, reparsed } from '../../formats/edit-document'
import type { Edit } from '../../formats/editing/edit-tree'
import { formatOf, isDotenv, parseDocument } from '../../formats/registry'
import { leadOf } from '../../formats/text/comments'
import { lineEnd, startsItsLine } from '../../formats/text/lines'
import { type Document, type Entry, entryAt, type Node, nodeAt, nodeOf, type Path } from '../../formats/tree'
import type { FileSettings } from '../../project/file-settings'
import { BLOCK } from '../../project/manifest'
import { Lines, splitLines } from '../lines'
import type { KeyChange } from '../lock/format'
import type { Plan } from '../plan'
import { parameterFile } from '../project'

type Address = Pick<KeyChange, 'file' | 'format'> & { key?: Path }

export const FILE_KEY = [BLOCK, 'file']
const [BEFORE_ENTRY, AFTER_ENTRY] = [`{\n  "${BLOCK}": `, '\n}']

export function documentOf(plan: Plan, address: Address): Document {
  const { text } = plan.linesOf(address.file)
  const entry = entryApart(plan, address)
  return parseDocument(
    address.format,
    entry ? BEFORE_ENTRY + text.slice(entry.start, entry.end) + AFTER_ENTRY : text,
    address.file,
  )
}

/** Takes what `documentOf` gave, as edited. */
export function writeDocument(plan: Plan, address: Address, edited: string): void {
  const { text } = plan.linesOf(address.file)
  const entry = entryApart(plan, address)
  const inner = entry && parseDocument('json', edited, address.file).root.entries.get(BLOCK)?.value
  const whole =
    entry && inner ? text.slice(0, entry.start) + edited.slice(inner.start, inner.end) + text.slice(entry.end) : edited
  plan.files.setText(address.file, whole)
}

/** A block that is a list, or under `extra`, is edited as if the entry that takes parameters were the whole block. */
function entryApart(plan: Plan, { file, key }: Address): Node | undefined {
  if (file !== 'package.json' || key?.[0] !== BLOCK) return undefined
  const { root } = parseDocument('json', plan.linesOf(file).text, file)
  const top = nodeAt(root, [BLOCK])
  const block = top ?? nodeAt(root, ['extra', BLOCK])
  if (block?.kind === 'list') return block.items[(parameterFile(plan.project) as FileSettings).index]
  return top ? undefined : block
}

export function hasCommentBeside({ text }: Document, entry: Entry): boolean {
  return /^[\s,]*(?:#|\/[/*])/.test(text.slice(entry.end, lineEnd(text, entry.end)))
}

/** Swaps the comment above a key, if that is still the recipe's. Whatever the user wrote above it stays. */
export function withComment(document: Document, key: Path, from: readonly string[], to: readonly string[]): Document {
  const entry = entryAt(document.root, key)
  if (!entry || !startsItsLine(document.text, entry.start)) return document
  const spelt = (words: string): string => `${document.commentStyle.marker} ${words}`.trimEnd()
  const above = leadOf(document, entry).lines
  const isOurs = from.every((words, index) => above[above.length - from.length + index] === spelt(words))
  // A comment would spoil plain JSON.
  if (!isOurs || (formatOf(document).alwaysInBraces && from.length === 0)) return document
  const lines = new Lines(document.text)
  const index = lines.indexAt(entry.start)
  const indent = document.text.slice(lines.offsetOf(index), entry.start)
  const comment = to.map((words) => indent + spelt(words))
  return reparsed(document, lines.replace([index - from.length, index], comment).text) ?? document
}

export function withKey(document: Document, { key, value, comment }: KeyChange): string {
  const edit: Edit = { kind: 'set', path: key, value: nodeOf(value), comment }
  if (!isDotenv(document)) return editDocument(document, [edit]).text
  // Right after the last variable could be inside a recipe's block.
  const alone = editDocument(parseDocument(document.format, '', document.file), [edit]).text
  const lines = new Lines(document.text)
  return lines.insert(lines.end, splitLines(alone.trimEnd())).text
}

/** The text without the key's own lines, and with every comment. */
export function withoutKey(document: Document, key: Path): string {
  const { text, root } = document
  const entry = entryAt(root, key) as Entry
  const inBrackets = formatOf(document).alwaysInBraces || text[nodeAt(root, key.slice(0, -1))?.start ?? -1] === '{'
  const lines = new Lines(text)
  const cut = inBrackets
    ? undefined
    : reparsed(document, lines.remove([lines.indexAt(entry.start), lines.indexAt(entry.end) + 1]).text)
  return (cut ?? editDocument(document, [{ kind: 'remove', path: key }])).text
}
