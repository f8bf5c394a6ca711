// Renames that nobody has declared. A value only follows one when its owner says so.

import type { PathSet } from '../../../formats/path-map'
import { optionsOf } from '../../../formats/registry'
import { type Document, isVacant, type Node, nodeAt, type Path, sameValue, textOf } from '../../../formats/tree'
import { isPlaceholder } from '../../../guesses/placeholders'
import { guessRenames } from '../../../guesses/renames'
import { type ListedKey, listKeys } from '../../../guesses/renames/listed'
import { pathInPackage } from '../../../project/file-settings'
import type { SeenRename } from '../../../project/memory'
import { findName, nameOf } from '../../../project/names'
import { isGenerated } from '../../../schema/generated'
import { lazily } from '../../../system/lazily'
import { hasLastDefault } from '../defaults'
import type { PlanInput } from '../input'
import type { Mover, RenameOffer } from './mover'
import { inFile } from './places'

export function followGuesses(mover: Mover, overridden: PathSet): void {
  const { settings, local, overrides, answers, acceptsRenames } = mover.input
  const { moves } = mover
  const file = pathInPackage(settings)
  const offerFor = offerMaker(mover.input)
  const isKept = ({ from }: SeenRename): boolean => [local, ...overrides].some((each) => inFile(settings, each, from))

  for (const guess of knownGuesses(mover.input).filter(isKept)) {
    const offer = guess.declined ? undefined : offerFor(guess)
    const isOpen =
      offer &&
      !mover.isClaimed(offer.path) &&
      !overridden.covers(offer.path) &&
      !moves.offers.some(({ from, to }) => from === guess.from || to === guess.to) &&
      !moves.renames.some(({ from }) => from === guess.from)
    const answer = isOpen && (acceptsRenames ? 'renamed' : answers?.get(offer.oldPath))
    if (isOpen && answer === 'renamed') {
      // An untouched value moves too if only a file such as .env.local overrides it, so that the two names stay in step.
      const found = inFile(settings, local, guess.from)
      if (found) mover.move(found, file, offer.path)
      moves.trails.push([
        [file, guess.from],
        [file, guess.to],
      ])
    } else if (answer === 'not renamed') moves.guesses.push({ ...guess, declined: true })
    else {
      if (isOpen) moves.offers.push(offer)
      if (isOpen || wasSeen(mover.input, guess)) moves.guesses.push(guess)
    }
  }
}

export function wasSeen({ remembered }: PlanInput, { from, to }: SeenRename): boolean {
  return remembered.keys?.renames?.some((seen) => seen.from === from && seen.to === to) === true
}

/** Those of this change, and then the earlier ones. One whose new name has changed again leads on to the newest. */
function knownGuesses(input: PlanInput): SeenRename[] {
  const { settings, dist, earlierDist, remembered } = input
  const seen = remembered.keys?.renames ?? []
  const listed = (document: Document): ListedKey[] => listKeys(document, (path) => nameOf(settings, path))
  const isDeclared = new Set([...settings.renameMap.flat(), ...remembered.trails.flat().map(([, name]) => name)])
  const fresh = (earlierDist ? guessRenames(listed(earlierDist), listed(dist.document)) : [])
    .map(({ from, to }) => ({ from: from.name, to: to.name }))
    .filter(({ from, to }) => !isDeclared.has(from) || !isDeclared.has(to))
  const ledOn = seen.flatMap(({ from, to, declined }) =>
    fresh.flatMap((next) => (next.from === to && next.to !== from && !declined ? { from, to: next.to } : [])),
  )
  return [...[...fresh, ...ledOn].filter((guess) => !wasSeen(input, guess)), ...seen]
}

/** Returns a function that gives an offer if the old key has a value of its owner's, and the new key has none. */
function offerMaker(input: PlanInput): (guess: SeenRename) => RenameOffer | undefined {
  const { settings, dist, local, overrides, blanks } = input
  const { root } = dist.document
  const options = lazily(() => (settings.holdsVariables ? optionsOf(dist.document) : new Set<string>()))
  const pathInDist = (name: string): Path | undefined =>
    findName(settings, root, name) ?? (options().has(name) ? [name] : undefined)
  const isUntouched = lazily(() => hasLastDefault(input))
  const isEmpty = (node: Node): boolean =>
    isVacant(node) || (node.kind === 'scalar' && (textOf(node) === '' || isPlaceholder(textOf(node))))

  return (guess) => {
    const { from, to } = guess
    const path = pathInDist(to)
    // A name that has become the map around the new one is no longer a key.
    if (!path || (pathInDist(from) && !to.startsWith(`${from}.`))) return undefined
    const [usual, now] = [nodeAt(root, path), nodeAt(local?.root, path)]
    // The build that had nobody to ask has made a secret up.
    const isMadeUp = wasSeen(input, guess) && usual && (isGenerated(usual) || blanks.get(path)?.form !== undefined)
    const isFree = !now || isEmpty(now) || sameValue(now, usual) || isMadeUp || from.startsWith(`${to}.`)
    const found = inFile(settings, local, from)
    const value = found?.source.entry.value
    const isOwn =
      found &&
      value &&
      value.kind !== 'map' &&
      !isEmpty(value) &&
      !isUntouched()({ path: found.path, value }) &&
      !sameValue(value, now ?? usual)
    const isOverridden = overrides.some(({ root: { entries } }) => entries.has(from) && !entries.has(to))
    return isFree && (isOwn || isOverridden) ? { from, to, path, oldPath: found?.path ?? [from] } : undefined
  }
}
