import { passedOverLines } from '../../formats/dotenv/read'
import { editDocument } from '../../formats/edit-document'
import type { Edit, SetEdit } from '../../formats/editing/edit-tree'
import type { FormatName } from '../../formats/registry'
import { formatOf, parseDocument } from '../../formats/registry'
import { leadOf } from '../../formats/text/comments'
import { applySplices, indentAt, lineStart, nextLineStart, startsItsLine } from '../../formats/text/lines'
import {
  type Document,
  entryAt,
  entryOf,
  isVacant,
  listOf,
  mappingOf,
  type Node,
  type Path,
  sameValue,
  scalarOf,
  scalarsWhere,
  textOf,
} from '../../formats/tree'
import type { FileSettings } from '../../project/file-settings'
import { isSecretName, maskCredentials } from '../../schema/secrecy'

const EXAMPLES: SetEdit[] = [
  {
    kind: 'set',
    path: ['database_host'],
    value: scalarOf('localhost'),
    comment: ['The comment above a key is its help text at the prompt.'],
  },
  { kind: 'set', path: ['database_password'], value: scalarOf('changeme') },
]

export function exampleDist({ format, holdsVariables, base, parameterKeys }: FileSettings, file: string): string {
  const spell = (path: Path): Path => (holdsVariables ? path.map((key) => key.toUpperCase()) : path)
  const parents = parameterKeys?.map((key) => [key]) ?? [base]
  const edits = parents.flatMap((parent) =>
    EXAMPLES.map((edit) => ({ ...edit, path: [...parent, ...spell(edit.path)] })),
  )
  return editDocument(parseDocument(format, '', file), edits).text
}

/** A local file's text made fit to commit, and the names that were blanked for that. */
export function distFromLocal(local: Document, marksBlanks: boolean): { text: string; blanked: Path[] } {
  const edits: Edit[] = []
  const secrets = scalarsWhere(local.root, (path) => path.some(isSecretName))
  const visit = (node: Node, path: Path): void => {
    if (node.kind === 'map') {
      for (const [key, { value }] of node.entries) visit(value, [...path, key])
      return
    }
    const value = blank(node, secrets, local.format)
    if (!sameValue(value, node)) edits.push({ kind: 'set', path, value })
  }
  visit(local.root, [])
  const blanked = editDocument(withoutShadowedLines(local), edits)
  // An empty value alone would pass for an optional one, and not be asked for.
  const marks = (marksBlanks ? edits : []).flatMap(({ path }) => {
    const entry = entryAt(blanked.root, path)
    if (!entry || textOf(entry.value) !== '' || !startsItsLine(blanked.text, entry.start)) return []
    if (leadOf(blanked, entry).lines.some((line) => line.includes('@secret'))) return []
    const mark = `${blanked.commentStyle.marker} @secret\n${indentAt(blanked.text, entry.start)}`
    return { start: entry.start, end: entry.start, text: mark }
  })
  const text = applySplices(blanked.text, marks)
  return { text: withoutSecretsInComments(text), blanked: edits.map(({ path }) => path) }
}

function blank(node: Node, secrets: ReadonlySet<Node>, format: FormatName): Node {
  if (isVacant(node)) return node
  if (node.kind === 'list')
    return listOf(node.items.filter((item) => !secrets.has(item)).map((item) => blank(item, secrets, format)))
  if (node.kind === 'map') {
    return mappingOf(Array.from(node.entries, ([key, { value }]) => entryOf(key, blank(value, secrets, format))))
  }
  const { value } = node
  if (typeof value === 'boolean' || value === '' || /^(?:%[\w.():]+%|\$\{\w+\})$/.test(String(value))) return node
  if (secrets.has(node) || looksRandom(String(value))) return scalarOf(formatOf({ format }).holdsVariables ? '' : null)
  return typeof value === 'string' ? { ...scalarOf(maskCredentials(value, '')), tag: node.tag } : node
}

/** A key or token under an innocent name. */
function looksRandom(text: string): boolean {
  return (
    text.includes('PRIVATE KEY') ||
    (text.match(/[A-Za-z\d+=]{20,}/g) ?? []).some((run) => /\d/.test(run) && /[A-Za-z]/.test(run))
  )
}

/** An earlier line for the same .env name would escape the blanking, and so would a line that is passed over. */
function withoutShadowedLines(local: Document): Document {
  const { format, root, text, file } = local
  const shadowed = formatOf(local).holdsVariables
    ? (root.written ?? []).filter((entry) => root.entries.get(entry.key) !== entry)
    : []
  const unread = passedOverLines(local).map(({ start }) => ({ start, end: start }))
  const splices = [...shadowed, ...unread].map(({ start, end }) => ({
    start: lineStart(text, start),
    end: nextLineStart(text, end),
    text: '',
  }))
  return splices.length === 0 ? local : parseDocument(format, applySplices(text, splices), file)
}

/** People keep old passwords in lines that they comment out. */
function withoutSecretsInComments(text: string): string {
  return text.replace(
    /^([ \t]*(?:#|\/\/)+[ \t]*(?:export )?"?([\w.-]+)"?[ \t]*[:=])([^\r\n]+)/gm,
    (_, start: string, name: string, rest: string) =>
      isSecretName(name) || looksRandom(rest) ? start : start + maskCredentials(rest, ''),
  )
}
