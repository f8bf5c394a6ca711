import { ifPossible, ParamsError, throwIfAny } from '../../system/errors'
import type { FileWrite } from '../../system/write'
import { openEach } from '../every-secret'
import { unopenedSecrets } from '../faults'
import { readPrivateKey } from '../keys'
import type { Generations } from '../layouts/layout'
import { type GrantFile, grantFilesOf } from '../members/grants'
import { type CheckedGrant, checkGrants } from '../members/members'
import { generateKeyPair, type KeyPair, unseal, unsealWithAny } from '../sealed-box'
import type { Generation, Vault } from '../vault'
import { planGenerations, type VaultChange } from './change'
import { confined, keyringWrite, keyWrite, sealedAll, secretWrite } from './files'
import { grantWrite, requireCurrentKey } from './grants'
import { ignoreKeys, privateFilesOf } from './guard'
import { withSpare } from './new-keys'

export interface Rotation extends VaultChange {
  /** The members who keep their access. */
  renewed: string[]
  /** Grants that cannot be trusted, and so do not get the new key. */
  passedOver: CheckedGrant[]
}

/**
 * The keyring takes the old and the new key before anything else changes, and is marked as rotating until the last
 * write. The members' grants hold both keys for that time too. So a run that stops anywhere leaves every secret with a key
 * that opens it, and the next run starts from there. The grants of `leavers` go last, so that such a run still finds them.
 */
export function planRotation(vault: Vault, leavers: readonly GrantFile[] = []): Rotation {
  const { layout, place, keyVariable } = vault
  if (keyVariable) {
    const explanation = `${keyVariable} gives the private key, and would go on giving the old one. Unset it, put the key in ${layout.keyFiles.privateKey}, and run again.`
    throw new ParamsError('KEY_IN_ENVIRONMENT', explanation)
  }
  const { values, errors } = openEach(vault.names(), (name) => vault.generations(name))
  throwIfAny(errors)
  const next = generateKeyPair()
  const old = withSpare(vault.keyring(), next)
  const inFile = ifPossible(() => readPrivateKey(place.root, layout))
  const earlier = [...old.pairs, ...(inFile ? [inFile] : []), ...vault.grantedKeys()]
  const hasGrants = grantFilesOf(place.root, layout).length > 0
  const staying = (hasGrants ? checkGrants(place, layout, keysInUse(vault, earlier)) : []).filter(
    ({ file }) => !leavers.some((leaver) => leaver.file === file),
  )
  const renewed = staying.flatMap(({ grant, fault }) => (grant && !fault ? grant : []))
  const keyring = (rotating: boolean): FileWrite =>
    keyringWrite(layout, { ...old, rotating, pairs: rotating ? [...earlier, next] : earlier })
  const writes = [
    ...ignoreKeys(place.root, layout.folder, privateFilesOf(layout)),
    keyring(true),
    ...renewed.map((grant) => grantWrite(vault, grant, next, grant.keys)),
    keyWrite(layout, 'privateKey', next.bytes),
    keyWrite(layout, 'publicKey', next.publicKey),
    ...Array.from(values, ([name, generations]) =>
      secretWrite(vault, name, sealedAll(vault, generations, next.publicKey)),
    ),
    ...renewed.map((grant) => grantWrite(vault, grant, next)),
    keyring(false),
    ...leavers.map(({ file }) => ({ name: confined(vault, file), content: null })),
  ]
  return { writes, renewed: renewed.map(({ name }) => name), passedOver: staying.filter(({ fault }) => fault) }
}

/** Anybody who can commit can put in a public key of their own, so the key that the secrets are sealed to counts too. */
function keysInUse(vault: Vault, earlier: readonly KeyPair[]): KeyPair[] {
  const current = requireCurrentKey(vault)
  const others = vault
    .names()
    .flatMap((name) => vault.sealed(name))
    .filter(({ box }) => !unseal(box, current))
  return [current, ...earlier.filter((key) => others.some(({ box }) => unseal(box, key)))]
}

/** Seals to the current key those secrets that are sealed to an earlier one which this machine still has. */
export function planReseal(vault: Vault): VaultChange & { names: string[]; errors: ParamsError[] } {
  const { pairs, spares } = vault.keyring()
  const held = [vault.privateKey(), ...pairs, ...spares]
  const values = new Map<string, Generations<Generation>>()
  const errors: ParamsError[] = []
  for (const [name, error] of unopenedSecrets(vault)) {
    const opened = (error.code === 'STALE_SECRET' ? vault.sealed(name) : []).map(({ box, label }) => ({
      value: unsealWithAny(box, held),
      label,
    }))
    if (opened.length > 0 && opened.every(({ value }) => value)) values.set(name, opened as Generations<Generation>)
    else if (error.code === 'STALE_SECRET' || error.code === 'DAMAGED') errors.push(error)
  }
  return { ...planGenerations(vault, values), displaced: [], names: [...values.keys()], errors }
}
