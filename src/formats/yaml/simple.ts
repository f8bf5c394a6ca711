// A short cut for the usual parameters file: block maps of one-line values and lists of them, and comments. js-yaml takes
// several times as long just to start. At anything else this gives up, and a test holds its tree to be the very same as `parseYaml`'s.
import type { Entry, List, Mapping, Scalar } from '../tree'
import { noMarks, YAML_COMMENTS, type YamlDocument } from './document'
import { plainValue } from './scalars'

const MAX_LENGTH = 8_000_000
const MAX_VALUES = 300_000
const MAX_LEVELS = 20
/** Anything but printable characters of one UTF-16 unit and ordinary line ends; and the marks of a merge conflict. */
const UNUSUAL = /[^\n\r -~\xa1-\u2027\u202a-\ud7ff]|\r(?!\n)|<<<<<<<|>>>>>>>/
const GAP = /(?: *(?:#.*)?\r?\n){0,200}/.source
const LINE_END = /(?: +#.*| *)(?:\r?\n|$)/.source
const QUOTED = /'[^'\r\n]*'|"[^"\\\r\n]*"/.source
const PLAIN = /[\w~/.$(^][^\s:#]*(?:(?::|#+| +(?![ #:]))(?!\s|$)[^\s:#]*){0,200}/.source
/** Comments and blank lines, then the indent, the key, and a single value or what stands in brackets. */
const ENTRY = new RegExp(
  `${GAP}( *)([A-Za-z_][\\w.()-]{0,200}):(?:( +)(?:(${PLAIN}|${QUOTED})|(\\[[^\\]\\r\\n]*]|{ *})))?${LINE_END}`,
  'y',
)
const ITEM_ON_A_LINE = new RegExp(`(${GAP}( *)- +)(${PLAIN}|${QUOTED})${LINE_END}`, 'y')
const ITEM_IN_BRACKETS = new RegExp(`( *)([\\w~/.][\\w/.-]*|${QUOTED}) *(?:,|(?=]))`, 'y')
const REST = /(?: *(?:#.*)?\r?\n){0,200} *(?:#.*)?$/y

interface Level {
  indent: number
  map: Mapping
  /** Undefined for the root. */
  holder: Entry | undefined
}

export function parseSimpleYaml(text: string, file: string): YamlDocument | undefined {
  if (text.length > MAX_LENGTH || UNUSUAL.test(text)) return undefined
  const levels: Level[] = []
  const marks = noMarks()
  let last: Entry | undefined
  let at = 0
  for (let count = 0; count < MAX_VALUES; count++) {
    ENTRY.lastIndex = at
    const line = ENTRY.exec(text)
    if (!line) break
    const indent = (line[1] as string).length
    const key = line[2] as string
    const start = text.lastIndexOf('\n', ENTRY.lastIndex - 2) + 1 + indent
    const previousEnd = last?.end ?? 0
    at = ENTRY.lastIndex

    let level = levels[levels.length - 1]
    if (!level || indent > level.indent) {
      // Deeper under a value, it would be that value's next line.
      if ((last && last.value.start !== last.end) || levels.length === MAX_LEVELS) return undefined
      level = { indent, map: { kind: 'map', entries: new Map(), start, end: -1 }, holder: last }
      levels.push(level)
    }
    while (level && indent < level.indent) {
      close(level, previousEnd)
      levels.pop()
      level = levels[levels.length - 1]
    }
    if (level?.indent !== indent || level.map.entries.has(key)) return undefined

    const keyEnd = start + key.length
    const valueStart = keyEnd + 1 + (line[3]?.length ?? 0)
    const onLines = line[3] ? undefined : listOnLines(text, at, indent)
    const value = line[5] ? inBrackets(line[5], valueStart) : (onLines?.list ?? scalarAt(line[4] ?? '', valueStart))
    if (value?.kind === 'list') count += value.items.length
    if (!value || count > MAX_VALUES) return undefined
    if (line[5]) marks.brackets.push({ end: value.end, holder: start })
    at = onLines?.next ?? at
    last = { key, value, previousEnd, start, keyEnd, valueStart: value.start, end: value.end }
    level.map.entries.set(key, last)
  }
  REST.lastIndex = at
  if (!levels[0] || !last || !REST.test(text)) return undefined
  for (const level of levels) close(level, last.end)
  return {
    format: 'yaml',
    commentStyle: YAML_COMMENTS,
    file,
    text,
    root: levels[0].map,
    sharesNodes: false,
    ...marks,
  }
}

function scalarAt(written: string, start: number): Scalar {
  const spelling = written[0] === "'" || written[0] === '"' ? undefined : written || undefined
  const value = written && !spelling ? written.slice(1, -1) : plainValue(written)
  return { kind: 'scalar', value, spelling, start, end: start + written.length }
}

/** `{}`, or a list such as `[en, 'de']`. */
function inBrackets(written: string, start: number): Mapping | List | undefined {
  const end = start + written.length
  if (written[0] === '{') return { kind: 'map', entries: new Map(), start, end }
  const items: Scalar[] = []
  for (let at = 1; !/^ *]/.test(written.slice(at, at + 80)); at = ITEM_IN_BRACKETS.lastIndex) {
    ITEM_IN_BRACKETS.lastIndex = at
    const [, spaces = '', item] = ITEM_IN_BRACKETS.exec(written) ?? []
    if (item === undefined) return undefined
    items.push(scalarAt(item, start + at + spaces.length))
  }
  return { kind: 'list', items, start, end }
}

/** The `- item` lines from `at` on, if there are any. They may be indented as far as their key, or further. */
function listOnLines(text: string, at: number, keyIndent: number): { list: List; next: number } | undefined {
  const list: List = { kind: 'list', items: [], start: -1, end: -1 }
  let [next, indent] = [at, -1]
  for (ITEM_ON_A_LINE.lastIndex = at; ; next = ITEM_ON_A_LINE.lastIndex) {
    const [, before = '', spaces = '', item] = ITEM_ON_A_LINE.exec(text) ?? []
    if (item === undefined || spaces.length < keyIndent || (indent >= 0 && spaces.length !== indent)) break
    if (indent < 0) [indent, list.start] = [spaces.length, next + before.lastIndexOf('-')]
    list.items.push(scalarAt(item, next + before.length))
    list.end = next + before.length + item.length
  }
  return list.items.length > 0 ? { list, next } : undefined
}

function close({ map, holder }: Level, end: number): void {
  map.end = end
  if (holder) Object.assign(holder, { value: map, valueStart: map.start, end })
}
