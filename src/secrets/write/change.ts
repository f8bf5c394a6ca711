import { catching, ParamsError } from '../../system/errors'
import { gitLine } from '../../system/git'
import { withProjectLock } from '../../system/lock'
import { exists, statOf } from '../../system/read'
import { type FileWrite, writeFiles } from '../../system/write'
import { noSuchSecret } from '../errors'
import type { Generations, Label, Sealed, VaultPlace } from '../layouts/layout'
import { type Generation, Vault } from '../vault'
import { listWrites, sealedAll, secretFile, secretWrite } from './files'
import { sealingKey } from './new-keys'

/** Symfony's layout takes up to four bytes for one, and no file above 16 MB is read. */
export const MAX_SECRET_BYTES = 2 * 1024 * 1024

export interface VaultChange {
  /** In an order in which the vault is whole after each. */
  writes: FileWrite[]
  madeKeys?: boolean
  /** The secrets that lose their value. */
  displaced?: string[]
}

/** Plans on the vault as it is under the lock, and writes all of the plan or none. Gives the vault as it was before. */
export function changeVault<T extends VaultChange>(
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

/** Needs only the public key. A value takes the place of the newest generation, or with `keepsPrevious` goes before it. */
export function planSet(vault: Vault, values: ReadonlyMap<string, Buffer>, keepsPrevious = false): VaultChange {
  const change = planWrites(vault, values, (name, value, publicKey) => {
    if (value.length > MAX_SECRET_BYTES)
      throw new ParamsError(
        'LIMIT',
        `The value of ${name} is larger than the limit of 2 MB. Store it encrypted elsewhere, and keep its password here.`,
      )
    const { kept, label } = keptGenerations(vault, name, keepsPrevious)
    return [sealedAll(vault, [{ value, label }], publicKey)[0], ...kept]
  })
  return keepsPrevious ? { ...change, displaced: [] } : change
}

/** Each secret gets just these generations. */
export function planGenerations(vault: Vault, secrets: ReadonlyMap<string, Generations<Generation>>): VaultChange {
  return planWrites(vault, secrets, (_, generations, publicKey) => sealedAll(vault, generations, publicKey))
}

function planWrites<T>(
  vault: Vault,
  values: ReadonlyMap<string, T>,
  seal: (name: string, value: T, publicKey: Buffer) => Generations<Sealed>,
): VaultChange {
  if (values.size === 0) return { writes: [] }
  const { publicKey, writes } = sealingKey(vault)
  const secrets = Array.from(values, ([name, value]) => secretWrite(vault, name, seal(name, value, publicKey)))
  const list = listWrites(vault, new Set([...vault.names(), ...values.keys()]))
  return {
    writes: [...writes, ...secrets, ...list],
    madeKeys: writes.length > 0,
    displaced: [...values.keys()].filter((name) => vault.has(name)),
  }
}

/** No writes if there is no such secret. */
export function planRemoval(vault: Vault, name: string): VaultChange {
  const file = secretFile(vault, name)
  const list = listWrites(vault, new Set(vault.names().filter((other) => other !== name)))
  return { writes: exists(vault.place.root, file) ? [...list, { name: file, content: null }] : list, displaced: [name] }
}

export function planGenerationRemoval(vault: Vault, name: string, id: number): VaultChange {
  if (!vault.has(name)) throw noSuchSecret(vault, name)
  const all = vault.sealed(name)
  const [first, ...rest] = all.filter(({ label }) => label?.id !== id)
  if (first && rest.length + 1 === all.length) return { writes: [] }
  return first ? { writes: [secretWrite(vault, name, [first, ...rest])], displaced: [name] } : planRemoval(vault, name)
}

/** Needs no key. The old file goes last, so a run that is cut short leaves both. */
export function planRename(vault: Vault, name: string, newName: string): VaultChange {
  if (!vault.has(name)) throw noSuchSecret(vault, name)
  const explanation = `The ${vault.place.environment} vault has a secret ${newName} already. Remove it first, or choose another name.`
  if (vault.has(newName)) throw new ParamsError('SECRET_EXISTS', explanation)
  const names = new Set(vault.names().map((each) => (each === name ? newName : each)))
  const copy = secretWrite(vault, newName, vault.sealed(name))
  return { writes: [copy, ...listWrites(vault, names), { name: secretFile(vault, name), content: null }] }
}

/** The generations that stay when a secret gets a new value, and that value's label, if it needs one. */
function keptGenerations(vault: Vault, name: string, keepsPrevious: boolean): { kept: Sealed[]; label?: Label } {
  const read = (): Sealed[] => (vault.has(name) ? vault.sealed(name) : [])
  const old = catching(read, (error): Sealed[] => {
    // Setting a secret again is how a damaged one is mended.
    if (error.code === 'DAMAGED' && !keepsPrevious) return []
    throw error
  })
  if (!keepsPrevious && !old[0]?.label) return { kept: [] }
  const labelled = old.map((each) => ({ ...each, label: each.label ?? { id: 1, date: lastChangeOf(vault, name) } }))
  const id = Math.max(0, ...labelled.map(({ label }) => label.id)) + 1
  return { kept: labelled.slice(keepsPrevious ? 0 : 1), label: { id, date: new Date().toISOString() } }
}

/** A file of version 1 has no date, and a checkout gives it a new time. */
function lastChangeOf({ place: { root }, layout }: Vault, name: string): string {
  const file = layout.fileOf(name)
  const isChanged = gitLine(root, ['status', '--porcelain', '--', file])
  const committed = isChanged
    ? undefined
    : gitLine(root, ['log', '-1', '--no-show-signature', '--format=%cI', '--', file])
  return new Date(committed || (statOf(root, file)?.mtimeMs ?? Date.now())).toISOString()
}
