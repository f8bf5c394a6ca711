import { editDocument, reparsed } from '../../formats/edit-document'
import type { Edit } from '../../formats/editing/edit-tree'
import { formatOf, isDotenv, parseDocument } from '../../formats/registry'
import { leadOf } from '../../formats/text/comments'
import { lineBreakOf, lineEnd, startsItsLine, withUnixLineBreaks } from '../../formats/text/lines'
import {
  type Document,
  type Entry,
  entryAt,
  isVacant,
  type Node,
  nodeAt,
  nodeOf,
  type Path,
  pathId,
  sameValue,
} from '../../formats/tree'
import type { FileSettings } from '../../project/file-settings'
import { BLOCK } from '../../project/manifest'
import { Lines, splitLines } from '../lines'
import type { KeyChange, ParentChange } from '../lock/format'
import type { Plan, RecipePlanner } from '../plan'
import { parameterFile } from '../project'
import { ensureFile } from './file'
import { merge, wholeFileMerging } from './merge'

type Address = Pick<KeyChange, 'file' | 'format'> & { key?: Path }

export const FILE_KEY = [BLOCK, 'file']
const [BEFORE_ENTRY, AFTER_ENTRY] = [`{\n  "${BLOCK}": `, '\n}']

/** One key of a YAML, JSON or .env file. A key that is there already keeps its value. */
export function putKey(planner: RecipePlanner, wanted: Omit<KeyChange, 'kind'>, emptyFile = ''): void {
  const { plan } = planner
  const change: KeyChange = { kind: 'key', ...wanted }
  const { file, key } = change
  const earlier = planner.earlier(change)
  if (entryAt(documentOf(plan, change).root, key)) {
    if (!earlier) planner.leave(change)
    else if (planner.belongsToAnother(earlier)) planner.record(earlier)
    else update(planner, earlier, change)
    return
  }
  if (!earlier || planner.resuming) {
    ensureFile(planner, file, emptyFile)
    const document = documentOf(plan, change)
    recordParents(planner, document, change)
    writeDocument(plan, change, withKey(document, change))
  }
  planner.record(change)
}

export function undoKey(plan: Plan, change: KeyChange): boolean {
  const document = documentOf(plan, change)
  const entry = entryAt(document.root, change.key)
  if (!entry || isBlockInUse(plan, document, change)) return true
  if (!holds(document, change) || hasCommentBeside(document, entry)) return false
  writeDocument(plan, change, withoutKey(withComment(document, change.key, change.comment ?? [], []), change.key))
  return true
}

/** The file is merged as if the recipe had changed each disputed value, which marks just those lines. */
export function markKeyConflicts(planner: RecipePlanner): void {
  const { plan, disputedKeys } = planner
  for (const [file, format] of new Map(disputedKeys.map(({ change }) => [change.file, change.format]))) {
    const document = documentOf(plan, { file, format })
    const disputes = disputedKeys.filter(({ change }) => change.file === file)
    const side = (which: 'earlier' | 'change'): string =>
      withValues(
        document,
        disputes.map((dispute) => dispute[which]),
      )
    merge(planner, file, () => wholeFileMerging(plan, file, side('earlier'), side('change')), { isLast: true })
  }
}

function update(planner: RecipePlanner, earlier: KeyChange, change: KeyChange): void {
  const document = withComment(
    documentOf(planner.plan, change),
    change.key,
    earlier.comment ?? [],
    change.comment ?? [],
  )
  const isNews = !sameValue(nodeOf(earlier.value), nodeOf(change.value)) && !holds(document, change)
  const takesIt = isNews && holds(document, earlier)
  writeDocument(planner.plan, change, takesIt ? withValues(document, [change]) : document.text)
  // Conflict markers in package.json would stop every command.
  if (isNews && !takesIt && change.key[0] !== FILE_KEY[0]) planner.disputedKeys.push({ earlier, change })
  planner.record(change)
}

/** A block that a recipe began needs its "file" once it has more in it, or stands in a list. */
function isBlockInUse(plan: Plan, { root, text }: Document, { file, key }: KeyChange): boolean {
  if (file !== 'package.json' || pathId(key) !== pathId(FILE_KEY)) return false
  const block = nodeAt(root, key.slice(0, 1))
  const filled = block?.kind === 'map' ? [...block.entries.values()].filter(({ value }) => !isVacant(value)) : []
  return filled.length > 1 || text !== plan.linesOf(file).text
}

const holds = ({ root }: Document, { key, value }: KeyChange): boolean => sameValue(nodeOf(value), nodeAt(root, key))

function withValues(document: Document, changes: readonly KeyChange[]): string {
  return editDocument(
    document,
    changes.map(({ key, value }) => ({ kind: 'set', path: key, value: nodeOf(value) })),
  ).text
}

/** Notes each map on the way to a new key that is absent or empty, as `~`, `{}` and a bare key all read alike. */
function recordParents(planner: RecipePlanner, document: Document, { file, format, key: path }: KeyChange): void {
  const { root, text } = document
  const record = (change: ParentChange): void => {
    // If a recipe emptied the map, its record knows how the map first was.
    const known = planner.earlier(change) ?? planner.plan.holdersOf(change)[0]?.[1]
    planner.record(known && change.was !== undefined ? { ...known } : change)
  }
  const { alwaysInBraces, variableOf } = formatOf(document)
  // A variable stands in no map.
  if (isVacant(root) && variableOf(path) === undefined && (alwaysInBraces || root.start < root.end))
    record({ kind: 'parent', file, format, key: [], was: withUnixLineBreaks(text) })
  for (let length = 1; length < path.length; length++) {
    const key = path.slice(0, length)
    const entry = entryAt(root, key)
    const was = entry && withUnixLineBreaks(text.slice(entry.keyEnd, entry.end))
    if (!entry || isVacant(entry.value)) record({ kind: 'parent', file, format, key, was })
  }
}

export function undoParent(plan: Plan, change: ParentChange): boolean {
  if (!plan.files.isFile(change.file)) return true
  const document = documentOf(plan, change)
  const { text, root } = document
  const node = nodeAt(root, change.key)
  if (!node) return true
  if (!isVacant(node)) return false
  const entry = entryAt(root, change.key)
  if (change.was === undefined) {
    if (entry && !hasCommentBeside(document, entry)) writeDocument(plan, change, withoutKey(document, change.key))
    return true
  }
  const was = change.was.replaceAll('\n', lineBreakOf(text))
  const restored = entry ? text.slice(0, entry.keyEnd) + was + text.slice(entry.end) : was
  // Only the spelling of "empty" may differ: no comment of the user's goes, and a forged record adds nothing.
  if (substanceOf(restored) === substanceOf(text) && reparsed(document, restored)) writeDocument(plan, change, restored)
  return true
}

const substanceOf = (text: string): string => text.replace(/[\s{}[\]~]|null/gi, '')

// Exact edits of a YAML, JSON or .env file, where editDocument would also tidy what is around the key.

function documentOf(plan: Plan, address: Address): Document {
  const { text } = plan.linesOf(address.file)
  const entry = entryApart(plan, address)
  return parseDocument(
    address.format,
    entry ? BEFORE_ENTRY + text.slice(entry.start, entry.end) + AFTER_ENTRY : text,
    address.file,
  )
}

/** Takes what `documentOf` gave, as edited. */
function writeDocument(plan: Plan, address: Address, edited: string): void {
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

function hasCommentBeside({ text }: Document, entry: Entry): boolean {
  return /^[\s,]*(?:#|\/[/*])/.test(text.slice(entry.end, lineEnd(text, entry.end)))
}

/** Swaps the comment above a key, if that is still the recipe's. Whatever the user wrote above it stays. */
function withComment(document: Document, key: Path, from: readonly string[], to: readonly string[]): Document {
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

function withKey(document: Document, { key, value, comment }: KeyChange): string {
  const edit: Edit = { kind: 'set', path: key, value: nodeOf(value), comment }
  if (!isDotenv(document)) return editDocument(document, [edit]).text
  // Right after the last variable could be inside a recipe's block.
  const alone = editDocument(parseDocument(document.format, '', document.file), [edit]).text
  const lines = new Lines(document.text)
  return lines.insert(lines.end, splitLines(alone.trimEnd())).text
}

/** The text without the key's own lines, and with every comment. */
function withoutKey(document: Document, key: Path): string {
  const { text, root } = document
  const entry = entryAt(root, key) as Entry
  const inBrackets = formatOf(document).alwaysInBraces || text[nodeAt(root, key.slice(0, -1))?.start ?? -1] === '{'
  const lines = new Lines(text)
  const cut = inBrackets
    ? undefined
    : reparsed(document, lines.remove([lines.indexAt(entry.start), lines.indexAt(entry.end) + 1]).text)
  return (cut ?? editDocument(document, [{ kind: 'remove', path: key }])).text
}
