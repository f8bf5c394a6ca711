// Where new keys go in a file of lines, so that it reads like the file that they come from.
import { oncePer } from '../../system/lazily'
import { type Line, leadOf, lineAfter, linesAbove, linesIn } from '../text/comments'
import { lineStart } from '../text/lines'
import type { Splice } from '../text/splices'
import { type Document, type Entry, type Mapping, writtenEntries } from '../tree'
import type { EditTree } from './edit-tree'
import { insertMissingLines, matchLines, type SourceLine } from './match-lines'
import { aboveAt, type NewLines, placeNewKeys, sourceLinesAbove } from './new-lines'

/** The entry that a stretch of comments follows; null for the stretch at the top. */
type Anchor = Entry | null

export class Inserter {
  private readonly nextKept: Map<Anchor, Entry>
  private anchorsByComment: Map<string, Anchor> | undefined

  constructor(
    private readonly document: Document,
    private readonly map: Mapping,
    private readonly tree: EditTree,
    private readonly kept: readonly Entry[],
    /** Whether the same edit cuts that offset out. */
    private readonly isCut: (offset: number) => boolean,
  ) {
    this.nextKept = new Map(kept.map((entry, index) => [kept[index - 1] ?? null, entry]))
  }

  splicesFor(added: readonly NewLines[]): Splice[] {
    // A key whose heading or comment is in the file already belongs there.
    const anchorByComment = (lines: NewLines): Anchor | undefined =>
      lines.above.map((line) => this.whereItIs(line, lines)).findLast((anchor) => anchor !== undefined)
    const groups = placeNewKeys(this.kept, this.tree, added, anchorByComment)
    return [...groups].flatMap(([anchor, group]) => this.insert(anchor, group))
  }

  private insert(anchor: Anchor, group: readonly NewLines[]): Splice[] {
    const { document } = this
    const next = this.nextKept.get(anchor)
    const wanted = group.flatMap((lines, index): SourceLine[] => {
      const above = aboveAt(lines, anchor === null && index === 0)
      const isElsewhere = (line: SourceLine): boolean =>
        this.optionIn(line, lines) !== undefined || ![undefined, anchor].includes(this.whereItIs(line, lines))
      return [...above.slice(above.findLastIndex(isElsewhere) + 1), { text: undefined, add: lines.indent + lines.body }]
    })
    const last = group.at(-1) as NewLines
    const present = this.linesAfter(anchor)
    const lead = next ? leadOf(document, next).start : document.text.length
    const nextInSource = next && last.origin?.map.entries.get(next.key)
    const { between, own } = this.following(last, nextInSource)
    const all = [...wanted, ...between, ...own]

    // The comment of a key that the other file lacks is that key's, unless the new ones bring all of it.
    const brought = new Set(wanted.map(({ text }) => text))
    const isHeading = present.every(({ text, start }) => start < lead || (brought.has(text) && !text.includes('@')))
    const matches = matchLines(nextInSource || isHeading ? present : present.filter(({ start }) => start < lead), all)
    const followsSource = nextInSource !== undefined || (next === undefined && last.origin !== undefined)
    if (!followsSource && ![...matches.keys()].some(({ text }) => text)) matches.clear()

    const matched = new Set(matches.values())
    const hasOwnLines = present.some((line) => line.text !== '' && line.start < lead && !matched.has(line))
    const isAsInSource = between.length === 0 && present.every((line) => matched.has(line))
    for (const line of isAsInSource ? [] : own) line.add = undefined
    // The file has a header of its own.
    const header = anchor === null && hasOwnLines ? (group[0]?.above.length ?? 0) - (group[0]?.comment.length ?? 0) : 0
    const isHeader = new Set(group[0]?.above.slice(0, header))
    const lines = all.filter((line) => !isHeader.has(line) || matches.has(line))
    return insertMissingLines(lines, matches, anchor ? lineAfter(document, anchor) : this.top())
  }

  private top(): number {
    const [first] = writtenEntries(this.map)
    return first ? leadOf(this.document, first).start : this.document.text.length
  }

  /** The comments and blank lines that will stand between an entry and the next. */
  private linesAfter(anchor: Anchor): Line[] {
    const { document, map } = this
    const first = anchor ? undefined : writtenEntries(map)[0]
    const next = this.nextKept.get(anchor)
    const top = first ? (linesAbove(document, first)[0]?.start ?? this.top()) : 0
    const bottom = map === document.root ? document.text.length : map.end
    const lines = linesIn(
      document,
      anchor ? lineAfter(document, anchor) : top,
      next ? lineStart(document.text, next.start) : bottom,
    )
    return lines.filter(({ start }) => !this.isCut(start))
  }

  /** What comes after a key in its own file: above the keys that this file lacks, and then above the next one here. */
  private following(
    { origin, indent }: NewLines,
    next: Entry | undefined,
  ): { between: SourceLine[]; own: SourceLine[] } {
    if (!origin) return { between: [], own: [] }
    const { document, map } = origin
    const successors = successorsIn(map)
    const between: Line[] = []
    let last = origin.entry
    for (let entry = successors.get(last); entry && !this.map.entries.has(entry.key); entry = successors.get(last)) {
      for (const line of linesAbove(document, entry)) between.push(line)
      last = entry
    }
    if (!successors.has(last) && map === document.root)
      for (const line of linesIn(document, lineAfter(document, last), document.text.length)) between.push(line)
    const above = next ? sourceLinesAbove({ document, entry: next }, indent) : []
    // The key here may have lost its comment on purpose; the blank line or heading before that parts it from the new ones.
    const parting =
      next && successors.get(origin.entry) === next ? above.length - leadOf(document, next).lines.length : 0
    return {
      between: between.map(({ text }) => ({ text, add: undefined })),
      own: above.map((line, index) => (index < parting && line.text === '' ? line : { ...line, add: undefined })),
    }
  }

  private whereItIs(line: SourceLine, lines: NewLines): Anchor | undefined {
    const { text = '' } = line
    if (!lines.origin || !/\p{L}/u.test(text) || text.includes('@')) return undefined
    this.anchorsByComment ??= new Map(
      [null, ...this.kept].flatMap((anchor) => this.linesAfter(anchor).map((each) => [each.text, anchor] as const)),
    )
    const option = this.optionIn(line, lines)
    return option ?? (repeatedLinesIn(lines.origin.document).has(text) ? undefined : this.anchorsByComment.get(text))
  }

  /** The entry that someone made here by taking the comment sign off this line. */
  private optionIn({ text = '' }: SourceLine, { origin }: NewLines): Entry | undefined {
    const name = /^#+\s*([\w.-]+)(?:=|: )/.exec(text)?.[1]
    const entry = name === undefined || origin?.map.entries.has(name) !== false ? undefined : this.map.entries.get(name)
    return entry && this.tree.get(entry.key) === undefined && this.isWrittenHere(entry) ? entry : undefined
  }

  /** A merge key brings entries from elsewhere. */
  private isWrittenHere({ start }: Entry): boolean {
    return start >= this.map.start && start < this.map.end
  }
}

const successorsIn = oncePer((map: Mapping): Map<Entry, Entry> => {
  const written = writtenEntries(map)
  return new Map(written.slice(1).map((entry, index) => [written[index] as Entry, entry]))
})

const repeatedLinesIn = oncePer((document: Document): Set<string> => {
  const seen = new Set<string>()
  const texts = linesIn(document, 0, document.text.length).map(({ text }) => text)
  return new Set(texts.filter((text) => seen.size === seen.add(text).size))
})
