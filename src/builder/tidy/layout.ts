// The example's text with the owner's values in it. The owner's comments are put in afterwards.

import { optionsIn } from '../../formats/dotenv/commented'
import { editDocument } from '../../formats/edit-document'
import type { Edit, RemoveEdit } from '../../formats/editing/edit-tree'
import type { PathSet } from '../../formats/path-map'
import { isDotenv, parseDocument } from '../../formats/registry'
import {
  lineEnd,
  lineStart,
  nextLineStart,
  spansLines,
  startsItsLine,
  trimmedLines,
  withUnixLineBreaks,
} from '../../formats/text/lines'
import { applySplices, type Splice } from '../../formats/text/splices'
import {
  type Document,
  type Entry,
  entryAt,
  leavesOf,
  nodeAt,
  type Path,
  sameValue,
  textOf,
  writtenEntries,
} from '../../formats/tree'
import { referencedNames } from '../../schema/references'
import { areBothMaps } from './own-comments'

export interface LayoutSources {
  example: Document
  /** The local file without the keys that go. */
  own: Document
  /** Keys that the owner has commented out. Their lines stay for now, to keep the place. */
  placeholders: PathSet
  /** How much of the example's comments goes with a key that the local file lacks. */
  tidy: RemoveEdit['tidy']
  isKnown: (text: string) => boolean
}

/** The keys that only the owner has come last in their map. The text ends in a line break. */
export function layOut(sources: LayoutSources): Document {
  const { example, own } = sources
  const parsed = (text: string): Document => parseDocument(own.format, text.replace(/(?<=[^\n])$/, '\n'), own.file)
  const start = parsed(withUnixLineBreaks(example.text))
  return isDotenv(own)
    ? parsed(layOutVariables({ ...sources, example: start }))
    : parsed(withOwnSpelling(editDocument(start, editsFor({ ...sources, example: start }, [])), own))
}

/** Another reader may take `no` and `'no'` differently, so a value on one line is copied as it is written. */
function withOwnSpelling({ text, root }: Document, own: Document): string {
  const isOwnLine = (source: string, entry: Entry | undefined): entry is Entry =>
    entry !== undefined &&
    entry.valueStart < entry.end &&
    startsItsLine(source, entry.start) &&
    !spansLines(source, entry.start, entry.end)
  const splices = leavesOf({ path: [], value: own.root }).flatMap(({ path }) => {
    const [mine, placed] = [entryAt(own.root, path), entryAt(root, path)]
    if (!isOwnLine(own.text, mine) || !isOwnLine(text, placed)) return []
    return { start: placed.valueStart, end: placed.end, text: own.text.slice(mine.valueStart, mine.end) }
  })
  return applySplices(text, splices, '\n')
}

function editsFor(sources: LayoutSources, parent: Path): Edit[] {
  const { example, own, placeholders, tidy, isKnown } = sources
  const [model, map] = [nodeAt(example.root, parent), nodeAt(own.root, parent)]
  if (model?.kind !== 'map' || map?.kind !== 'map') return []
  const removals = [...model.entries.keys()]
    .map((key): Edit => ({ kind: 'remove', path: [...parent, key], tidy }))
    .filter(({ path }) => !entryAt(own.root, path) && !placeholders.has(path))
  const values = [...map.entries.values()].flatMap((entry): Edit[] => {
    const path = [...parent, entry.key]
    const usual = model.entries.get(entry.key)?.value
    if (areBothMaps(entry.value, usual)) return editsFor(sources, path)
    const written = own.text.slice(entry.start, lineEnd(own.text, entry.end))
    if (sameValue(entry.value, usual) && trimmedLines(written).every(isKnown)) return []
    // With nothing before it, the entry brings no comment.
    const source = { document: own, entry: { ...entry, previousEnd: entry.start } }
    return [{ kind: 'set', path, value: entry.value, source }]
  })
  return [...values, ...removals]
}

/** Each assignment is copied as it is written, with its `export` and its quotes. */
function layOutVariables({ example, own, placeholders, tidy }: LayoutSources): string {
  const assignments = new Map<string, string>()
  for (const { key, start, end } of writtenEntries(own.root))
    assignments.set(key, [assignments.get(key) ?? [], withUnixLineBreaks(own.text.slice(start, end))].flat().join('\n'))
  const waiting = variablesThatWait(example, own)
  const unwanted = [...example.root.entries.keys()].filter(
    (name) => waiting.has(name) || (!assignments.has(name) && !placeholders.has([name])),
  )
  const rest = editDocument(
    example,
    unwanted.map((name) => ({ kind: 'remove', path: [name], tidy })),
  )

  const { text, root } = rest
  const take = (name: string): string | undefined => {
    const assignment = waiting.has(name) ? undefined : assignments.get(name)
    if (assignment !== undefined) assignments.delete(name)
    return assignment
  }
  const forKeys = writtenEntries(root).flatMap((entry): Splice[] => {
    const { key, start, end } = entry
    // Of a name that the example gives twice, the last one counts.
    if (root.entries.get(key) !== entry)
      return [{ start: lineStart(text, start), end: nextLineStart(text, end), text: '' }]
    const assignment = take(key)
    return assignment === undefined ? [] : [{ start, end, text: assignment + (text[end] === '#' ? ' ' : '') }]
  })
  const forOptions = optionsIn(rest).flatMap(({ name, lines }): Splice[] => {
    const assignment = take(name)
    const remark = /\s+#\s[^"']*$/.exec(lines.at(-1)?.text ?? '')?.[0] ?? ''
    const [start = 0, end = 0] = [lines[0]?.start, lines.at(-1)?.end]
    return assignment === undefined ? [] : [{ start, end, text: `${assignment}${remark}\n` }]
  })
  const body = applySplices(text, [...forKeys, ...forOptions], '\n').replace(/^\n+|(?<=\n)\n+$/g, '')
  return [body, [...assignments.values()].join('\n')].filter(Boolean).join('\n')
}

/** A shell and dotenv-expand only know the variables above a reference. So one that would come too early goes to the end. */
function variablesThatWait(example: Document, own: Document): Set<string> {
  const places = new Map([
    ...optionsIn(example).map(({ name, lines }) => [name, lines[0]?.start ?? 0] as const),
    ...Array.from(example.root.entries, ([name, { start }]) => [name, start] as const),
  ])
  const [waiting, above] = [new Set<string>(), new Set<string>()]
  const placeOf = (name: string): number => (waiting.has(name) ? undefined : places.get(name)) ?? Infinity
  for (const { key, value } of writtenEntries(own.root)) {
    if (referencedNames(textOf(value)).some((name) => above.has(name) && placeOf(name) > placeOf(key))) waiting.add(key)
    above.add(key)
  }
  return waiting
}
