import { mergeDocuments } from '../formats/merge'
import { type Document, type Entry, isVacant, type Mapping, mappingOf } from '../formats/tree'
import { ignoreRules } from '../system/git-state'
import { path } from '../system/node'
import { exists, listFolder } from '../system/read'
import { isKnownEnvironment, spellingsOf } from './environment-names'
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

/**
 * The layers of all environments, for a question that is about the project and not about one build. `.env.{env}` also
 * fits somebody's `.env.backup`, so a file that git ignores counts only for an environment of a usual name.
 */
export function everyDistFile(root: string, settings: FileSettings): string[] {
  const layersOf = (environment: string): string[] => findDistFiles(root, settings, () => environment).present
  const patterns = settings.distFiles.flat().filter((name) => name.includes('{env}'))
  const environments = ['dev', ...patterns.flatMap((pattern) => environmentsIn(root, pattern))]
  const usual = new Set(environments.filter(isKnownEnvironment).flatMap(layersOf))
  const others = environments.flatMap(layersOf).filter((name) => !usual.has(name) && name !== settings.file)
  const ignored = others.length > 0 ? ignoreRules(root, others) : undefined
  return [...new Set([...usual, ...others.filter((name) => !ignored?.has(name))])]
}

/** The layers as one tree. A bare `parameters:` adds nothing; it does not wipe the layer below. */
export function mergeDists({ base }: FileSettings, layers: readonly Document[]): Mapping {
  const adds = ({ key, value }: Entry): boolean => key !== base[0] || !isVacant(value)
  const withoutBareKey = (layer: Document): Document => ({
    ...layer,
    root: mappingOf([...layer.root.entries.values()].filter(adds)),
  })
  return mergeDocuments(layers.map((layer, index) => (index === 0 ? layer : withoutBareKey(layer))))
}

/** The environments for which a name with {env} has a file. */
export function environmentsIn(root: string, pattern: string): string[] {
  const [before = '', after = ''] = pattern.split('{env}')
  const [start, [end = '']] = [before.slice(before.lastIndexOf('/') + 1), after.split('/')]
  return listFolder(root, path.posix.dirname(`${before}x`))
    .filter((name) => name.startsWith(start) && name.endsWith(end))
    .map((name) => name.slice(start.length, name.length - end.length))
    .filter((name) => /^\w[\w-]*$/.test(name) && !/^(?:dist|example|sample|template)$/.test(name))
}
