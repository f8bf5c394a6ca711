// A short cut for the usual parameters file: block maps of one-line values, and comments. js-yaml takes several times
// as long just to start. At anything else this gives up, and a test holds its tree to be the very same as `parseYaml`'s.
import type { Entry, Mapping, Scalar } from '../tree'
import { noMarks, YAML_COMMENTS, type YamlDocument } from './document'
import { plainValue } from './scalars'

const MAX_LENGTH = 8_000_000
const MAX_KEYS = 300_000
const MAX_LEVELS = 20
/** Anything but printable characters of one UTF-16 unit and ordinary line ends; and the marks of a merge conflict. */
const UNUSUAL = /[^\n\r -~\xa1-\u2027\u202a-\ud7ff]|\r(?!\n)|<<<<<<<|>>>>>>>/
/** Comments and blank lines, then: the indent, the key, and the value as a plain, a single- or a double-quoted text. */
const ENTRY =
  /(?: *(?:#.*)?\r?\n){0,200}( *)([A-Za-z_][\w.-]{0,200}):(?:( +)(?:([\w~/.$(^][^\s:#]*(?:(?::|#+| +(?![ #:]))(?!\s|$)[^\s:#]*){0,200})|'([^'\r\n]*)'|"([^"\\\r\n]*)"))?(?: +#.*| *)(?:\r?\n|$)/y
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
  let last: Entry | undefined
  let at = 0
  for (let count = 0; count < MAX_KEYS; count++) {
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
    const plain = line[4]
    const quoted = line[5] ?? line[6]
    const valueStart = keyEnd + 1 + (line[3]?.length ?? 0)
    const end = valueStart + (quoted === undefined ? (plain?.length ?? 0) : quoted.length + 2)
    const value: Scalar = {
      kind: 'scalar',
      value: quoted ?? plainValue(plain ?? ''),
      spelling: plain,
      start: valueStart,
      end,
    }
    last = { key, value, previousEnd, start, keyEnd, valueStart, end }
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
    ...noMarks(),
  }
}

function close({ map, holder }: Level, end: number): void {
  map.end = end
  if (holder) Object.assign(holder, { value: map, valueStart: map.start, end })
}
