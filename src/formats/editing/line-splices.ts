// Adds and removes whole lines, for the formats in which each key starts one: block YAML and .env.
import { type Lead, leadOf } from '../text/comments'
import {
  indentAt,
  isBlankLine,
  lineEnd,
  lineStart,
  nextLineStart,
  previousLineEnd,
  type Splice,
  skipSpaces,
} from '../text/lines'
import { type Document, type Entry, entryAt, type Mapping, writtenEntries } from '../tree'
import type { EditTree, Step } from './edit-tree'
import { commentFor, placeNewKeys } from './placement'

export interface NewLines {
  key: string
  indent: string
  blankBefore: boolean
  comment: string[]
  /** The key and its value; the first line is not indented. */
  body: string
  /** What stands above a sibling in the file that these lines come from. */
  siblingLead: (key: string) => Lead | undefined
}

export interface LineChanges {
  tree: EditTree
  removed: ReadonlySet<Entry>
  added: readonly NewLines[]
}

export function newLinesFor(key: string, step: Step, indent: string, body: string): NewLines {
  const edit = step instanceof Map || step.kind !== 'set' ? undefined : step
  const source = edit?.source
  const siblingLead = (sibling: string): Lead | undefined => {
    const entry = source && entryAt(source.document.root, [...edit.path.slice(0, -1), sibling])
    return entry && leadOf(source.document, entry)
  }
  const blankBefore = source !== undefined && leadOf(source.document, source.entry).blankBefore
  return { key, indent, blankBefore, comment: commentFor(step, '#'), body, siblingLead }
}

export function renderLines({ indent, blankBefore, comment, body }: NewLines, mayLeadWithBlank: boolean): string {
  return (blankBefore && mayLeadWithBlank ? '\n' : '') + [...comment, body].map((line) => indent + line).join('\n')
}

export function lineSplices(document: Document, map: Mapping, { tree, removed, added }: LineChanges): Splice[] {
  const written = writtenEntries(map)
  const splices = removals(document, written, removed)
  if (added.length === 0) return splices

  const kept = written.filter((entry) => !removed.has(entry))
  const successors = new Map<Entry | null, Entry>(written.map((entry, index) => [written[index - 1] ?? null, entry]))
  for (const [anchor, group] of placeNewKeys(kept, tree, added, ({ key }) => key)) {
    const next = successors.get(anchor)
    const top = next ? leadOf(document, next).start : document.text.length
    let at = anchor ? lineAfter(document, anchor) : top
    let mayLeadWithBlank = anchor !== null
    let unclaimed = next && !removed.has(next) ? next : undefined
    for (let lines of group) {
      if (unclaimed && takesOverLead(document, lines, unclaimed)) {
        at = lineStart(document.text, unclaimed.start)
        lines = { ...lines, blankBefore: false, comment: [] }
        unclaimed = undefined
      }
      splices.push({ start: at, end: at, text: `${renderLines(lines, mayLeadWithBlank)}\n` })
      mayLeadWithBlank = true
    }
  }
  return splices
}

/** Replaces an entry with its comment. If that comment was left just below when the key went away, it is not doubled. */
export function replaceLines(document: Document, entry: Entry, lines: NewLines): Splice {
  const { text } = document
  const start = lines.comment.length > 0 ? leadOf(document, entry).start : lineStart(text, entry.start)
  const ownEnd = nextLineStart(text, entry.end)
  let end = ownEnd
  for (const comment of lines.comment) {
    if (text.slice(skipSpaces(text, end), lineEnd(text, end)) !== comment || /^#\s*@/.test(comment)) {
      end = ownEnd
      break
    }
    end = nextLineStart(text, end)
  }
  return { start, end, text: `${renderLines(lines, false)}\n` }
}

/** A new key that now opens a section goes under the section's heading, rather than bringing a second one. */
function takesOverLead(document: Document, lines: NewLines, next: Entry): boolean {
  const inSource = lines.siblingLead(next.key)
  if (!inSource || inSource.blankBefore || inSource.lines.length > 0) return false
  const here = leadOf(document, next)
  return (
    here.lines.join('\n') === lines.comment.join('\n') &&
    (here.lines.length > 0 || (here.blankBefore && lines.blankBefore))
  )
}

/** Past the entry and the comments that hang, indented, under it. */
function lineAfter({ text, commentStyle }: Document, entry: Entry): number {
  const depth = indentAt(text, entry.start).length
  let at = nextLineStart(text, entry.end)
  while (commentStyle.mayHang && text[skipSpaces(text, at)] === '#' && skipSpaces(text, at) - at > depth)
    at = nextLineStart(text, at)
  return at
}

/** A comment goes with its key, unless it may be the heading of keys that stay. */
function removals(document: Document, written: readonly Entry[], removed: ReadonlySet<Entry>): Splice[] {
  const { text } = document
  const ranges: (Splice & { previousEnd: number })[] = []
  let keptBelow = false
  for (let index = written.length - 1; index >= 0 && removed.size > 0; index--) {
    const entry = written[index] as Entry
    if (!removed.has(entry)) {
      keptBelow = true
      continue
    }
    const next = written[index + 1]
    const end = nextLineStart(text, entry.end)
    keptBelow &&= next !== undefined && lineStart(text, next.start) === end
    const start = keptBelow ? lineStart(text, entry.start) : leadOf(document, entry).start
    const below = ranges.at(-1)
    if (below?.start === end) Object.assign(below, { start, previousEnd: entry.previousEnd })
    else ranges.push({ start, end, text: '', previousEnd: entry.previousEnd })
  }
  for (const range of ranges) {
    const above = lineStart(text, previousLineEnd(text, range.start))
    const blankAbove = range.start > 0 && above > range.previousEnd && isBlankLine(text, above)
    if (blankAbove && (range.end === text.length || isBlankLine(text, range.end))) range.start = above
  }
  return ranges
}
