// Renames that nobody has declared. They are only offered: a value follows one when its owner says so.
import { type Finding, findingAt } from '../../findings/finding'
import { optionsOf, parseDocument } from '../../formats/registry'
import {
  type Document,
  isVacant,
  type Node,
  nodeAt,
  type Path,
  sameValue,
  startsWithPath,
  textOf,
} from '../../formats/tree'
import { isPlaceholder } from '../../guesses/placeholders'
import { guessRenames } from '../../guesses/renames'
import { type ListedKey, listKeys } from '../../guesses/renames/listed'
import { pathInPackage } from '../../project/file-settings'
import type { SeenRename, Trail } from '../../project/memory'
import { findName } from '../../project/names'
import { isGenerated } from '../../schema/generated'
import type { FilePair } from '../../sync/decision'
import type { Move } from '../../sync/keys'
import { claimer } from '../../sync/rename-map'
import { ifPossible } from '../../system/errors'
import { lazily } from '../../system/lazily'
import { type FileInBuild, repliesOn } from '../file'
import { inFile, moveOf } from '../found'
import type { Extra, Offer } from '../plan'
import { readRecord, recordedExample, recordFile } from '../record'
import { hasLastDefault } from '../remember'

/** A program has written a file that is larger, and guessing at its renames would take gigabytes of memory. */
const MAX_LENGTH_FOR_GUESSES = 2 ** 20

interface RenameOffer extends SeenRename {
  oldPath: Path
  path: Path
}

interface Outcome {
  moves: Move[]
  trails: Trail[]
  offers: RenameOffer[]
  /** The offers, and the guesses that have been declined or do not apply on this branch. */
  toRemember: SeenRename[]
}

export function guessedRenames(file: FileInBuild): Extra {
  let outcome: Outcome = { moves: [], trails: [], offers: [], toRemember: [] }
  return {
    moves(earlier) {
      outcome = followGuesses(file, earlier)
      return outcome.moves
    },
    amend: ({ offers, trails, seen }) => ({
      offers: [...offers, ...outcome.offers.map((offer) => questionOf(file, offer))],
      trails: [...trails, ...outcome.trails],
      seen: { ...seen, renames: outcome.toRemember },
    }),
    remarks: () =>
      outcome.offers
        .filter((offer) => file.occasion === 'check' || !wasSeen(file, offer))
        .map((offer) => warningOf(file, offer)),
  }
}

function followGuesses(file: FileInBuild, earlier: readonly Move[]): Outcome {
  const { settings, local, variables, acceptsRenames } = file
  const replies = repliesOn('rename', file)
  const outcome: Outcome = { moves: [], trails: [], offers: [], toRemember: [] }
  const own = pathInPackage(settings)
  const [offerFor, claims] = [offerMaker(file), claimer(file, earlier)]
  const isKept = ({ from }: SeenRename): boolean =>
    [local, ...file.overrides()].some((each) => inFile(settings, each, from))
  const isOpen = ({ from, to, path }: RenameOffer): boolean =>
    !variables.covers(path) &&
    ![...earlier, ...outcome.moves].some((move) => move.from === from || startsWithPath(path, move.path)) &&
    !outcome.offers.some((other) => other.from === from || other.to === to)

  for (const guess of knownGuesses(file).filter(isKept)) {
    const possible = guess.declined ? undefined : offerFor(guess)
    const offer = possible && isOpen(possible) ? possible : undefined
    const isRenamed = offer && (acceptsRenames || replies.get(offer.oldPath))
    if (offer && isRenamed) {
      // An untouched value moves too if only a file such as .env.local overrides it, so that the two names stay in step.
      const found = inFile(settings, local, guess.from)
      if (found) outcome.moves.push(...moveOf(file, found, own, offer.path).filter(claims))
      outcome.trails.push([
        [own, guess.from],
        [own, guess.to],
      ])
    } else if (isRenamed === false) outcome.toRemember.push({ ...guess, declined: true })
    else {
      if (offer) outcome.offers.push(offer)
      if (offer || wasSeen(file, guess)) outcome.toRemember.push(guess)
    }
  }
  return outcome
}

function wasSeen({ remembered }: FileInBuild, { from, to }: SeenRename): boolean {
  return remembered.keys?.renames?.some((seen) => seen.from === from && seen.to === to) === true
}

/** The dist file as it was at the last build, if it has changed since. The local file stands in if none is recorded. */
function earlierDist({ checkout, settings, local, hasNewDist, memoryName }: FileInBuild): Document | undefined {
  const { home, format, watchesDroppedKeys } = settings
  if (!local || !watchesDroppedKeys || !hasNewDist || local.text.length > MAX_LENGTH_FOR_GUESSES) return undefined
  const recorded = ifPossible(() => {
    const text = recordedExample(readRecord(checkout.root, home), memoryName)
    return text === undefined ? undefined : parseDocument(format, text, recordFile(home))
  })
  return recorded ?? local
}

function questionOf({ settings: { file }, dist }: FilePair, { from, to, oldPath, path }: RenameOffer): Offer {
  const put: Offer['put'] = ({ confirmRename }) =>
    confirmRename?.({ file, from, to, help: dist.schema.help(path) }) ?? 'later'
  return { topic: 'rename', path: oldPath, rename: { from, to: path }, put }
}

function warningOf(file: FileInBuild, { from, to }: RenameOffer): Finding {
  const cause = `${from} seems to be called ${to} now, and your value is still under the old name.`
  const fix = 'To carry it over, run "params build" at a terminal, or "params build --accept-renames".'
  const override = file.overrides().findLast(({ root }) => root.entries.has(from))
  return findingAt({ file: override?.file ?? file.settings.file, name: from }, 'LIKELY_RENAME', cause, fix)
}

/** Those of this change, and then the earlier ones. One whose new name has changed again leads on to the newest. */
function knownGuesses(file: FileInBuild): SeenRename[] {
  const { settings, dist, remembered } = file
  const earlier = earlierDist(file)
  const seen = remembered.keys?.renames ?? []
  const listed = (document: Document): ListedKey[] => listKeys(document, settings)
  const isDeclared = new Set([...settings.renameMap.flat(), ...remembered.trails.flat().map(([, name]) => name)])
  const fresh = (earlier ? guessRenames(listed(earlier), listed(dist.document)) : [])
    .map(({ from, to }) => ({ from: from.name, to: to.name }))
    .filter(({ from, to }) => !isDeclared.has(from) || !isDeclared.has(to))
  const ledOn = seen.flatMap(({ from, to, declined }) =>
    fresh.flatMap((next) => (next.from === to && next.to !== from && !declined ? { from, to: next.to } : [])),
  )
  return [...[...fresh, ...ledOn].filter((guess) => !wasSeen(file, guess)), ...seen]
}

/** Returns a function that gives an offer if the old key has a value of its owner's, and the new key has none. */
function offerMaker(file: FileInBuild): (guess: SeenRename) => RenameOffer | undefined {
  const { settings, dist, local, blanks } = file
  const { root } = dist.document
  const options = lazily(() => optionsOf(dist.document))
  const pathInDist = (name: string): Path | undefined =>
    findName(settings, root, name) ?? (options().has(name) ? [name] : undefined)
  const isUntouched = lazily(() => hasLastDefault(file))
  const isEmpty = (node: Node): boolean =>
    isVacant(node) || (node.kind === 'scalar' && (textOf(node) === '' || isPlaceholder(textOf(node))))

  return (guess) => {
    const { from, to } = guess
    const path = pathInDist(to)
    // A name that has become the map around the new one is no longer a key.
    if (!path || (pathInDist(from) && !to.startsWith(`${from}.`))) return undefined
    const [usual, now] = [nodeAt(root, path), nodeAt(local?.root, path)]
    // The build that had nobody to ask has made a secret up.
    const isMadeUp = wasSeen(file, guess) && usual && (isGenerated(usual) || blanks.get(path)?.form !== undefined)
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
    const isOverridden = file.overrides().some(({ root: { entries } }) => entries.has(from) && !entries.has(to))
    return isFree && (isOwn || isOverridden) ? { from, to, path, oldPath: found?.path ?? [from] } : undefined
  }
}
