// Writes variables into a .env file as comments.

import { reparsed } from '../edit-document'
import { insertMissingLines, matchLines, type SourceLine } from '../editing/match-lines'
import { type Line, linesOfCommentedKey } from '../text/comments'
import { isLineBreak, lineBreakOf, lineStart } from '../text/lines'
import { applySplices, type Splice } from '../text/splices'
import { type Document, sameValue } from '../tree'
import { commentedName, optionName, type Stretch, stretchesOf } from './commented'

/** With a `#` before these variables, each of which has to fit on one line. */
export function withCommentedOut(document: Document, names: readonly string[]): Document {
  const starts = names.flatMap((name) => document.root.entries.get(name)?.start ?? [])
  const splices = starts.map((at) => lineStart(document.text, at)).map((start) => ({ start, end: start, text: '# ' }))
  return (splices.length > 0 && reparsed(document, applySplices(document.text, splices))) || document
}

/** The local text with these options of the dist file, each with its comment and in its place. */
export function withOptions(local: Document, dist: Document, names: ReadonlySet<string>): string {
  if (!isLineBreak(local.text.at(-1)))
    return withOptions({ ...local, text: local.text + lineBreakOf(local.text) }, dist, names).replace(
      /(?:\r\n?|\n)$/,
      '',
    )
  const gaps = stretchesOf(local)
  const gapAfter = new Map(gaps.map((gap) => [gap.after?.key, gap]))
  const gapWith = new Map(gaps.flatMap((gap) => gap.lines.map((line) => [commentedName(line), gap] as const)))
  const localComments = new Set(gaps.flatMap(({ lines }) => lines.map(({ text }) => text)))
  const wantedIn = new Map<Stretch, SourceLine[]>()
  let target = gaps[0] as Stretch
  for (const { after, lines } of stretchesOf(dist)) {
    target = (after && gapAfter.get(after.key)) ?? target
    let pending: Line[] = []
    const flush = (isBrought: boolean): void => {
      const wanted = wantedIn.get(target) ?? []
      const ownStart = pending.findLastIndex(({ text }) => text === '')
      // A heading that the file has somewhere is not brought again.
      const brings = ({ text }: Line, index: number): boolean =>
        isBrought && (index >= ownStart || text === '' || !localComments.has(text))
      for (const [index, line] of pending.entries())
        wanted.push({ text: line.text, add: brings(line, index) ? line.written : undefined })
      wantedIn.set(target, wanted)
      pending = []
    }
    for (let index = 0; index < lines.length; ) {
      const name = optionName(lines[index] as Line)
      const own = name === undefined ? lines.slice(index, index + 1) : linesOfCommentedKey(lines, index)
      pending.push(...own)
      index += own.length
      if (name === undefined) continue
      if (!dist.root.entries.has(name)) target = gapWith.get(name) ?? target
      flush(names.has(name) && !gapWith.has(name))
      if (!dist.root.entries.has(name)) target = gapAfter.get(name) ?? target
    }
    flush(false)
  }
  const splices: Splice[] = [...wantedIn].flatMap(([{ lines, start }, wanted]) =>
    wanted.some(({ add }) => add !== undefined) ? insertMissingLines(wanted, matchLines(lines, wanted), start) : [],
  )
  const text = applySplices(local.text, splices)
  // A quote in a comment can close one that a loosely read value left open.
  return sameValue(local.root, reparsed(local, text)?.root) ? text : local.text
}
