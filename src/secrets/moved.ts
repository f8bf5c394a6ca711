// `move-in` keeps a sealed copy of each value under .params/moved/, since git can take a vault away: by `git clean`
// before it is committed, or with a branch from before it.

import { ifPossible } from '../system/errors'
import type { VaultPlace } from './layouts/layout'
import { readIdentity } from './members/identity'
import { type KeyPair, unsealWithAny } from './sealed-box'
import { Vault } from './vault'

/** It has no keys of its own. */
export function movedCopies(place: VaultPlace): Vault {
  return new Vault({ ...place, secretsDir: '.params/moved' })
}

/** The personal key where there is one, since a member does not keep the vault's key once it has been rotated. */
export function keyForMovedCopies(vault: Vault): Buffer | undefined {
  return personalKey(vault)?.publicKey ?? vault.publicKey()
}

/** Undefined if there is no copy, or no key on this machine opens it. */
export function openMovedCopy(vault: Vault, name: string): Buffer | undefined {
  const copies = movedCopies(vault.place)
  if (!copies.has(name)) return undefined
  const [{ box }] = copies.sealed(name)
  const { pairs, spares } = vault.keyring()
  return unsealWithAny(box, [personalKey(vault), vault.privateKey(), ...pairs, ...spares])
}

function personalKey({ place }: Vault): KeyPair | undefined {
  return ifPossible(() => readIdentity(place.processEnv))
}
