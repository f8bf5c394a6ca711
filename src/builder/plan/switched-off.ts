import { commentedName, commentedOut } from '../../formats/dotenv/options'
import { passedOverLines } from '../../formats/dotenv/read'
import type { Line } from '../../formats/text/comments'
import { linesIn } from '../../formats/text/comments'
import { nextLineStart } from '../../formats/text/lines'
import type { Document, Path } from '../../formats/tree'
import { entryAt } from '../../formats/tree'
import type { Parameter } from './compare'
import type { PlanInput } from './plan-file'

/** The missing keys that their owner has commented out, or has left as a bare name for Compose to fill. */
export function switchedOff(input: PlanInput, local: Document, missing: readonly Parameter[]): Path[] {
  const { settings, dist } = input
  if (missing.length === 0) return []
  const isOff = settings.holdsVariables ? amongVariables(input, local) : amongKeys(dist.document, local)
  return missing.map(({ path }) => path).filter((path) => isOff(path) && !dist.schema.at(path).required)
}

/** `# key: value` in the part of the text that its map takes up, or directly below that. */
function amongKeys(dist: Document, local: Document): (path: Path) => boolean {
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

function amongVariables({ dist, seen }: PlanInput, local: Document): (path: Path) => boolean {
  // A comment that came from the dist file, now or earlier, is nobody's choice.
  const inDist = new Set(commentedOut(dist.document).map(({ text }) => text))
  const wasOption = new Set(seen?.options)
  const commented = commentedOut(local).flatMap((line) => (inDist.has(line.text) ? [] : (commentedName(line) ?? [])))
  const off = new Set([
    ...commented.filter((name) => !wasOption.has(name)),
    ...passedOverLines(local).map(({ text }) => text),
  ])
  return ([name = '']) => off.has(name)
}
