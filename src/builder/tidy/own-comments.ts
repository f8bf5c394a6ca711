// Finds the comments that the owner of a local file wrote, and the key that each is about.

import { commentedName } from '../../formats/dotenv/commented'
import { formatOf, isDotenv, optionsOf } from '../../formats/registry'
import { commentedKey, type Line, linesOfCommentedKey } from '../../formats/text/comments'
import {
  countUpTo,
  indentAt,
  nextLineStart,
  skipSpaces,
  startsItsLine,
  trimmedLines,
  withUnixLineBreaks,
} from '../../formats/text/lines'
import { childOf, type Document, entryAt, type Mapping, type Node, type Path, writtenEntries } from '../../formats/tree'

export interface OwnComment {
  text: string
  /** `instead` is for a key that is commented out. With no `path`, `above` is the top of the file and `below` its end. */
  side: 'above' | 'beside' | 'below' | 'instead'
  path: Path | undefined
  /** How much further it is indented than its key. */
  depth: number
  start: number
}

export interface CommentSources {
  local: Document
  example: Document
  /** Whether some version of the example has this line or remark. */
  isKnown: (text: string) => boolean
  /** The keys of a YAML file that its owner has commented out. */
  off: readonly Path[]
}

/** A key, or a comment that stands for one. */
interface Anchor {
  path: Path
  start: number
  end: number
}

export function findOwnComments(sources: CommentSources): OwnComment[] {
  const { local, example, isKnown } = sources
  const { text } = local
  const keys = keysAsWritten(local.root, example.root, [])
  const comments = commentsBetween(local, keys)
  const isOwn = (comment: Line): boolean => !trimmedLines(comment.text).every(isKnown)

  const inExample = new Set(trimmedLines(example.text))
  const keyOf = commentedKeyFinder(sources)
  const own: OwnComment[] = []
  const anchors = [...keys]
  const others: Line[] = []
  for (let index = 0; index < comments.length; ) {
    const comment = comments[index] as Line
    const path = startsItsLine(text, comment.start) ? keyOf(comment) : undefined
    const lines = path ? linesOfCommentedKey(adjacent(text, comments, index), 0) : [comment]
    index += lines.length
    if (!path) {
      others.push(comment)
      continue
    }
    anchors.push({ path, start: comment.start, end: lines.at(-1)?.end ?? comment.end })
    // The example may offer another value in a comment, which is nobody's choice.
    const isOff =
      entryAt(example.root, path) !== undefined && !entryAt(local.root, path) && !inExample.has(comment.text)
    const side = isOff ? 'instead' : 'above'
    if (isOff || lines.some(isOwn))
      own.push(...lines.map(({ text, start }) => ({ text, start, side, path, depth: 0 }) as const))
  }
  anchors.sort((a, b) => a.start - b.start)
  const starts = anchors.map(({ start }) => start)
  for (const comment of others.filter(isOwn)) {
    const count = countUpTo(starts, comment.start)
    const place = placeOfComment(local, comment, anchors[count - 1], anchors[count])
    own.push({ text: comment.text, start: comment.start, ...place })
  }
  return own.sort((a, b) => a.start - b.start)
}

/** A map that the example has too is only its key's line. Any other value is copied whole, with the comments in it. */
function keysAsWritten(map: Mapping, model: Node | undefined, parent: Path): Anchor[] {
  return writtenEntries(map).flatMap(({ key, value, start, keyEnd, end }) => {
    const [path, inner] = [[...parent, key], childOf(model, key)?.value]
    return areBothMaps(value, inner) && value.kind === 'map'
      ? [{ path, start, end: keyEnd }, ...keysAsWritten(value, inner, path)]
      : { path, start, end }
  })
}

export const areBothMaps = (...nodes: (Node | undefined)[]): boolean =>
  nodes.every((node) => node?.kind === 'map' && node.entries.size > 0 && node.tag === undefined)

/** In a .env file, a line that is not NAME=value counts as one. */
function commentsBetween(document: Document, keys: readonly Anchor[]): Line[] {
  const pattern = formatOf(document).commentBetweenKeys
  return [{ end: 0 }, ...keys].flatMap(({ end: from }, index) =>
    Array.from(document.text.slice(from, keys[index]?.start).matchAll(pattern), ({ 0: written, index: at }) => {
      const start = from + at
      return { text: withUnixLineBreaks(written.trimEnd()), written, start, end: start + written.length }
    }),
  )
}

/** The comments from `index` on that stand on lines in a row. */
function adjacent(text: string, comments: readonly Line[], index: number): Line[] {
  let end = index + 1
  while (
    end < comments.length &&
    skipSpaces(text, nextLineStart(text, comments[end - 1]?.end ?? 0)) === comments[end]?.start
  )
    end++
  return comments.slice(index, end)
}

function commentedKeyFinder({ local, example, off }: CommentSources): (comment: Line) => Path | undefined {
  if (isDotenv(local)) {
    const names = new Set([...local.root.entries.keys(), ...example.root.entries.keys(), ...optionsOf(example)])
    return (comment) => [[commentedName(comment) ?? comment.text]].find(([name = '']) => names.has(name))
  }
  const startOfMap = (path: Path): number => entryAt(local.root, path.slice(0, -1))?.start ?? -1
  return (comment) =>
    off
      .filter((path) => path.at(-1) === commentedKey(comment) && startOfMap(path) < comment.start)
      .sort((a, b) => startOfMap(b) - startOfMap(a))[0]
}

function placeOfComment(
  { text, commentStyle }: Document,
  { start, end }: Line,
  previous: Anchor | undefined,
  next: Anchor | undefined,
): Pick<OwnComment, 'side' | 'path' | 'depth'> {
  if (!startsItsLine(text, start)) return { side: previous ? 'beside' : 'above', path: previous?.path, depth: 0 }
  const hasNoBlankLine = (from: number, to: number): boolean => !/\n[ \t]*\r?\n|\r[ \t]*\r/.test(text.slice(from, to))
  const depthBelow = (anchor: Anchor): number => indentAt(text, start).length - indentAt(text, anchor.start).length
  const followsKey = previous !== undefined && hasNoBlankLine(previous.end, start)
  const hangs = commentStyle.mayHang && followsKey && next !== undefined && depthBelow(next) > 0
  if (next && !hangs && hasNoBlankLine(end, next.start)) return { side: 'above', path: next.path, depth: 0 }
  if (followsKey) return { side: 'below', path: previous.path, depth: Math.max(0, depthBelow(previous)) }
  if (!previous && next && hasNoBlankLine(text.search(/\S/), start)) return { side: 'above', path: undefined, depth: 0 }
  return { side: next ? 'above' : 'below', path: next?.path, depth: 0 }
}
