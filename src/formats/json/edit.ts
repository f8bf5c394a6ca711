// jsonc-parser's own `modify` parses the file again for each edit, and its values pass through JSON.stringify,
// which rounds big integers; so it only reads here.
import { bracketSplices } from '../editing/bracket-splices'
import { addedValue, type EditOrTree, type EditTree, editedMapping, editOfKind } from '../editing/edit-tree'
import { leadOf } from '../text/comments'
import { indentAt, lineEnd, lineStart, nextLineStart, skipSpaces, skipSpacesBack, startsItsLine } from '../text/lines'
import { applySplices, type Splice, sliceWithSplices } from '../text/splices'
import type { Document, Entry, Located, Mapping, Node } from '../tree'
import { type JsonDocument, parseJson } from './read'

const TRIVIA = /\s+|\/\/[^\r\n]*|\/\*[\s\S]*?\*\//y

function skipTrivia(text: string, offset: number): number {
  let at = offset
  for (TRIVIA.lastIndex = at; TRIVIA.test(text); ) at = TRIVIA.lastIndex
  return at
}

export function editJson(document: JsonDocument, tree: EditTree): string {
  const { text, root } = document
  const step = indentStep(document)
  // A comment would make a plain JSON file unreadable for JSON.parse.
  const carriesComments = document.comments.length > 0 || allowsComments(document.file)
  const colon = /^:\S/.test(text.slice(root.entries.values().next().value?.keyEnd ?? 0).slice(0, 2)) ? ':' : ': '
  let splices: Splice[] = []

  const valueText = (change: EditOrTree, indent: string | undefined): string => {
    if (change instanceof Map && indent !== undefined) {
      const lines = Array.from(change, ([key, nested]) => indent + step + render(key, nested, indent + step))
      return `{\n${lines.join(',\n')}\n${indent}}`
    }
    const source = editOfKind('set', change)?.source
    if (source && indent !== undefined) return copyValue(source, indent, step, carriesComments)
    return inlineJson(addedValue(change))
  }
  const render = (key: string, change: EditOrTree, indent: string | undefined): string =>
    JSON.stringify(key) + colon + valueText(change, indent)
  const indentOf = (entry: Entry): string | undefined =>
    startsItsLine(text, entry.start) ? indentAt(text, entry.start) : undefined
  const fill = (node: Node, changes: EditTree, indent: string | undefined): void => {
    const comments = node.kind === 'scalar' ? '' : text.slice(node.start + 1, node.end - 1).trimEnd()
    const filled = indent === undefined ? inlineJson(editedMapping(node, changes)) : valueText(changes, indent)
    if (comments === '') splices.push({ start: node.start, end: node.end, text: filled })
    else
      splices.push(
        { start: node.start, end: node.start + 1, text: '{' },
        { start: node.start + 1 + comments.length, end: node.end, text: filled.slice(1).replace(/^(?!\n)/, '\n') },
      )
  }

  const editMap = (map: Mapping, changes: EditTree): void => {
    const removed = new Set<Entry>()
    const added: { key: string; step: EditOrTree }[] = []
    for (const [key, change] of changes) {
      const entry = map.entries.get(editOfKind('rename', change)?.from ?? key)
      if (!entry) added.push({ key, step: change })
      else if (change instanceof Map) {
        if (entry.value.kind === 'map' && entry.value.entries.size > 0) editMap(entry.value, change)
        else fill(entry.value, change, indentOf(entry))
      } else if (change.kind === 'remove') removed.add(entry)
      else if (change.kind === 'rename')
        splices.push({ start: entry.start, end: entry.keyEnd, text: JSON.stringify(key) })
      else splices.push({ start: entry.valueStart, end: entry.end, text: valueText(change, indentOf(entry)) })
    }
    splices = splices.concat(
      bracketSplices(document, map, { tree: changes, removed, added, render, skipTrivia, carriesComments }),
    )
  }

  if (root.start < 0) splices.push({ start: text.length, end: text.length, text: `${valueText(tree, '')}\n` })
  else if (root.entries.size === 0) fill(root, tree, '')
  else editMap(root, tree)
  return applySplices(text, splices)
}

function inlineJson(node: Node): string {
  if (node.kind === 'list') return `[${node.items.map(inlineJson).join(', ')}]`
  if (node.kind === 'map') {
    return `{${Array.from(node.entries, ([key, { value }]) => `${JSON.stringify(key)}: ${inlineJson(value)}`).join(', ')}}`
  }
  const { spelling, value } = node
  return spelling && /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/.test(spelling) ? spelling : JSON.stringify(value)
}

export function excerptJson(located: Located): string {
  const { document, entry } = located
  const lines = [
    ...leadOf(document, entry).lines.filter((line) => line.startsWith('//')),
    `${JSON.stringify(entry.key)}: ${copyValue(located, '  ', '  ', true)}`,
  ]
  return `{\n${lines.map((line) => `  ${line}\n`).join('')}}\n`
}

/** A dist file as the start of a new file: plain JSON, unless the new file's name allows comments. */
export function portableJson(document: JsonDocument, file: string): JsonDocument {
  if (allowsComments(file)) return document
  const text = applySplices(
    document.text,
    document.comments.map((comment) => withoutComment(document.text, comment)),
  )
  const strict = withoutTrailingCommas(text)
  return strict === document.text ? document : parseJson(strict, document.file)
}

const allowsComments = (file: string): boolean => /\.jsonc$/i.test(file)

function withoutComment(text: string, { start, end }: { start: number; end: number }): Splice {
  const hasOwnLines = startsItsLine(text, start) && skipSpaces(text, end) === lineEnd(text, end)
  if (hasOwnLines) return { start: lineStart(text, start), end: nextLineStart(text, end), text: '' }
  return { start: skipSpacesBack(text, start), end, text: '' }
}

function withoutTrailingCommas(uncommented: string): string {
  return uncommented.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|,(?=\s*[\]}])/g, (match) => (match === ',' ? '' : match))
}

function indentStep({ text, root }: Document): string {
  const first = root.entries.values().next().value
  return (first && startsItsLine(text, first.start) && indentAt(text, first.start)) || '  '
}

const isJsonDocument = (document: Document): document is JsonDocument => 'comments' in document

function copyValue({ document, entry }: Located, indent: string, step: string, keepComments: boolean): string {
  const { text } = document
  const comments = isJsonDocument(document) ? document.comments : []
  const { valueStart, end, value } = entry
  if (value.kind === 'scalar') return text.slice(valueStart, end)
  const dropped = keepComments ? [] : comments.filter(({ start }) => start > valueStart && start < end)
  const copy = sliceWithSplices(
    text,
    valueStart,
    end,
    dropped.map((comment) => withoutComment(text, comment)),
  )
  const base = indentAt(text, entry.start).length
  const sourceStep = indentStep(document).length
  const levels = (spaces: string): number => Math.max(0, Math.round((spaces.length - base) / sourceStep))
  return (keepComments ? copy : withoutTrailingCommas(copy)).replace(
    /\n([ \t]*)(?=\S)/g,
    (_, spaces: string) => `\n${indent}${step.repeat(levels(spaces))}`,
  )
}
