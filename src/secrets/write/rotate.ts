import { ParamsError, throwIfAny } from '../../system/errors'
import type { FileWrite } from '../../system/write'
import { openEach, unopenedSecrets } from '../every-secret'
import { keyringFile, readKeyring } from '../keys'
import { generateKeyPair, unseal } from '../sealed-box'
import { storedText } from '../stored'
import type { Vault } from '../vault'
import { type Change, planSet } from './change'
import { keyWrite, OWNER_ONLY, secretWrite } from './files'
import { ignoreKeys, privateFilesOf } from './new-keys'

/**
 * The keyring takes the old and the new key before anything else changes, and is marked as rotating until the last
 * write. So a run that stops anywhere leaves every secret with a key that opens it, and the next run starts from there.
 */
export function planRotation(vault: Vault): Change {
  const { layout, place, keyVariable } = vault
  if (keyVariable) {
    const explanation = `${keyVariable} gives the private key, and would go on giving the old one. Unset it, put the key in ${layout.keyFiles.privateKey}, and run again.`
    throw new ParamsError('KEY_IN_ENVIRONMENT', explanation)
  }
  const { values, errors } = openEach(vault.names(), (name) => vault.bytes(name))
  throwIfAny(errors)
  const next = generateKeyPair()
  const pairs = [...readKeyring(place.root, layout).pairs, vault.privateKey()]
  const earlier = [...new Set(pairs.flatMap((pair) => pair?.bytes.toString('base64') ?? []))]
  const keyring = (rotating: boolean): FileWrite => ({
    name: keyringFile(layout),
    content: storedText({ rotating, privateKeys: rotating ? [...earlier, next.bytes.toString('base64')] : earlier }),
    mode: OWNER_ONLY,
  })
  const writes = [
    ...ignoreKeys(place.root, layout.folder, privateFilesOf(vault)),
    keyring(true),
    keyWrite(layout, 'privateKey', next.bytes),
    keyWrite(layout, 'publicKey', next.publicKey),
    ...Array.from(values, ([name, value]) => secretWrite(vault, name, value, next.publicKey)),
    keyring(false),
  ]
  return { writes, madeKeys: true }
}

/** Seals to the current key those secrets that are sealed to an earlier one which this machine still has. */
export function planReseal(vault: Vault): Change & { names: string[]; errors: ParamsError[] } {
  const held = [vault.privateKey() ?? [], readKeyring(vault.place.root, vault.layout).pairs].flat()
  const values = new Map<string, Buffer>()
  const errors: ParamsError[] = []
  for (const [name, error] of unopenedSecrets(vault)) {
    const opened = error.code === 'STALE_SECRET' ? held.map((pair) => unseal(vault.sealed(name).box, pair)) : []
    const value = opened.find((candidate) => candidate !== undefined)
    if (value) values.set(name, value)
    else if (error.code === 'STALE_SECRET' || error.code === 'DAMAGED') errors.push(error)
  }
  return { ...planSet(vault, values), names: [...values.keys()], errors }
}
