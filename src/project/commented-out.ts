// Which keys the owner of a local file has switched off. A comment that came from the dist file is nobody's choice.

import { commentedName, commentedOut } from '../formats/dotenv/commented'
import { passedOverLines } from '../formats/dotenv/read'
import { formatOf } from '../formats/registry'
import { commentedKey, type Line, linesIn } from '../formats/text/comments'
import { nextLineStart } from '../formats/text/lines'
import { type Document, type Entry, entryAt, type Path } from '../formats/tree'

export function commentedOutKeys(
  dists: readonly Document[],
  local: Document,
  formerOptions: readonly string[] = [],
): (path: Path) => boolean {
  return formatOf(local).holdsVariables ? amongVariables(dists, local, formerOptions) : amongNestedKeys(dists, local)
}

/** The names in all such comments of a .env file, whoever wrote them. */
export function namesInComments(local: Document): Set<string | undefined> {
  return new Set(commentedOut(local).map(commentedName))
}

/** As `# NAME=value`, or as a bare name, which is left for Compose to fill. */
function amongVariables(
  dists: readonly Document[],
  local: Document,
  formerOptions: readonly string[],
): (path: Path) => boolean {
  const wasOption = new Set(formerOptions)
  const commented = ownLines(dists, local, commentedOut).flatMap((line) => commentedName(line) ?? [])
  const bare = passedOverLines(local).map(({ text }) => text)
  const names = new Set([...commented.filter((name) => !wasOption.has(name)), ...bare])
  return ([name = '']) => names.has(name)
}

/** As `# key: value`, in the part of the text that its map takes up, or directly below that. */
function amongNestedKeys(dists: readonly Document[], local: Document): (path: Path) => boolean {
  const byKey = new Map<string | undefined, Line[]>()
  for (const line of ownLines(dists, local, (document) => linesIn(document, 0, document.text.length))) {
    const key = commentedKey(line)
    if (key !== undefined) byKey.set(key, [...(byKey.get(key) ?? []), line])
  }
  const isInMap = (map: Entry, { start }: Line): boolean => {
    const between = local.text.slice(nextLineStart(local.text, map.end), Math.max(start, map.end))
    return start > map.start && !/^[^\S\r\n]*[^\s#/]/m.test(between)
  }
  return (path) => {
    const parent = entryAt(local.root, path.slice(0, -1))
    return byKey.get(path.at(-1))?.some((line) => (parent ? isInMap(parent, line) : path.length === 1)) === true
  }
}

function ownLines(dists: readonly Document[], local: Document, commentsOf: (document: Document) => Line[]): Line[] {
  const inDist = new Set(dists.flatMap(commentsOf).map(({ text }) => text))
  return commentsOf(local).filter(({ text }) => !inDist.has(text))
}
