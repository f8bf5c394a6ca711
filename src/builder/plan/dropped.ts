// The keys that a local file keeps although its dist file has dropped them.

import { formatOf } from '../../formats/registry'
import { isVacant, nodeAt } from '../../formats/tree'
import { type FileMemory, wasInDist } from '../../project/memory'
import { nameOf } from '../../project/names'
import { lazily } from '../../system/lazily'
import type { FilePair, PlanInput } from './input'
import { type Found, keysOnlyInLocal, partsOf } from './moves/places'
import type { FilePlan } from './plan-file'

/** `wasThere` tells whether the dist file has ever had a name. A map is one key if all that it holds is dropped. */
export function droppedKeysOf({ settings, dist, local }: FilePair, wasThere: (name: string) => boolean): Found[] {
  const extra = keysOnlyInLocal(
    { settings, dist: dist.document, local },
    ({ key }) => !settings.holdsVariables || wasThere(key),
  )
  if (extra.length === 0) return []
  const isOption = formatOf(settings).commentedOutKeys(dist.document, [])
  const mapped = new Set(settings.envMap.map(([name]) => name))
  // Where the dist file has a single value, the keys of the owner's map are one value too.
  const isInMap = ({ path }: Found): boolean => {
    const holder = nodeAt(dist.document.root, path.slice(0, -1))
    return holder !== undefined && (holder.kind === 'map' || isVacant(holder))
  }
  const droppedIn = (found: Found): Found[] => {
    if (mapped.has(found.name)) return []
    const parts = partsOf(found)
    if (parts.length === 0) return wasThere(found.name) ? [found] : []
    const dropped = parts.flatMap(droppedIn)
    return parts.every((part) => dropped.includes(part)) ? [found] : dropped
  }
  return extra.filter((found) => isInMap(found) && !isOption(found.path)).flatMap(droppedIn)
}

/** Returns a function that tells whether a build has seen a name in the dist file, as a key or as an option. */
export function seenInDist({ keys, defaults }: FileMemory): (name: string) => boolean {
  const wasKey = lazily(() => wasInDist(defaults))
  const listed = lazily(() => new Set([...(keys?.keys ?? []), ...(keys?.options ?? [])]))
  return (name) => listed().has(name) || wasKey()(name)
}

/** The names of those that are worth a word. A key that has been renamed, or may have been, is spoken of as that. */
export function droppedNames(
  input: PlanInput,
  { moves, presentNames }: FilePlan,
  wasThere = seenInDist(input.remembered),
): string[] {
  const dropped = input.settings.watchesDroppedKeys ? droppedKeysOf(input, wasThere) : []
  if (dropped.length === 0) return []
  const renamed = new Set([
    ...presentNames.keys(),
    ...input.settings.renameMap.flat(),
    ...input.movedAway.map((path) => nameOf(input.settings, path)),
    ...[...moves.renames, ...moves.offers].map(({ from }) => from),
  ])
  const notRenamed = (found: Found): Found[] => {
    const parts = partsOf(found)
    const left = parts.flatMap(notRenamed)
    return renamed.has(found.name) ? [] : parts.every((part) => left.includes(part)) ? [found] : left
  }
  return dropped.flatMap(notRenamed).map(({ name }) => name)
}
