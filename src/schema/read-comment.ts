import { type Finding, findingAt } from '../findings/finding'
import { didYouMean, nearest } from '../findings/suggest'
import { commentText, headingText, linesAbove } from '../formats/text/comments'
import { lineEnd, placeAt } from '../formats/text/lines'
import { type Document, type Entry, type Located, type Mapping, writtenEntries } from '../formats/tree'
import { type Annotations, VALUE_TYPES } from './annotations'

export interface Comment {
  help: string[]
  annotations: Annotations
  /** Annotations that are likely misspelt. */
  findings: Finding[]
}

type Warn = (cause: string, fix: string) => void

const NAMES = ['required', 'secret', 'sensitive', 'public', 'type', 'choices']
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

/** Returns the line without them. */
function takeAnnotations(line: string, annotations: Annotations, warn: Warn): string {
  let words = ''
  let done = 0
  for (const match of line.matchAll(WORD)) {
    const name = match[1] ?? ''
    if (match.index < done) continue
    if (!NAMES.includes(name)) {
      const meant = nearest(name, NAMES)
      if (meant) warn(`"@${name}" is not an annotation.`, `Did you mean "@${meant}"?`)
      continue
    }
    words += line.slice(done, match.index)
    done = match.index + match[0].length
    const rest = line.slice(done).split(/\s@/, 1)[0] ?? ''
    if (name === 'sensitive') annotations.secret = true
    else if (name === 'required' || name === 'secret' || name === 'public') annotations[name] = true
    else done += name === 'type' ? takeType(rest, annotations, warn) : takeChoices(rest, annotations, warn)
  }
  return (words + line.slice(done)).replace(/\s{2,}/g, ' ').trim()
}

function takeType(rest: string, annotations: Annotations, warn: Warn): number {
  const [taken = '', word = ''] = /^\s*(\w*)/.exec(rest) ?? []
  const type = VALUE_TYPES.find((candidate) => candidate === word)
  if (type) annotations.type = type
  else
    warn(`"@type ${word}" is ignored: the types are ${VALUE_TYPES.join(', ')}.`, didYouMean(word, VALUE_TYPES).trim())
  return taken.length
}

function takeChoices(rest: string, annotations: Annotations, warn: Warn): number {
  const choices = rest.split('|').map((choice) => choice.trim())
  const last = choices.pop() ?? ''
  // Help may follow on the line, so the last choice is one word unless the others are phrases.
  const own = choices.some((choice) => choice.includes(' ')) ? last : (last.split(/\s/)[0] ?? '')
  if (own === '' || (choices.length === 0 && own.includes(','))) {
    warn('"@choices" is ignored.', 'Write it as "@choices a|b|c".')
    return 0
  }
  annotations.choices = [...choices, own]
  return rest.trimEnd().length - (last.length - own.length)
}
