// What YAML and JSON have in common: nested keys, typed values and `%name%` references.
import type { Format } from './format'
import { commentedKey, type Line, linesIn } from './text/comments'
import { nextLineStart } from './text/lines'
import { type Document, type Entry, entryAt, type Path } from './tree'

export const NESTED_HABITS = {
  hasOnlyText: false,
  sampleLine: 'port: 3000',
  keyInComment: /^[ \t]*(?:#+|\/\/)[ \t]*["']?([\w.-]+)["']?[ \t]*:(?=\s)/gm,
  variableOf: () => undefined,
  usualDistNames: (file) => [`${file}.dist`],
  options: () => [],
  commentedOutKeys: (local, dists) => commentedOutNestedKeys(local, dists),
  referencesIn({ document, entry }) {
    const matches = document.text.slice(entry.valueStart, entry.end).matchAll(/%([^%\s]*)%/g)
    return Array.from(matches, ({ 1: name = '', index }) => ({ name, start: entry.valueStart + index + 1 }))
  },
} satisfies Partial<Format>

/** As `# key: value`, in the part of the text that its map takes up, or directly below that. */
function commentedOutNestedKeys(local: Document, dists: readonly Document[]): (path: Path) => boolean {
  const linesOf = (document: Document): Line[] => linesIn(document, 0, document.text.length)
  const inDist = new Set(dists.flatMap(linesOf).map(({ text }) => text))
  const byKey = new Map<string | undefined, Line[]>()
  for (const line of linesOf(local)) {
    const key = inDist.has(line.text) ? undefined : commentedKey(line)
    if (key !== undefined) byKey.set(key, [...(byKey.get(key) ?? []), line])
  }
  const isInMap = (map: Entry, { start }: Line): boolean => {
    const between = local.text.slice(nextLineStart(local.text, map.end), Math.max(start, map.end))
    return start > map.start && !/^[^\S\r\n]*[^\s#/]/m.test(between)
  }
  return (path) => {
    const parent = entryAt(local.root, path.slice(0, -1))
    return byKey.get(path.at(-1))?.some((line) => (parent ? isInMap(parent, line) : path.length === 1)) === true
  }
}
