// What a user types after `params add`: a name, a name with a range, a path or a URL.

import { minVersion, validRange } from 'semver'
import { path } from '../system/node'
import { isPackageName } from './packages'

export interface Spec {
  /** As the package manager gets it. */
  text: string
  /** Undefined for a path or a URL, whose package has a name only once it is installed. */
  name: string | undefined
  range: string | undefined
}

export function parseSpec(text: string): Spec {
  const [, name = '', range] = /^(@?[^@]+)(?:@(.*))?$/.exec(text) ?? []
  // Without a scope, a/b is a repository on GitHub.
  const isNamed =
    isPackageName(name) && name.includes('/') === name.startsWith('@') && !/\.(?:tgz|tar|tar\.gz)$/.test(name)
  return isNamed && !/^[\w-]+\.[\w.-]+:/.test(range ?? '')
    ? { text, name, range }
    : { text, name: undefined, range: undefined }
}

/** The lowest version that the spec allows, if it says. */
export function lowestVersion({ range }: Spec): string | undefined {
  return range && validRange(range) ? minVersion(range)?.version : undefined
}

/** The dependencies that the specs became, even if an earlier run had added them. */
export function addedNames(
  specs: readonly Spec[],
  before: ReadonlyMap<string, string>,
  after: ReadonlyMap<string, string>,
): string[] {
  const isMeant = (name: string, address: string): boolean =>
    specs.some((spec) => (spec.name ? spec.name === name : path.basename(address) === path.basename(spec.text)))
  return [...after]
    .filter(([name, address]) => before.get(name) !== address || isMeant(name, address))
    .map(([name]) => name)
}
