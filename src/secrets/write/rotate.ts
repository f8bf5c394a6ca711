import { ParamsError, throwIfAny } from '../../system/errors'
import type { FileWrite } from '../../system/write'
import { openEach, unopenedSecrets } from '../every-secret'
import { readKeyring } from '../keys'
import type { Generations } from '../layouts/layout'
import { generateKeyPair, unseal } from '../sealed-box'
import type { Generation, Vault } from '../vault'
import { planWhole, type VaultChange } from './change'
import { keyringWrite, keyWrite, sealedAll, secretWrite } from './files'
import { ignoreKeys, privateFilesOf } from './guard'
import { withSpare } from './new-keys'

/**
 * The keyring takes the old and the new key before anything else changes, and is marked as rotating until the last
 * write. So a run that stops anywhere leaves every secret with a key that opens it, and the next run starts from there.
 */
export function planRotation(vault: Vault): VaultChange {
  const { layout, place, keyVariable } = vault
  if (keyVariable) {
    const explanation = `${keyVariable} gives the private key, and would go on giving the old one. Unset it, put the key in ${layout.keyFiles.privateKey}, and run again.`
    throw new ParamsError('KEY_IN_ENVIRONMENT', explanation)
  }
  const { values, errors } = openEach(vault.names(), (name) => vault.generations(name))
  throwIfAny(errors)
  const next = generateKeyPair()
  const old = withSpare(readKeyring(place.root, layout), next)
  const earlier = [...old.pairs, vault.privateKey() ?? []].flat()
  const keyring = (rotating: boolean): FileWrite =>
    keyringWrite(layout, { ...old, rotating, pairs: rotating ? [...earlier, next] : earlier })
  const writes = [
    ...ignoreKeys(place.root, layout.folder, privateFilesOf(layout)),
    keyring(true),
    keyWrite(layout, 'privateKey', next.bytes),
    keyWrite(layout, 'publicKey', next.publicKey),
    ...Array.from(values, ([name, generations]) =>
      secretWrite(vault, name, sealedAll(vault, generations, next.publicKey)),
    ),
    keyring(false),
  ]
  return { writes, madeKeys: true }
}

/** Seals to the current key those secrets that are sealed to an earlier one which this machine still has. */
export function planReseal(vault: Vault): VaultChange & { names: string[]; errors: ParamsError[] } {
  const { pairs, spares } = readKeyring(vault.place.root, vault.layout)
  const held = [vault.privateKey() ?? [], pairs, spares].flat()
  const values = new Map<string, Generations<Generation>>()
  const errors: ParamsError[] = []
  for (const [name, error] of unopenedSecrets(vault)) {
    const opened = (error.code === 'STALE_SECRET' ? vault.sealed(name) : []).map(({ box, label }) => ({
      value: held.map((pair) => unseal(box, pair)).find((candidate) => candidate !== undefined),
      label,
    }))
    if (opened.length > 0 && opened.every(({ value }) => value)) values.set(name, opened as Generations<Generation>)
    else if (error.code === 'STALE_SECRET' || error.code === 'DAMAGED') errors.push(error)
  }
  return { ...planWhole(vault, values), displaced: [], names: [...values.keys()], errors }
}
