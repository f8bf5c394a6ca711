import { ParamsError } from '../../system/errors'
import { withProjectLock } from '../../system/lock'
import { exists } from '../../system/read'
import { type FileWrite, writeFiles } from '../../system/write'
import { Vault, type VaultPlace } from '../vault'
import { listWrites, secretFile, secretWrite } from './files'
import { sealingKey } from './new-keys'

/** Symfony's layout takes up to four bytes for one, and no file above 16 MB is read. */
export const MAX_SECRET_BYTES = 2 * 1024 * 1024

export interface Change {
  /** In an order in which the vault is whole after each. */
  writes: FileWrite[]
  madeKeys?: boolean
  /** The secrets that lose their value. */
  displaced?: string[]
}

/** Plans on the vault as it is under the lock, and writes all of the plan or none. Gives the vault as it was before. */
export function changeVault<T extends Change>(
  place: VaultPlace,
  plan: (vault: Vault) => T,
): Promise<T & { vault: Vault }> {
  return withProjectLock(place.root, () => {
    const vault = new Vault(place)
    const change = plan(vault)
    writeFiles(place.root, change.writes)
    return { ...change, vault }
  })
}

/** Needs only the public key. */
export function planSet(vault: Vault, values: ReadonlyMap<string, Buffer>): Change {
  if (values.size === 0) return { writes: [] }
  const { publicKey, writes } = sealingKey(vault)
  const secrets = Array.from(values, ([name, value]) => {
    if (value.length <= MAX_SECRET_BYTES) return secretWrite(vault, name, value, publicKey)
    throw new ParamsError('LIMIT', `The value of ${name} is larger than the limit of 2 MB. Keep only a key to it here.`)
  })
  const list = listWrites(vault, new Set([...vault.names(), ...values.keys()]))
  return {
    writes: [...writes, ...secrets, ...list],
    madeKeys: writes.length > 0,
    displaced: [...values.keys()].filter((name) => vault.has(name)),
  }
}

/** No writes if there is no such secret. */
export function planRemoval(vault: Vault, name: string): Change {
  const file = secretFile(vault, name)
  const list = listWrites(vault, new Set(vault.names().filter((other) => other !== name)))
  return { writes: exists(vault.place.root, file) ? [...list, { name: file, content: null }] : list, displaced: [name] }
}
