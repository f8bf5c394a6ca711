// Adds and removes whole lines, for the formats in which each key starts one: block YAML and .env.
import { leadOf, lineAfter, linesAbove, RECIPE_MARKER } from '../text/comments'
import { isBlankLine, lineEnd, lineStart, nextLineStart, previousLineEnd, skipSpaces } from '../text/lines'
import { replacedBy, type Splice } from '../text/splices'
import { type Document, type Entry, type Mapping, writtenEntries } from '../tree'
import { type EditTree, editOfKind, type RemoveEdit } from './edit-tree'
import { Inserter } from './line-insertions'
import type { NewLines } from './new-lines'

interface LineChanges {
  tree: EditTree
  removed: ReadonlySet<Entry>
  added: readonly NewLines[]
}

export function lineSplices(document: Document, map: Mapping, changes: LineChanges): Splice[] {
  const { tree, removed, added } = changes
  const removals = removed.size > 0 ? removeLines(document, map, changes) : []
  if (added.length === 0) return removals
  const kept = writtenEntries(map).filter((entry) => !removed.has(entry))
  return removals.concat(new Inserter(document, map, tree, kept, replacedBy(removals)).splicesFor(added))
}

/** Replaces an entry with its comment. If that comment was left just below when the key went away, it is not doubled. */
export function replaceLines(document: Document, entry: Entry, { indent, comment, body }: NewLines): Splice {
  const { text } = document
  const start = comment.length > 0 ? leadOf(document, entry).start : lineStart(text, entry.start)
  const ownEnd = nextLineStart(text, entry.end)
  let end = ownEnd
  for (const line of comment) {
    if (text.slice(skipSpaces(text, end), lineEnd(text, end)) !== line || /^#\s*@/.test(line)) {
      end = ownEnd
      break
    }
    end = nextLineStart(text, end)
  }
  return { start, end, text: [...comment, body].map((line) => `${indent}${line}\n`).join('') }
}

/** A comment goes with its key, unless it may be the heading of keys that stay. */
function removeLines(document: Document, map: Mapping, { tree, removed }: LineChanges): Splice[] {
  const { text } = document
  const written = writtenEntries(map)
  const tidyOf = ({ key }: Entry): RemoveEdit['tidy'] => editOfKind('remove', tree.get(key))?.tidy
  const tidiesSections = written.some((entry) => tidyOf(entry) === 'section')
  const ranges: (Splice & { previousEnd: number })[] = []
  const annotations: Splice[] = []
  let keptBelow = false
  let keptInSection = false
  for (let index = written.length - 1; index >= 0; index--) {
    const entry = written[index] as Entry
    const tidy = tidyOf(entry)
    const above = tidy || tidiesSections ? linesAbove(document, entry) : []
    const lead = removed.has(entry) || above.length > 0 ? leadOf(document, entry).start : 0
    const sectionStays: boolean = keptInSection || !removed.has(entry) || (index === 0 && map === document.root)
    keptInSection = sectionStays && !above.some((line) => line.text !== '' && line.start < lead)
    if (!removed.has(entry)) {
      keptBelow = true
      continue
    }
    const next = written[index + 1]
    const end = tidy ? lineAfter(document, entry) : nextLineStart(text, entry.end)
    keptBelow &&= next !== undefined && lineStart(text, next.start) === end
    const section = above[above.findLastIndex((line) => RECIPE_MARKER.test(line.text)) + 1]?.start ?? lead
    const start = keptBelow ? lineStart(text, entry.start) : tidy === 'section' && !sectionStays ? section : lead
    // An annotation that stayed would mark the next key.
    for (const line of tidy && keptBelow ? above : [])
      if (line.start >= lead && /(?:^|[\s#])@[a-z]/.test(line.text)) annotations.push({ ...line, text: '' })
    const below = ranges.at(-1)
    if (below?.start === end) Object.assign(below, { start, previousEnd: entry.previousEnd })
    else ranges.push({ start, end, text: '', previousEnd: entry.previousEnd })
  }
  for (const range of ranges) {
    const above = lineStart(text, previousLineEnd(text, range.start))
    const blankAbove = range.start > 0 && above > range.previousEnd && isBlankLine(text, above)
    if (blankAbove && (range.end === text.length || isBlankLine(text, range.end))) range.start = above
  }
  return [...ranges, ...annotations]
}
