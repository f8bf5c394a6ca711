// `move-in` keeps a sealed copy of each value under .params/moved/, since git can take a vault away: by `git clean`
// before it is committed, or with a branch from before it.

import { readKeyring } from './keys'
import { unseal } from './sealed-box'
import { Vault, type VaultPlace } from './vault'

/** It has no keys of its own. */
export function movedCopies(place: VaultPlace): Vault {
  return new Vault({ ...place, secretsDir: '.params/moved' })
}

/** Undefined if no key on this machine opens it. */
export function openMovedCopy(vault: Vault, name: string): Buffer | undefined {
  const [{ box }] = movedCopies(vault.place).sealed(name)
  const { pairs, spares } = readKeyring(vault.place.root, vault.layout)
  return [vault.privateKey() ?? [], pairs, spares]
    .flat()
    .map((pair) => unseal(box, pair))
    .find((value) => value !== undefined)
}
