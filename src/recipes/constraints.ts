import { coerce, satisfies, validRange } from 'semver'
import { installedPackage } from './packages'

/** Composer also writes `,` for "and" and `|` for "or". Undefined if it is no range. */
export function rangeOf(constraint: string): string | undefined {
  return validRange(constraint.replaceAll(',', ' ').replace(/\|+/g, '||'), { loose: true }) ?? undefined
}

export function isInstalledWithin(root: string, name: string, constraint: string): boolean {
  const version = installedPackage(root, name)?.version
  const range = rangeOf(constraint)
  if (version === undefined || range === undefined) return false
  return satisfies(version, range, { loose: true, includePrerelease: true })
}

/** The installed packages that a recipe's `conflict` rules out. */
export function conflictingPackages(root: string, conflict: Record<string, string> = {}): string[] {
  return Object.entries(conflict)
    .filter(([name, constraint]) => isInstalledWithin(root, name, constraint))
    .map(([name]) => name)
}

export const isRecipeVersion = (name: string): boolean => /^\d+\.\d+$/.test(name)

/** Compares `major.minor` alone, so 2.0.0-beta.1 gets the recipe of 2.0. */
export function compareVersions(a: string, b: string): number {
  const [first, second] = [a, b].map((version) => coerce(version, { loose: true }))
  return (first?.major ?? 0) - (second?.major ?? 0) || (first?.minor ?? 0) - (second?.minor ?? 0)
}
