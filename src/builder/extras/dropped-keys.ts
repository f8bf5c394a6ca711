// Names the keys that the dist file no longer has, and that the local file keeps. A build does so once.
import { findingAt, someOf } from '../../findings/finding'
import { isDotenv } from '../../formats/registry'
import { seenInDist } from '../../project/memory'
import { findName, nameOf } from '../../project/names'
import type { FileInBuild } from '../file'
import { droppedKeysOf, namesBeingRenamed } from '../former-names'
import { type Found, partsOf } from '../found'
import type { Extra, Plan } from '../plan'

export function droppedKeys(file: FileInBuild): Extra {
  const { settings, dist, remembered, occasion } = file
  const named = remembered.keys?.dropped ?? []
  return {
    amend(plan) {
      // A name stays listed on a branch that has the key, so that it is not named again at each return.
      const stillThere = named.filter((name) => findName(settings, plan.result, name))
      return { seen: { ...plan.seen, dropped: [...new Set([...stillThere, ...droppedNames(file, plan)])] } }
    },
    remarks(plan) {
      // With nothing remembered, a key of the owner's cannot be told from a dropped one. Only a .env file has few enough.
      const isFirstLook = occasion === 'build' && !remembered.keys && isDotenv(settings)
      const isNamed = new Set(occasion === 'build' ? named : [])
      const names = droppedNames(file, plan, isFirstLook ? () => true : undefined).filter((name) => !isNamed.has(name))
      if (names.length === 0) return []
      const cause = `${someOf(names)} ${names.length === 1 ? 'is' : 'are'} not in ${dist.document.file}, and kept in your file.`
      const fix = isFirstLook ? '' : 'To clear out unused keys, run "params tidy".'
      return [findingAt({ file: settings.file }, 'DROPPED_KEY', cause, fix)]
    },
  }
}

/** A key that has been renamed, or may have been, is spoken of as that and not here. */
function droppedNames(file: FileInBuild, plan: Plan, wasThere = seenInDist(file.remembered)): string[] {
  const dropped = file.settings.watchesDroppedKeys ? droppedKeysOf(file, wasThere) : []
  if (dropped.length === 0) return []
  const renamed = new Set([
    ...plan.presentNames.keys(),
    ...file.settings.renameMap.flat(),
    ...file.movedAway.map((path) => nameOf(file.settings, path)),
    ...namesBeingRenamed(plan),
  ])
  const notRenamed = (found: Found): Found[] => {
    const parts = partsOf(found)
    const left = parts.flatMap(notRenamed)
    return renamed.has(found.name) ? [] : parts.every((part) => left.includes(part)) ? [found] : left
  }
  return dropped.flatMap(notRenamed).map(({ name }) => name)
}
