// Which sealed value each local override was taken from, so that a stale one does not replace a newer secret.
import { changeMemory } from '../../../builder/apply'
import { readMemory } from '../../../project/memory'
import type { Vault } from '../../../secrets/vault'
import { checksum } from '../../../system/checksum'
import { readBytes, statOf } from '../../../system/read'

const markOf = ({ place, layout }: Vault, name: string): string =>
  checksum(readBytes(place.root, layout.fileOf(name))?.toString('latin1').replace(/\s/g, '') ?? '')

export function rememberCopies(vault: Vault, names: readonly string[]): void {
  if (names.length === 0) return
  const marks = Object.fromEntries(names.map((name) => [vault.layout.fileOf(name), markOf(vault, name)]))
  changeMemory(vault.place.root, '.', (memory) => ({ ...memory, copies: { ...memory.copies, ...marks } }))
}

/** Whether the secret has changed since its override was written to `file`. Without a record, only the files' times hint at it. */
export function hasChangedSince(vault: Vault, name: string, file: string): 'yes' | 'maybe' | 'no' {
  const { root } = vault.place
  const sealed = vault.layout.fileOf(name)
  const known = readMemory(root, '.').copies[sealed]
  if (known !== undefined) return known === markOf(vault, name) ? 'no' : 'yes'
  return (statOf(root, sealed)?.mtimeMs ?? 0) > (statOf(root, file)?.mtimeMs ?? 0) ? 'maybe' : 'no'
}
