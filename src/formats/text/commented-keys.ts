import { type Document, entryAt, type Path } from '../tree'
import { type Line, linesIn } from './comments'
import { nextLineStart } from './lines'

/** Returns what tells whether the owner has a key as `# key: value`, in the part of the text that its map takes up, or directly below that. */
export function commentedOutKeys(dist: Document, local: Document): (path: Path) => boolean {
  const commentsIn = (document: Document): Line[] => linesIn(document, 0, document.text.length)
  const inDist = new Set(commentsIn(dist).map(({ text }) => text))
  const byKey = new Map<string | undefined, Line[]>()
  for (const line of commentsIn(local).filter(({ text }) => !inDist.has(text))) {
    const key = /^(?:#+|\/\/)\s*"?([\w.-]+)"?\s*:(?:\s|$)/.exec(line.text)?.[1]
    if (key !== undefined) byKey.set(key, [...(byKey.get(key) ?? []), line])
  }
  return (path) => {
    const parent = entryAt(local.root, path.slice(0, -1))
    const isInParent = ({ start }: Line): boolean =>
      parent
        ? start > parent.start &&
          !/^[^\S\r\n]*[^\s#/]/m.test(
            local.text.slice(nextLineStart(local.text, parent.end), Math.max(start, parent.end)),
          )
        : path.length === 1
    return byKey.get(path.at(-1))?.some(isInParent) === true
  }
}
