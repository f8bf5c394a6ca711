// Looks at every secret, or every vault, in turn, so that one problem does not hide the next.

import { spellingsOf } from '../project/environment-names'
import { catching, ifPossible, type ParamsError } from '../system/errors'
import { listFolder } from '../system/read'
import type { VaultPlace } from './layouts/layout'
import { Vault } from './vault'

interface Opened<T> {
  values: Map<string, T>
  failures: Map<string, ParamsError>
  /** The failures to report: a fault of the key is told once, not for each secret. */
  errors: ParamsError[]
}

export function openEach<T>(names: readonly string[], open: (name: string) => T): Opened<T> {
  const values = new Map<string, T>()
  const failures = new Map<string, ParamsError>()
  for (const name of names)
    catching(
      () => values.set(name, open(name)),
      (error) => failures.set(name, error),
    )
  return { values, failures, errors: oncePerFile(failures.values()) }
}

export function oncePerFile(errors: Iterable<ParamsError>): ParamsError[] {
  const first = new Map<string | undefined, ParamsError>()
  for (const error of errors) if (!first.has(error.file)) first.set(error.file, error)
  return [...first.values()]
}

/** The names in the other environments' vaults, each with the environments that have it. */
export function namesElsewhere(place: VaultPlace): Map<string, string[]> {
  const own = spellingsOf(place.environment)
  const found = new Map<string, string[]>()
  for (const environment of listFolder(place.root, place.secretsDir).filter((name) => !own.includes(name))) {
    for (const name of new Vault({ ...place, environment }).names())
      found.set(name, [...(found.get(name) ?? []), environment])
  }
  return found
}

/** False also where it cannot be opened. */
export function holdsValue(vault: Vault, name: string, value: Buffer): boolean {
  return vault.has(name) && ifPossible(() => vault.bytes(name).equals(value)) === true
}
