// Which file of the project an import names. No tsconfig is read: an alias is told by how the path ends.

import { path } from '../../system/node'
import { SOURCE_FILE } from './scripts'

/** What an import calls a file, but for the alias of its folder. */
export const importPathOf = (file: string): string => file.replace(SOURCE_FILE, '').replace(/(?:\/src)?\/index$/, '')

/** Returns a function that finds the file among these. */
export function moduleFinder(files: readonly string[]): (specifier: string, importer: string) => string | undefined {
  const byLastPart = new Map<string, string[]>()
  for (const file of files) {
    const last = path.posix.basename(importPathOf(file))
    const alike = byLastPart.get(last) ?? []
    alike.push(file)
    byLastPart.set(last, alike)
  }
  return (specifier, importer) => {
    const isRelative = specifier.startsWith('.')
    const wanted = importPathOf(isRelative ? path.posix.join(importer, '..', specifier) : specifier.replace(/^#/, '#/'))
    const candidates = byLastPart.get(path.posix.basename(wanted)) ?? []
    if (isRelative) return candidates.find((file) => importPathOf(file) === wanted.replace(/\/$/, ''))
    // A bare name is a package. Of any other, the first part may be the alias.
    const ending = wanted.slice(wanted.indexOf('/'))
    const sharedLength = (file: string): number =>
      [...file].findIndex((character, index) => character !== importer[index])
    return (wanted.includes('/') ? candidates : [])
      .filter(
        (file) =>
          file !== importer &&
          [importPathOf(file), importPathOf(file).replace('/src/', '/')].some((each) => `/${each}`.endsWith(ending)),
      )
      .sort((a, b) => sharedLength(b) - sharedLength(a) || a.length - b.length)[0]
  }
}
