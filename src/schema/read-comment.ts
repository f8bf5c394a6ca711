import { type Finding, findingAt } from '../findings/finding'
import { nearest } from '../findings/suggest'
import { commentText, headingText } from '../formats/text/comments'
import { lineEnd, placeAt } from '../formats/text/lines'
import type { Located } from '../formats/tree'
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

/** One after a value of several lines is about that value's last item. */
export function commentBeside({ document, entry }: Located): string | undefined {
  BESIDE.lastIndex = entry.end
  const beside = entry.start < 0 ? undefined : BESIDE.exec(document.text)?.[1]
  return beside && (entry.value.kind === 'scalar' || lineEnd(document.text, entry.start) >= entry.end)
    ? beside
    : undefined
}

/** Reads the comment above a dist key, and the one beside it. */
export function readComment({ document, entry }: Located): Comment {
  const lines = commentText(document, entry).concat(commentBeside({ document, entry }) ?? [])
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
