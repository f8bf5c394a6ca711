// Rules about the blanks that are in a local file already. The report of a build names those that it adds.

import { type Finding, findingAt, someOf } from '../../findings/finding'
import { pathSet } from '../../formats/path-map'
import { unfilledFindings } from '../../guesses/blanks'
import { flatten, stillToFillIn } from '../../project/keys'
import { nameOf } from '../../project/names'
import { keyViewOf } from '../plan/input'
import type { PlannedFile } from './rule'

export function unfilledKeys({ input: { settings, dist, answers }, plan }: PlannedFile): Finding[] {
  const changed = pathSet(plan.changes.map(({ path }) => path))
  const open = stillToFillIn(plan.keys, dist.schema).filter((path) => !answers?.has(path) && !changed.covers(path))
  return unfilledFindings(settings, open)
}

export function blanksLeft({ input, plan, supplierOf }: PlannedFile): Finding[] {
  const { settings } = input
  const view = keyViewOf(input, supplierOf)
  const names = flatten(plan.keys)
    .filter((key) => key.state !== 'dropped' && key.state !== 'unfilled' && view.isStillBlank(key))
    .map(({ path }) => nameOf(settings, path))
  const cause = `${someOf(names)} ${names.length === 1 ? 'is' : 'are'} not filled in.`
  return names.length === 0 ? [] : [findingAt({ file: settings.file }, 'BLANK_LEFT', cause)]
}
