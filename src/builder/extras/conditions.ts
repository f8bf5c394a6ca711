// When the extras apply. These run at every install, so they only look at what has been read already.
import { isDotenv, optionsOf } from '../../formats/registry'
import { readsVariables } from '../../project/file-settings'
import { writtenSetting } from '../../project/manifest'
import type { Project } from '../../project/project'
import { asksToGenerate } from '../../schema/generated'
import { flatten, type Key } from '../../sync/keys'
import { isInLinkedWorktree } from '../../system/git-folder'
import { path } from '../../system/node'
import type { FileInBuild } from '../file'
import { lastDefaults } from '../remember'

export function sharesWithWorktrees({ root, home, manifest }: Project): boolean {
  return writtenSetting(manifest, 'share-with-worktrees') === true && isInLinkedWorktree(path.resolve(root, home))
}

export function mayHaveRenames({ settings, hasNewDist, remembered }: FileInBuild): boolean {
  return (settings.watchesDroppedKeys && hasNewDist) || remembered.keys?.renames !== undefined
}

/** A rename may turn a value into a map, and so bring keys although none is missing. */
export function mayGainKeys(file: FileInBuild): boolean {
  return file.isOutOfStep || file.hasOldNames || mayHaveRenames(file) || file.keys.some(({ own }) => !own)
}

export function mayHaveSuppliers({ settings }: FileInBuild): boolean {
  return isDotenv(settings) || readsVariables(settings)
}

/** An example's empty value is a blank too, if it is `@required`. */
export function hasBlanks({ settings, dist, blanks }: FileInBuild): boolean {
  return blanks.size > 0 || (settings.isExample && dist.schema.annotated.size > 0)
}

/** A local file that was copied from the dist file by hand still says `%generate(secret)%`. */
export function mayGenerate(file: FileInBuild): boolean {
  return asksToGenerate(file.local?.text ?? '') || (mayGainKeys(file) && asksToGenerate(file.dist.document.text))
}

export function hasNewDefaults(file: FileInBuild): boolean {
  return !file.isCancelled && lastDefaults(file)?.text !== file.dist.checksum
}

/** The commented-out options of the dist file that no build has offered yet. */
export function unofferedOptions({ dist, remembered }: FileInBuild): string[] {
  return [...optionsOf(dist.document)].filter((name) => !remembered.keys?.options.includes(name))
}

/** A map that counts as one value may hold such keys too. */
export function mayKeepDroppedKeys({ settings, keys, remembered }: FileInBuild): boolean {
  const mayBeDropped = ({ role, own, inside }: Key): boolean =>
    role === 'outdated' || (!inside && own?.entry.value.kind === 'map')
  return remembered.keys?.dropped !== undefined || (settings.watchesDroppedKeys && flatten(keys).some(mayBeDropped))
}
