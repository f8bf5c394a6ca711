// Rules about keys that the dist file no longer has, and that the local file keeps.

import { type Finding, findingAt, someOf } from '../../findings/finding'
import { droppedNames } from '../plan/dropped'
import { wasSeen } from '../plan/moves/guesses'
import type { PlannedFile } from './rule'

export function droppedKeys({ input, plan, onlyNew }: PlannedFile): Finding[] {
  const { settings, dist, remembered } = input
  // With nothing remembered, a key of the owner's cannot be told from a dropped one. Only a .env file has few enough.
  const isFirstLook = onlyNew && !remembered.keys && settings.holdsVariables
  const named = new Set(onlyNew ? remembered.keys?.dropped : [])
  const names = droppedNames(input, plan, isFirstLook ? () => true : undefined).filter((name) => !named.has(name))
  if (names.length === 0) return []
  const cause = `${someOf(names)} ${names.length === 1 ? 'is' : 'are'} not in ${dist.document.file}, and kept in your file.`
  const fix = isFirstLook ? '' : 'To clear out unused keys, run "params tidy".'
  return [findingAt({ file: settings.file }, 'DROPPED_KEY', cause, fix)]
}

export function likelyRenames({ input, plan, onlyNew }: PlannedFile): Finding[] {
  const pairs = plan.moves.offers.filter((offer) => !onlyNew || !wasSeen(input, offer))
  const fix = 'To carry it over, run "params build" at a terminal, or "params build --accept-renames".'
  return pairs.map(({ from, to }) => {
    const cause = `${from} seems to be called ${to} now, and your value is still under the old name.`
    const override = input.overrides.findLast(({ root }) => root.entries.has(from))
    return findingAt({ file: override?.file ?? input.settings.file, name: from }, 'LIKELY_RENAME', cause, fix)
  })
}
