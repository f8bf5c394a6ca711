// Variables that stand in a .env file as comments: `# NAME=value`.
import { type Line, lineAfter, linesIn, linesOfCommentedKey } from '../text/comments'
import { lineStart } from '../text/lines'
import { type Document, type Entry, type Path, writtenEntries } from '../tree'
import { passedOverLines } from './read'

const COMMENTED_OUT = /^#+[ \t]*(?:export[ \t]+)?([A-Za-z_][\w.-]*)[ \t]*=/

export function commentedName({ text }: Line): string | undefined {
  return COMMENTED_OUT.exec(text)?.[1]
}

/** The comments and blank lines after an entry, or at the top for `undefined`. */
export interface Stretch {
  after: Entry | undefined
  start: number
  lines: Line[]
}

export function stretchesOf(document: Document): Stretch[] {
  const written = writtenEntries(document.root)
  return [undefined, ...written].map((after, index) => {
    const next = written[index]
    const start = after ? lineAfter(document, after) : 0
    return {
      after,
      start,
      lines: linesIn(document, start, next ? lineStart(document.text, next.start) : document.text.length),
    }
  })
}

/** Many files have no such comment, and then an install need not walk through their lines. */
const stretchesToSearch = (document: Document): Stretch[] =>
  /#[^#=\r\n]*=/.test(document.text) ? stretchesOf(document) : []

export function commentedOut(document: Document): Line[] {
  return stretchesToSearch(document).flatMap(({ lines }) => lines.filter((line) => commentedName(line) !== undefined))
}

/** The names in all such comments, whoever wrote them. */
export function namesInComments(document: Document): Set<string | undefined> {
  return new Set(commentedOut(document).map(commentedName))
}

/** As `# NAME=value`, or as a bare name, which is left for Compose to fill. */
export function commentedOutVariables(
  local: Document,
  dists: readonly Document[],
  formerOptions: readonly string[],
): (path: Path) => boolean {
  const [inDist, wasOption] = [new Set(dists.flatMap(commentedOut).map(({ text }) => text)), new Set(formerOptions)]
  const commented = commentedOut(local).flatMap((line) => (inDist.has(line.text) ? [] : (commentedName(line) ?? [])))
  const bare = passedOverLines(local).map(({ text }) => text)
  const names = new Set([...commented.filter((name) => !wasOption.has(name)), ...bare])
  return ([name = '']) => names.has(name)
}

/** Lower case is prose, such as `# default = 5`. */
export function optionName(line: Line): string | undefined {
  const name = commentedName(line)
  return name === name?.toUpperCase() ? name : undefined
}

export interface CommentedVariable {
  name: string
  /** All that its value runs over. */
  lines: Line[]
  /** The comment directly above. */
  above: Line[]
}

/** The variables that a dist file offers without setting them, each where it first stands. */
export function optionsIn(dist: Document): CommentedVariable[] {
  const options = new Map<string, CommentedVariable>()
  for (const { lines } of stretchesToSearch(dist)) {
    let above: Line[] = []
    for (let index = 0; index < lines.length; ) {
      const line = lines[index] as Line
      const name = optionName(line)
      const own = name === undefined ? [line] : linesOfCommentedKey(lines, index)
      if (name !== undefined && !options.has(name) && !dist.root.entries.has(name))
        options.set(name, { name, lines: own, above })
      if (name === undefined && line.text !== '') above.push(line)
      else above = []
      index += own.length
    }
  }
  return [...options.values()]
}
