import { commentedName, commentedOut } from '../../formats/dotenv/options'
import { passedOverLines } from '../../formats/dotenv/read'
import { commentedOutKeys } from '../../formats/text/commented-keys'
import type { Document, Path } from '../../formats/tree'
import type { Parameter } from './compare'
import type { PlanInput } from './plan-file'

/** The missing keys that their owner has commented out, or has left as a bare name for Compose to fill. */
export function switchedOff(input: PlanInput, local: Document, missing: readonly Parameter[]): Path[] {
  const { settings, dist } = input
  if (missing.length === 0) return []
  const isOff = settings.holdsVariables ? amongVariables(input, local) : commentedOutKeys(dist.document, local)
  return missing.map(({ path }) => path).filter((path) => isOff(path) && !dist.schema.at(path).required)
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
