// The names that a local file still uses although its dist file has dropped or changed them.
import { type Finding, findingAt } from '../findings/finding'
import { formatOf, isDotenv } from '../formats/registry'
import { isVacant, type Mapping, nodeAt, sameValue } from '../formats/tree'
import { valueNamed } from '../project/names'
import type { PlannedChange } from '../sync/changes'
import type { FilePair } from '../sync/decision'
import type { FileInBuild } from './file'
import { type Found, keysOnlyInLocal, partsOf } from './found'
import type { Plan } from './plan'

/** `wasThere` tells whether the dist file has ever had a name. A map is one key if all that it holds is dropped. */
export function droppedKeysOf({ settings, dist, local }: FilePair, wasThere: (name: string) => boolean): Found[] {
  // A .env file may have very many keys of its owner's, and none has keys inside it.
  const extra = keysOnlyInLocal({ settings, dist, local }, ({ key }) => !isDotenv(settings) || wasThere(key))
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

/** The names whose values a plan carries over, or offers to. */
export function namesBeingRenamed({ decisions, offers }: Plan): string[] {
  return [...decisions.map(({ move }) => move), ...offers.map(({ rename }) => rename)].flatMap(
    (each) => each?.from ?? [],
  )
}

/** Without the renames that a reference could not follow: the new key has no value yet, or only its default. */
export function settledNames(
  { settings, dist, overrides }: FileInBuild,
  names: ReadonlyMap<string, string>,
  result: Mapping,
): Map<string, string> {
  const isSettled = ([oldName, name]: [string, string]): boolean => {
    const [old, now] = [valueNamed(settings, result, oldName), valueNamed(settings, result, name)]
    if (!now) return overrides().some(({ root }) => root.entries.has(oldName) || root.entries.has(name))
    return !old || sameValue(old, now) || !sameValue(now, valueNamed(settings, dist.document.root, name))
  }
  return new Map([...names].filter(isSettled))
}

/** For a rename, or a change of a reference, that is still to be made. */
export function oldNameFinding(file: string, { path, from }: PlannedChange, fix: string): Finding {
  const name = path.join('.')
  const cause = from ? `${name} is still called ${from} here.` : `${name} refers to a key by its old name.`
  return findingAt({ file, name }, 'OLD_NAME', cause, fix)
}
