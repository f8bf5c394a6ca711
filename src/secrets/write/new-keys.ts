import { ParamsError } from '../../system/errors'
import type { FileWrite } from '../../system/write'
import { type Keyring, readPrivateKey } from '../keys'
import { generateKeyPair, type KeyPair } from '../sealed-box'
import type { Vault } from '../vault'
import { confined, keyringWrite, keyWrite } from './files'
import { ownGrant } from './grants'
import { ignoreKeys, privateFilesOf } from './guard'

/** The key to seal to, and the writes that make it on first use. The private key goes first, since the public one follows from it. */
export function sealingKey(vault: Vault): { publicKey: Buffer; writes: FileWrite[] } {
  const { layout, place } = vault
  const publicKey = vault.publicKey()
  if (publicKey) return { publicKey, writes: [] }
  const existing = readPrivateKey(place.root, layout)
  if (!existing && vault.names().length > 0) {
    const explanation = 'the vault has secrets, but its public key is missing. Restore the file from git.'
    throw new ParamsError('NO_ENCRYPTION_KEY', explanation, { file: layout.keyFiles.publicKey })
  }
  const pair = existing ?? generateKeyPair()
  for (const file of existing ? [] : Object.values(layout.keyFiles)) confined(vault, file)
  const writes = [
    ...ignoreKeys(place.root, layout.folder, privateFilesOf(layout)),
    keyringWrite(layout, withSpare(vault.keyring(), pair)),
    ...(existing ? [] : [keyWrite(layout, 'privateKey', pair.bytes)]),
    ...ownGrant(vault, pair),
    keyWrite(layout, 'publicKey', pair.publicKey),
  ]
  return { publicKey: pair.publicKey, writes }
}

export function planFirstKeys(vault: Vault): { writes: FileWrite[]; madeKeys: true } {
  const { writes } = sealingKey(vault)
  if (writes.length > 0) return { writes, madeKeys: true }
  const explanation = `the ${vault.place.environment} vault has keys already. To replace them, add --rotate.`
  throw new ParamsError('KEYS_EXIST', explanation, { file: vault.layout.folder })
}

/** Whoever made keys at the same time as a teammate will be told to take theirs, and still has to open their own secrets. */
export function withSpare(keyring: Keyring, pair: KeyPair): Keyring {
  return { ...keyring, spares: [...keyring.spares.filter(({ bytes }) => !bytes.equals(pair.bytes)), pair] }
}

/** For a private key that is not the vault's, and so is about to be overwritten. */
export function planSpareKey(vault: Vault): FileWrite[] {
  const { layout, place } = vault
  const own = readPrivateKey(place.root, layout)
  if (!own || vault.publicKey()?.equals(own.publicKey)) return []
  const keyring = vault.keyring()
  if ([...keyring.pairs, ...keyring.spares].some(({ bytes }) => bytes.equals(own.bytes))) return []
  return [
    ...ignoreKeys(place.root, layout.folder, privateFilesOf(layout)),
    keyringWrite(layout, withSpare(keyring, own)),
  ]
}
