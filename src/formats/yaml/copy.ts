// Makes YAML text fit for another place or another file.
import { oncePer } from '../../system/lazily'
import {
  countUpTo,
  isLineBreak,
  lineEnd,
  lineStart,
  nextLineStart,
  skipSpaces,
  skipSpacesBack,
  startsItsLine,
} from '../text/lines'
import { applySplices, type Splice, sliceWithSplices } from '../text/splices'
import { type Document, type Entry, type Located, type Node, writtenEntries } from '../tree'
import type { YamlDocument, YamlMark } from './document'
import { inlineYaml, keyYaml, quoteYaml } from './inline'
import { parseYaml } from './read'
import { skipTrivia, yamlMarksOf } from './syntax'

interface Indentation {
  /** The column of the key. */
  column: number
  /** How much further each level goes. */
  step: number
}

export const columnOf = (text: string, offset: number): number => offset - lineStart(text, offset)

/** Just after the entry's colon; undefined for `? key` or `{key}` without one. */
export function colonEnd(text: string, entry: Entry): number | undefined {
  const colon = skipTrivia(text, entry.keyEnd)
  return text[colon] === ':' && colon < entry.end ? colon + 1 : undefined
}

export const isAliasEntry = (text: string, entry: Entry): boolean => text[entry.valueStart] === '*'
export const isBracketed = (text: string, node: Node): boolean =>
  node.kind !== 'scalar' && (text[node.start] === '[' || text[node.start] === '{')

/** Whether the entry is an ordinary `key: value` of a block map, whose lines can be lifted out. */
export function standsOnItsLines({ document, entry }: Located): boolean {
  const { text, root } = document
  const { brackets } = yamlMarksOf(document)
  if (
    isBracketed(text, root) ||
    !startsItsLine(text, entry.start) ||
    /^\?\s/.test(text.slice(entry.start, entry.start + 2))
  )
    return false
  const enclosing = brackets[countUpTo(brackets, entry.end, ({ end }) => end)]
  return colonEnd(text, entry) !== undefined && !(enclosing && enclosing.holder < entry.start)
}

/** The key as it was spelt, without its colon. */
export function keySource({ document: { text }, entry }: Located): string {
  const source = text.slice(entry.start, entry.keyEnd)
  return /^[&*?]|^$|\s&/.test(source) ? keyYaml(entry.key) : source
}

/**
 * All that follows the colon, trailing comment included, made fit for another place:
 * indented anew, with aliases written out and anchors left behind.
 */
export function copyAfterColon({ document, entry }: Located, indentation: Indentation): string {
  const { text } = document
  const { anchors, aliases } = yamlMarksOf(document)
  const start = colonEnd(text, entry) ?? entry.end
  const end = lineEnd(text, entry.end)
  const splices = [
    ...within(aliases, start, end).map((alias) => ({ ...alias, text: inlineYaml(alias.node) })),
    ...within(anchors, start, end).map((anchor) => withoutAnchor(text, anchor)),
    ...reindent(text, entry, indentation),
  ]
  return sliceWithSplices(text, start, end, splices)
}

function within(marks: readonly YamlMark[], start: number, end: number): YamlMark[] {
  const upTo = (limit: number): number => countUpTo(marks, limit, (mark) => mark.start)
  return marks.slice(upTo(start - 1), upTo(end))
}

function withoutAnchor(text: string, { start, end }: YamlMark): Splice {
  const next = skipSpaces(text, end)
  const endsLine = next === text.length || isLineBreak(text[next]) || text[next] === '#'
  if (endsLine && !startsItsLine(text, start)) return { start: skipSpacesBack(text, start), end, text: '' }
  return { start, end: next, text: '' }
}

/** Moves each line after the entry's first. A line shifts with the innermost block that it belongs to. */
function reindent(text: string, top: Entry, { column, step }: Indentation): Splice[] {
  const shifts = new Map<number, number>()
  const shiftLines = (from: number, to: number, shift: number): void => {
    for (let line = nextLineStart(text, from); line <= to && line < text.length; line = nextLineStart(text, line)) {
      shifts.set(line, shift)
    }
  }
  const visitEntry = (entry: Entry, shift: number): void => {
    const { value } = entry
    if (isAliasEntry(text, entry) || isBracketed(text, value) || lineEnd(text, entry.start) >= entry.end) return
    const content = firstNestedOffset(text, value)
    const depth = content === undefined ? 0 : columnOf(text, content) - columnOf(text, entry.start)
    const nestedShift = depth > 0 ? shift + step - depth : shift
    shiftLines(entry.start, entry.end, nestedShift)
    visitChildren(value, nestedShift)
  }
  const visitChildren = (node: Node, shift: number): void => {
    if (isBracketed(text, node) || node.kind === 'scalar') return
    if (node.kind === 'map') for (const entry of writtenEntries(node)) visitEntry(entry, shift)
    // An item that starts before its list is an alias.
    else for (const item of new Set(node.items)) if (item.start > node.start) visitChildren(item, shift)
  }
  const shift = column - columnOf(text, top.start)
  shiftLines(top.start, top.end, shift)
  visitEntry(top, shift)

  return Array.from(shifts, ([line, by]) => {
    let end = line
    while (text[end] === ' ') end++
    const isEmpty = end === line && isLineBreak(text[line])
    return { start: line, end, text: isEmpty ? '' : ' '.repeat(Math.max(0, end - line + by)) }
  })
}

/** The first key, dash or text of a block that opens on a later line and may be indented freely. */
function firstNestedOffset(text: string, value: Node): number | undefined {
  if (value.kind !== 'scalar') return startsItsLine(text, value.start) ? value.start : undefined
  const header = /^[|>][-+]?(?:[ \t][^\r\n]*)?[\r\n][ \r\n]*/.exec(text.slice(value.start, value.end))
  return header ? value.start + header[0].length : undefined
}

/** How far the file indents a nested block; undefined if it has none. */
export const indentStep = oncePer(({ text, root }: Document): number | undefined => {
  for (const entry of writtenEntries(root)) {
    const { value } = entry
    if (value.kind === 'scalar' || isAliasEntry(text, entry) || isBracketed(text, value)) continue
    const step = columnOf(text, value.start) - columnOf(text, entry.start)
    if (step > 0 && startsItsLine(text, value.start)) return step
  }
  return undefined
})

/** The document without the lenient forms, so that text copied from it suits every YAML reader. */
export function portableYaml(document: YamlDocument): YamlDocument {
  const { text, file, lenientScalars, brackets } = document
  const splices: Splice[] = lenientScalars.map(({ start, end, value }) => ({
    start,
    end,
    text: quoteYaml(String(value)),
  }))
  for (const { end, holder } of isBracketed(text, document.root) ? [] : brackets) {
    const closer = end - 1
    if (startsItsLine(text, closer) && columnOf(text, closer) <= columnOf(text, holder)) {
      splices.push({ start: closer, end: closer, text: ' '.repeat(indentStep(document) ?? 2) })
    }
  }
  return splices.length === 0 ? document : parseYaml(applySplices(text, splices), file)
}
