import { type Finding, findingAt } from '../findings/finding'
import { nearest } from '../findings/suggest'
import { commentText, headingText, linesAbove } from '../formats/text/comments'
import { lineEnd, placeAt } from '../formats/text/lines'
import { type Document, type Entry, type Located, type Mapping, writtenEntries } from '../formats/tree'
import { ANNOTATION_ROWS, type Annotations } from './annotations'

export interface Comment {
  help: string[]
  annotations: Annotations
  /** Annotations that are likely misspelt. */
  findings: Finding[]
}

type Warn = (cause: string, fix: string) => void

const ROWS_BY_WORD = new Map(
  ANNOTATION_ROWS.flatMap(([name, row]) => [name, ...(row.otherNames ?? [])].map((word) => [word, { name, row }])),
)
const BESIDE = /(?:[^\S\r\n]|,)*(?:#+|\/\/+)[^\S\r\n]*([^\r\n]*)/y
const WORD = /(?<=^|\s)@([A-Za-z]+)(?=$|[\s,.;:])[,.;:]?/g

/** Reads the comment above a dist key, and the one beside it. */
export function readComment({ document, entry }: Located): Comment {
  BESIDE.lastIndex = entry.end
  const beside = entry.start < 0 ? undefined : BESIDE.exec(document.text)?.[1]
  const ownsLastLine = (): boolean => entry.value.kind === 'scalar' || lineEnd(document.text, entry.start) >= entry.end
  const lines = [...commentText(document, entry), ...(beside && ownsLastLine() ? [beside] : [])]
  const comment: Comment = { help: [], annotations: {}, findings: [] }
  const warn: Warn = (cause, fix) => {
    const subject = { ...placeAt(document, entry.start), name: entry.key }
    comment.findings.push(findingAt(subject, 'BAD_ANNOTATION', `in the comment on "${entry.key}", ${cause}`, fix))
  }
  for (const line of lines) {
    const words = line.includes('@') ? takeAnnotations(line, comment.annotations, warn) : line
    if (hasWords(words)) comment.help.push(words.trimEnd())
  }
  return comment
}

/** The comment that stands a blank line above a key, unless that is commented-out keys. */
export function readHeading({ document, entry }: Located): string[] {
  const lines = headingText(document, entry).filter(hasWords)
  const isKey = (line: string): boolean => /^\s*(?:export )?[\w.-]+=|^\s*"?[a-z][\w.-]*"?:(?: |$)|^\s*- /.test(line)
  return lines.some(isKey) ? [] : lines
}

const openers = new WeakMap<Mapping, Map<Entry, Entry>>()

/** The heading and comment of the nearest key, at or above this one, that has anything above it. */
export function paragraphHelp(document: Document, map: Mapping, entry: Entry): string[] {
  if (!openers.has(map)) {
    let opener: Entry | undefined
    const pairs = writtenEntries(map).map((each) => {
      if (!opener || linesAbove(document, each).length > 0) opener = each
      return [each, opener] as const
    })
    openers.set(map, new Map(pairs))
  }
  const located = { document, entry: openers.get(map)?.get(entry) ?? entry }
  const heading = readHeading(located)
  return [...(heading.length === 1 ? heading : []), ...readComment(located).help]
}

/** A line of nothing but punctuation is a rule, not help. */
function hasWords(line: string): boolean {
  return /[^\s!-/:-@[-`{-~\u2500-\u257f]/.test(line)
}

export function withoutAnnotations(comment: string): string {
  return comment.replace(/.+/g, (line) => takeAnnotations(line, {}, () => {}))
}

/** Puts the line's annotations into `annotations`, and returns the line without them. */
function takeAnnotations(line: string, annotations: Annotations, warn: Warn): string {
  let words = ''
  let done = 0
  for (const { 0: written, 1: word = '', index } of line.matchAll(WORD)) {
    if (index < done) continue
    const known = ROWS_BY_WORD.get(word)
    if (!known) {
      const meant = nearest(word, ROWS_BY_WORD.keys())
      if (meant) warn(`"@${word}" is not an annotation.`, `Did you mean "@${meant}"?`)
      continue
    }
    words += line.slice(done, index)
    done = index + written.length
    const reading = known.row.read(line.slice(done).split(/\s@/, 1)[0] ?? '')
    if ('setting' in reading) Object.assign(annotations, { [known.name]: reading.setting })
    else warn(...reading.mistake)
    done += reading.length
  }
  return (words + line.slice(done)).replace(/\s{2,}/g, ' ').trim()
}
