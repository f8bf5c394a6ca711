import { ParamsError } from '../../system/errors'
import type { FileWrite } from '../../system/write'
import { type Keyring, readKeyring, readPrivateKey, readPublicKey } from '../keys'
import { generateKeyPair, type KeyPair } from '../sealed-box'
import type { Vault } from '../vault'
import { confined, keyringWrite, keyWrite } from './files'
import { ownGrant } from './grants'
import { ignoreKeys, privateFilesOf } from './guard'

export interface SealingKey {
  publicKey: Buffer
  /** None if the vault has its public key already. */
  writes: FileWrite[]
}

/** The key to seal to, made on first use. The private key is written first, since the public one follows from it. */
export function sealingKey(vault: Vault): SealingKey {
  const { layout, place } = vault
  const publicKey = readPublicKey(place.root, layout)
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
    keyringWrite(layout, withSpare(readKeyring(place.root, layout), pair)),
    ...(existing ? [] : [keyWrite(layout, 'privateKey', pair.bytes)]),
    ...ownGrant(vault, pair),
    keyWrite(layout, 'publicKey', pair.publicKey),
  ]
  return { publicKey: pair.publicKey, writes }
}

/** Whoever made keys at the same time as a teammate will be told to take theirs, and still has to open their own secrets. */
export function withSpare(keyring: Keyring, pair: KeyPair): Keyring {
  return { ...keyring, spares: [...keyring.spares.filter(({ bytes }) => !bytes.equals(pair.bytes)), pair] }
}

/** For a private key that is not the vault's, and so is about to be overwritten. */
export function spareWrites({ layout, place: { root } }: Vault): FileWrite[] {
  const [own, publicKey, keyring] = [
    readPrivateKey(root, layout),
    readPublicKey(root, layout),
    readKeyring(root, layout),
  ]
  if (
    !own ||
    publicKey?.equals(own.publicKey) ||
    [...keyring.pairs, ...keyring.spares].some(({ bytes }) => bytes.equals(own.bytes))
  )
    return []
  return [...ignoreKeys(root, layout.folder, privateFilesOf(layout)), keyringWrite(layout, withSpare(keyring, own))]
}
