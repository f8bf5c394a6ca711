import { exists } from '../system/read'
import { spellingsOf } from './environment-names'
import type { FileSettings } from './file-settings'

export interface DistFiles {
  /** The layers that exist, in order. */
  present: string[]
  /** The usual names of the first layer that has to exist and does not. */
  absent: string[] | undefined
}

/** `environment` is only called for a layer with `{env}` in its name. */
export function findDistFiles(root: string, settings: FileSettings, environment: () => string): DistFiles {
  const present: string[] = []
  let absent: string[] | undefined
  for (const names of settings.distFiles) {
    if (names[0]?.includes('{env}')) {
      const existing = (name: string): string[] =>
        spellingsOf(environment())
          .map((spelling) => name.replaceAll('{env}', spelling))
          .filter((spelt) => exists(root, spelt))
      present.push(...(names.map(existing).find((found) => found.length > 0) ?? []))
      continue
    }
    const found = names.find((name) => exists(root, name))
    if (found === undefined) absent ??= names
    else present.push(found)
  }
  return { present, absent }
}
