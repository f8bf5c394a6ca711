// Pure: merges the changes of an example into its owner's copy, line by line, in any language.

import { diffArrays } from 'diff'

/** The lines `from` up to `to` of the earlier text become `added`. */
export interface Hunk {
  from: number
  to: number
  removed: string[]
  added: string[]
}

export interface Merge {
  /** The example's changes that the copy does not have yet. */
  toMake: Hunk[]
  /** The copy with them; undefined if one of them meets a change of its owner's. */
  text: string | undefined
}

const COMMENT = /^\s*(?:$|#|\/\/|;|\/?\*|<!--|-- )/
/** `key = `, `"key": `, `export const key = ` and `[section]`. It need not be right, only the same for the same setting. */
const KEY = /^\s*(?:(?:export|const|let|var|set|-)\s+)*["'$]?([\w.-]+)["']?\s*[:=]|^\s*(\[+[^\]]+\]+)\s*$/
/** Texts that differ by more lines have nothing to do with each other, and comparing them could take minutes. */
const MAX_CHANGED_LINES = 5000

export const isComment = (line: string): boolean => COMMENT.test(line)

export function merge(earlierText: string, exampleText: string, ownText: string): Merge {
  const [earlier, example, own] = [linesOf(earlierText), linesOf(exampleText), linesOf(ownText)]
  const owners = hunksBetween(earlier, own)
  const counts = { earlier: countsOf(earlier), example: countsOf(example), own: countsOf(own) }
  const meetsOwners = (hunk: Hunk): boolean =>
    owners.some((other) => meet(hunk, other)) || hunk.added.some((line) => wouldBeTwice(line, counts))
  const changes = hunksBetween(earlier, example).map((hunk) => ({ hunk, meets: meetsOwners(hunk) }))
  const toMake = changes.filter(({ hunk, meets }) => !meets || !isMade(hunk, counts))
  const hunks = toMake.map(({ hunk }) => hunk)
  return { toMake: hunks, text: toMake.some(({ meets }) => meets) ? undefined : withHunks(ownText, hunks, owners) }
}

/** With no earlier text, the settings of the example that the copy has no line for, not even as a comment. */
export function linesLacking(exampleText: string, ownText: string): string[] {
  const known = new Set(
    linesOf(ownText).flatMap((line) => [line.trim(), ...(line.match(/[\w.-]+(?=["']?\s*[:=])/g) ?? [])]),
  )
  return linesOf(exampleText).filter(
    (line) => keyOf(line) !== undefined && !known.has(keyOf(line) ?? '') && !known.has(line.trim()),
  )
}

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/(?:\r\n?|\n)$/, '').split(/\r\n?|\n/)
}

function keyOf(line: string): string | undefined {
  const [, name, section] = (!isComment(line) && KEY.exec(line.slice(0, 500))) || []
  return name ?? section
}

function hunksBetween(before: string[], after: string[]): Hunk[] {
  const parts = diffArrays(before, after, { maxEditLength: MAX_CHANGED_LINES })
  if (!parts) return [{ from: 0, to: before.length, removed: before, added: after }]
  const hunks: Hunk[] = []
  let at = 0
  for (const [index, { added, removed, value }] of parts.entries()) {
    const previous = parts[index - 1]
    if ((added || removed) && !previous?.added && !previous?.removed)
      hunks.push({ from: at, to: at, removed: [], added: [] })
    if (!added) at += value.length
    if (added || removed) Object.assign(hunks.at(-1) as Hunk, { to: at, [added ? 'added' : 'removed']: value })
  }
  return hunks
}

/** Changes that only touch may depend on each other too, unless the owner has changed nothing but values. */
function meet(change: Hunk, owners: Hunk): boolean {
  if (change.from > owners.to || owners.from > change.to) return false
  const overlaps = change.from < owners.to && owners.from < change.to
  return overlaps || !changesOnlyValues(owners)
}

function changesOnlyValues({ removed, added }: Hunk): boolean {
  const isSameSetting = (line: string, other = ''): boolean =>
    keyOf(line) !== undefined && keyOf(line) === keyOf(other) && endOf(line) === endOf(other)
  return removed.length === added.length && removed.every((line, index) => isSameSetting(line, added[index]))
}

/** What joins a line to the next one. */
const endOf = (line: string): string | undefined => /[,{[(\\]$/.exec(line.trimEnd())?.[0]

/** How often each key, and each line, stands in a text. */
type Counts = Record<'earlier' | 'example' | 'own', (keyOrLine: string) => number>

function countsOf(lines: readonly string[]): (keyOrLine: string) => number {
  const counts = new Map<string | undefined, number>()
  for (const line of lines)
    for (const each of new Set([keyOf(line), line.trim()])) counts.set(each, (counts.get(each) ?? 0) + 1)
  return (keyOrLine) => counts.get(keyOrLine) ?? 0
}

/** The owner has added the same key in another place, and a second line could win over theirs. */
function wouldBeTwice(line: string, { earlier, example, own }: Counts): boolean {
  const key = keyOf(line)
  return key !== undefined && example(key) > earlier(key) && own(key) > earlier(key)
}

/** The owner may have given a new key a value of their own. Comments are not worth their time. */
function isMade({ removed, added }: Hunk, { earlier, example, own }: Counts): boolean {
  const isThere = (line: string): boolean => {
    const key = keyOf(line)
    const name = key !== undefined && example(key) > earlier(key) ? key : line.trim()
    return own(name) >= example(name)
  }
  const isGone = (line: string): boolean => {
    const name = keyOf(line) ?? line.trim()
    return own(name) <= example(name)
  }
  return (
    added.every((line) => isComment(line) || isThere(line)) && removed.every((line) => isComment(line) || isGone(line))
  )
}

/** Each line of the owner's keeps its own ending. */
function withHunks(ownText: string, hunks: readonly Hunk[], owners: readonly Hunk[]): string {
  const lineBreak = /\r\n?|\n/.exec(ownText)?.[0] ?? '\n'
  const isOpenEnded = /[^\r\n]$/.test(ownText)
  let lines: string[] = (isOpenEnded ? ownText + lineBreak : ownText).match(/[^\r\n]*(?:\r\n?|\n)/g) ?? []
  for (const { from, to, added } of hunks.toReversed()) {
    const shift = owners
      .filter((other) => other.to <= from)
      .reduce((sum, other) => sum + other.added.length - other.removed.length, 0)
    lines = lines.slice(0, from + shift).concat(
      added.map((line) => line + lineBreak),
      lines.slice(to + shift),
    )
  }
  return isOpenEnded ? lines.join('').replace(/(?:\r\n?|\n)$/, '') : lines.join('')
}
