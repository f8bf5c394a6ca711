// Looks at every secret, or every vault, in turn, so that one problem does not hide the next.

import { spellingsOf } from '../project/environment-names'
import { ParamsError } from '../system/errors'
import { path } from '../system/node'
import { listFolder } from '../system/read'
import { readPublicKey } from './keys'
import { unseal } from './sealed-box'
import { keyIdOf } from './stored'
import { staleSecret } from './unopened'
import { type Generation, Vault, type VaultPlace } from './vault'

export interface Opened<T> {
  values: Map<string, T>
  failures: Map<string, ParamsError>
  /** The failures to report: a fault of the key is told once, not for each secret. */
  errors: ParamsError[]
}

export function openEach<T>(names: readonly string[], open: (name: string) => T): Opened<T> {
  const values = new Map<string, T>()
  const failures = new Map<string, ParamsError>()
  for (const name of names) {
    try {
      values.set(name, open(name))
    } catch (error) {
      if (!(error instanceof ParamsError)) throw error
      failures.set(name, error)
    }
  }
  return { values, failures, errors: oncePerFile(failures.values()) }
}

export function oncePerFile(errors: Iterable<ParamsError>): ParamsError[] {
  const first = new Map<string | undefined, ParamsError>()
  for (const error of errors) if (!first.has(error.file)) first.set(error.file, error)
  return [...first.values()]
}

/** Why each secret would not open with the vault's current private key, as far as can be told on this machine. */
export function unopenedSecrets(vault: Vault): Map<string, ParamsError> {
  const publicKey = readPublicKey(vault.place.root, vault.layout)
  const { failures } = openEach(vault.names(), (name) => {
    const sealed = vault.sealed(name)
    const [{ keyId, box }] = sealed
    if (keyId && publicKey && sealed.some((each) => each.keyId !== keyIdOf(publicKey))) throw staleSecret(vault, name)
    vault.generations(name)
    // Symfony's files name no key, but one that opens with an outdated key is sealed to it.
    const given = keyId ? undefined : vault.privateKey()
    if (given && publicKey?.equals(given.publicKey) === false && unseal(box, given)) throw staleSecret(vault, name)
  })
  return failures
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

/** Files of secrets that Symfony's list lacks, as after a merge that took one side of it. Loading does not see them. */
export function unlistedFiles(vault: Vault): string[] {
  const { folder } = vault.layout
  return listFolder(vault.place.root, folder).flatMap((file) => {
    const name = /\.(\w+)\.[\da-f]{6}\.php$/.exec(file)?.[1]
    return name === undefined || vault.has(name) ? [] : path.posix.join(folder, file)
  })
}

/** False also where it cannot be opened. */
export function holdsValue(vault: Vault, name: string, value: Buffer): boolean {
  return vault.has(name) && openEach([name], () => vault.bytes(name).equals(value)).values.get(name) === true
}

export function holdsGenerations(vault: Vault, name: string, wanted: readonly Generation[]): boolean {
  const own = (vault.has(name) && openEach([name], () => vault.generations(name)).values.get(name)) || []
  return own.length === wanted.length && wanted.every(({ value }, index) => own[index]?.value.equals(value))
}
