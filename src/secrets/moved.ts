// `move-in` keeps a sealed copy of each value under .params/moved/, since git can take a vault away: by `git clean`
// before it is committed, or with a branch from before it.

import { attempt, ParamsError } from '../system/errors'
import { readKeyring, readPublicKey } from './keys'
import { readIdentity } from './members/identity'
import type { KeyPair } from './sealed-box'
import { unseal } from './sealed-box'
import { Vault, type VaultPlace } from './vault'

/** It has no keys of its own. */
export function movedCopies(place: VaultPlace): Vault {
  return new Vault({ ...place, secretsDir: '.params/moved' })
}

/** The personal key where there is one, since a member does not keep the vault's key once it has been rotated. */
export function keyForMovedCopies({ place, layout }: Vault): Buffer | undefined {
  return personalKey(place)?.publicKey ?? readPublicKey(place.root, layout)
}

function personalKey(place: VaultPlace): KeyPair | undefined {
  const key = attempt(() => readIdentity(place.processEnv))
  return key instanceof ParamsError ? undefined : key
}

/** Undefined if no key on this machine opens it. */
export function openMovedCopy(vault: Vault, name: string): Buffer | undefined {
  const [{ box }] = movedCopies(vault.place).sealed(name)
  const { pairs, spares } = readKeyring(vault.place.root, vault.layout)
  return [personalKey(vault.place) ?? [], vault.privateKey() ?? [], pairs, spares]
    .flat()
    .map((pair) => unseal(box, pair))
    .find((value) => value !== undefined)
}
