import {
  type AliasEvent,
  CHOMPING_MODE,
  COLLECTION_STYLE,
  EVENT_ID,
  type Event,
  getScalarValue,
  type MappingEvent,
  SCALAR_STYLE,
  type ScalarEvent,
  type SequenceEvent,
} from 'js-yaml'
import type { CauseAndFix } from '../../system/errors'
import { checkBeforeParsing } from '../text/before-parsing'
import { isLineBreak, lineEnd, lineStart, previousLineEnd, spansLines } from '../text/lines'
import { duplicateKeyError, type Source, syntaxError, tooDeepError } from '../text/syntax-error'
import { type Entry, type List, MAX_DEPTH, type Mapping, mappingOf, type Node, type Scalar, scalarOf } from '../tree'
import { noMarks, YAML_COMMENTS, type YamlDocument, type YamlMarks } from './document'
import { readEvents } from './events'
import { plainValue, taggedValue } from './scalars'
import { isMergeEntry, mergedEntries, skipTrivia } from './syntax'

/** It has no node until that is read to its end, so an alias inside it, which would be a cycle, is refused. */
interface Anchor {
  node?: Node
  size: number
  characters: number
  height: number
}

const MAX_ALIASED_NODES = 1_000_000
const MAX_ALIASED_CHARACTERS = 32 * 1024 * 1024
const { SEQUENCE, MAPPING, SCALAR, ALIAS, POP } = EVENT_ID
const { PLAIN, SINGLE_QUOTED, DOUBLE_QUOTED } = SCALAR_STYLE
const { FLOW } = COLLECTION_STYLE
const { KEEP } = CHOMPING_MODE

export function parseYaml(text: string, file: string): YamlDocument {
  const { node, marks } = parseYamlValue(text, file)
  const isEmpty = node.kind === 'scalar' ? node.value === null : node.kind === 'list' && node.items.length === 0
  if (node.kind !== 'map' && !isEmpty) {
    const explanation: CauseAndFix = [
      `the file holds a ${node.kind === 'list' ? 'list' : 'single value'}, not keys.`,
      'Write it as "key: value" lines.',
    ]
    throw syntaxError({ file, text }, node.start, explanation, 'NOT_A_MAP')
  }
  const root = node.kind === 'map' ? node : { ...mappingOf(), start: node.start, end: node.end }
  return {
    format: 'yaml',
    commentStyle: YAML_COMMENTS,
    file,
    text,
    root,
    sharesNodes: marks.aliases.length > 0,
    ...marks,
  }
}

export function parseYamlValue(text: string, file: string): { node: Node; marks: YamlMarks } {
  const source = { file, text }
  checkBeforeParsing(source)
  const reader = new TreeReader(source, readEvents(source))
  return { node: reader.readStream(), marks: reader.marks }
}

/** Builds the tree, and finds the offsets that events lack: quotes, empty values and the ends of collections. */
class TreeReader {
  readonly marks = noMarks()
  private readonly anchors = new Map<string, Anchor>()
  private readonly text: string
  private next = 0
  /** The end of the last thing read. */
  private cursor = 0
  /** Where the last node began, its tag and anchor included. */
  private lastStart = 0
  private holder = 0
  private nodeCount = 0
  private aliasedCount = 0
  private aliasedCharacters = 0
  private deepest = 0
  private openBrackets = 0

  constructor(
    private readonly source: Source,
    private readonly events: readonly Event[],
  ) {
    this.text = source.text
  }

  readStream(): Node {
    let root: Node = scalarOf(null)
    while (this.next < this.events.length) {
      this.next++
      const node = this.readNode(0)
      this.next++
      if (node.start === node.end) continue
      if (root.start >= 0) {
        throw this.fault(node.start, ['a second YAML document starts here.', 'Delete the --- line above it.'])
      }
      root = node
    }
    // An outer anchor is met after those inside it.
    this.marks.anchors.sort((a, b) => a.start - b.start)
    return root
  }

  private readNode(depth: number): Node {
    const event = this.events[this.next++] as ScalarEvent | SequenceEvent | MappingEvent | AliasEvent
    if (event.type === ALIAS) return this.readAlias(event, depth)
    const { anchorStart, anchorEnd, tagStart, tagEnd } = event
    this.nodeCount++
    if (anchorStart < 0 && tagStart < 0) return this.readContent(event, depth, undefined)

    const anchor: Anchor = { size: 0, characters: 0, height: 0 }
    const [countBefore, deepestBefore, aliasedBefore] = [this.nodeCount, this.deepest, this.aliasedCharacters]
    if (anchorStart >= 0) this.anchors.set(this.text.slice(anchorStart, anchorEnd), anchor)
    this.deepest = depth
    this.cursor = Math.max(anchorEnd, tagEnd)
    const node = this.readContent(event, depth, tagStart < 0 ? undefined : this.text.slice(tagStart, tagEnd))
    if (anchorStart >= 0) {
      anchor.characters = Math.max(0, node.end - node.start) + this.aliasedCharacters - aliasedBefore
      Object.assign(anchor, { node, size: this.nodeCount - countBefore + 1, height: this.deepest - depth })
      this.marks.anchors.push({ start: anchorStart - 1, end: anchorEnd, node })
    }
    this.deepest = Math.max(this.deepest, deepestBefore)
    this.lastStart = Math.min(anchorStart < 0 ? Infinity : anchorStart - 1, tagStart < 0 ? Infinity : tagStart)
    return node
  }

  private readContent(event: ScalarEvent | SequenceEvent | MappingEvent, depth: number, tag: string | undefined): Node {
    let node: Node
    if (event.type === SCALAR) node = this.readScalar(event, tag)
    else {
      if (depth >= MAX_DEPTH) throw tooDeepError(this.source, event.start)
      this.deepest = Math.max(this.deepest, depth + 1)
      // A pair in a list, as in [a: 1], is a flow map with no brackets of its own.
      const bracketed = event.style === FLOW && this.text[event.start] === (event.type === MAPPING ? '{' : '[')
      if (bracketed) this.cursor = event.start + 1
      this.openBrackets += +bracketed
      node = event.type === SEQUENCE ? this.readList(event, depth + 1) : this.readMapping(event, depth + 1)
      this.openBrackets -= +bracketed
      this.next++
      if (bracketed) {
        this.cursor = skipTrivia(this.text, this.cursor, ',:?') + 1
        this.marks.brackets.push({ end: this.cursor, holder: this.holder })
      }
      node.end = this.cursor
      if (tag !== undefined) node.tag = tag
    }
    this.lastStart = node.start
    return node
  }

  private readAlias({ anchorStart, anchorEnd }: AliasEvent, depth: number): Node {
    const start = anchorStart - 1
    const anchor = this.anchors.get(this.text.slice(anchorStart, anchorEnd))
    if (!anchor?.node) {
      throw this.fault(start, ['this alias names no complete anchor above it.', 'If it is text, quote it.'])
    }
    this.nodeCount += anchor.size
    this.aliasedCount += anchor.size
    this.aliasedCharacters += anchor.characters
    if (this.aliasedCount > MAX_ALIASED_NODES || this.aliasedCharacters > MAX_ALIASED_CHARACTERS) {
      throw this.fault(start, ['aliases expand past the limit of 1,000,000 nodes or 32 MB.', 'Use fewer.'], 'LIMIT')
    }
    this.deepest = Math.max(this.deepest, depth + anchor.height)
    if (this.deepest > MAX_DEPTH) throw tooDeepError(this.source, start)
    this.marks.aliases.push({ start, end: anchorEnd, node: anchor.node })
    this.lastStart = start
    this.cursor = anchorEnd
    return anchor.node
  }

  private readScalar(event: ScalarEvent, tag: string | undefined): Scalar {
    const { text } = this
    const content = getScalarValue(text, event)
    const plain = event.style === PLAIN
    const value = tag !== undefined ? taggedValue(content, tag) : plain ? plainValue(content) : content
    const spelling =
      plain && event.valueStart >= 0 && (event.fast || !spansLines(text, event.valueStart, event.valueEnd))
        ? content
        : undefined
    const node: Scalar = { kind: 'scalar', value, spelling, start: event.valueStart, end: event.valueEnd }
    if (tag !== undefined) node.tag = tag
    if (event.valueStart < 0) node.start = node.end = this.cursor
    else if (plain) {
      if (content[0] === '%' || content[0] === '@' || (this.openBrackets > 0 && /[[{]/.test(content)))
        this.marks.lenientScalars.push(node)
    } else if (event.style === SINGLE_QUOTED || event.style === DOUBLE_QUOTED) {
      node.start--
      node.end++
    } else {
      node.start = skipTrivia(text, this.cursor, '-')
      node.end = this.blockScalarEnd(event, node.start)
      this.marks.blockScalars.push(node)
    }
    this.cursor = node.end
    return node
  }

  /** Blank lines at the end are part of the value only under `|+`. */
  private blockScalarEnd({ valueStart, valueEnd, chomping, indent }: ScalarEvent, header: number): number {
    const { text } = this
    let end = isLineBreak(text[valueEnd - 1]) ? previousLineEnd(text, valueEnd) : valueEnd
    while (chomping !== KEEP && end >= valueStart) {
      const line = text.slice(lineStart(text, end), end)
      if (/[^ ]/.test(line) || (indent >= 0 && line.length > indent)) break
      end = previousLineEnd(text, end - line.length)
    }
    return Math.max(end, lineEnd(text, header))
  }

  private readList(event: SequenceEvent, depth: number): List {
    const items: Node[] = []
    while (this.events[this.next]?.type !== POP) {
      if (event.style !== FLOW) {
        this.holder = items.length === 0 ? event.start : skipTrivia(this.text, this.cursor)
        this.cursor = this.holder + 1
      }
      items.push(this.readNode(depth))
    }
    return { kind: 'list', items, start: event.start, end: -1 }
  }

  private readMapping(event: MappingEvent, depth: number): Mapping {
    const map: Mapping = { kind: 'map', entries: new Map(), start: event.start, end: -1 }
    const merges: Entry[] = []
    while (this.events[this.next]?.type !== POP) {
      const entry = this.readEntry(event, depth, map.entries.size + merges.length === 0)
      if (isMergeEntry(this.text, entry)) merges.push(entry)
      else {
        const first = map.entries.get(entry.key)
        if (first) throw duplicateKeyError(this.source, entry.key, first.start, entry.start)
        map.entries.set(entry.key, entry)
      }
    }
    if (merges.length > 0) this.merge(map, merges)
    return map
  }

  private readEntry(map: MappingEvent, depth: number, isFirst: boolean): Entry {
    const { text } = this
    const previousEnd = this.cursor
    const block = map.style !== FLOW
    const start = block && isFirst ? map.start : skipTrivia(text, previousEnd, block ? '' : ',')
    const explicit = text[start] === '?' && /\s/.test(text.charAt(start + 1))
    this.cursor = explicit ? start + 1 : start
    if (block) this.holder = start
    const key = this.keyText(this.readNode(depth), start)
    const keyEnd = this.cursor
    const colon = text[keyEnd] === ':' ? keyEnd : skipTrivia(text, keyEnd)
    if (text[colon] === ':') this.cursor = colon + 1
    const value = this.readNode(depth)
    return { key, value, previousEnd, start, keyEnd, valueStart: this.lastStart, end: this.cursor }
  }

  private keyText(node: Node, start: number): string {
    if (node.kind !== 'scalar') {
      throw this.fault(start, ['a key is a list or a map, as in {{ name }}.', 'Quote the whole value.'])
    }
    if (node.spelling?.[0] === '\u00a0') {
      throw this.fault(start, ['no-break spaces are used as indentation.', 'Indent with ordinary spaces.'])
    }
    return node.spelling ?? String(node.value ?? '')
  }

  private merge(map: Mapping, merges: readonly Entry[]): void {
    for (const { value, valueStart } of merges) {
      if ((value.kind === 'list' ? value.items : [value]).every((source) => source.kind === 'map')) continue
      throw this.fault(valueStart, ['a merge key (<<) takes a map or a list of maps.', 'Point it at one.'])
    }
    map.written = [...map.entries.values(), ...merges].sort((a, b) => a.start - b.start)
    map.entries = new Map([...mergedEntries(merges), ...map.entries])
  }

  private fault(offset: number, explanation: CauseAndFix, code?: string): Error {
    return syntaxError(this.source, offset, explanation, code)
  }
}
