// A grant is a vault's private key, sealed to one member. Each is a file of its own, so that branches merge.

import { isJsonObject } from '../../formats/json/data'
import type { ProcessEnv } from '../../project/block'
import { path } from '../../system/node'
import { listFolder } from '../../system/read'
import { readBytes } from '../../system/read-bytes'
import { readPublicKey } from '../keys'
import type { Layout, Sealed } from '../layouts/layout'
import { sealedIn } from '../layouts/own'
import { importKeyPair, KEY_BYTES, type KeyPair, unseal } from '../sealed-box'
import { keyIdOf, storedBytes, storedFields } from '../stored'
import { readIdentity } from './identity'

/** As its file's name tells. */
export interface GrantFile {
  file: string
  name: string
  /** Of the member's key. */
  keyId: string
}

export interface Grant extends GrantFile {
  /** The member's. */
  publicKey: Buffer
  /** One, but for the time of a rotation. */
  keys: GrantedKey[]
}

export interface GrantedKey extends Required<Pick<Sealed, 'keyId' | 'box'>> {
  /** Only somebody with that key of the vault can have made it. */
  proof: Buffer
}

const folderOfGrants = ({ folder }: Layout): string => path.posix.join(folder, 'grants')

export const grantFileOf = (layout: Layout, name: string, publicKey: Buffer): string =>
  `${folderOfGrants(layout)}/${name}.${keyIdOf(publicKey)}.json`

export function grantFilesOf(root: string, layout: Layout): GrantFile[] {
  return listFolder(root, folderOfGrants(layout)).flatMap((file) => {
    const [, name, keyId] = /^(.+)\.([\da-f]{16})\.json$/.exec(file) ?? []
    return name && keyId ? { file: `${folderOfGrants(layout)}/${file}`, name, keyId } : []
  })
}

/** Undefined if it is damaged. */
export function readGrant(root: string, named: GrantFile): Grant | undefined {
  const fields = storedFields(readBytes(root, named.file), named.file)
  const publicKey = storedBytes(fields.publicKey)
  const keys = (Array.isArray(fields.keys) ? fields.keys : []).filter(isJsonObject).flatMap((item) => {
    const [{ keyId, box } = {}, proof] = [sealedIn(item), storedBytes(item.proof)]
    return keyId && box && proof ? { keyId, box, proof } : []
  })
  return publicKey?.length === KEY_BYTES && keys.length > 0 ? { ...named, publicKey, keys } : undefined
}

/** The vault's keys that this machine's member is granted, the current one first. None unless that is among them. */
export function grantedKeys(root: string, layout: Layout, processEnv: ProcessEnv): KeyPair[] {
  const files = grantFilesOf(root, layout)
  const [identity, publicKey] = files.length > 0 ? [readIdentity(processEnv), readPublicKey(root, layout)] : []
  if (!identity || !publicKey) return []
  const pairs = files
    .filter(({ keyId }) => keyId === keyIdOf(identity.publicKey))
    .flatMap((file) => readGrant(root, file)?.keys ?? [])
    .flatMap(({ box }) => importKeyPair(unseal(box, identity)) ?? [])
  const current = pairs.find((pair) => pair.publicKey.equals(publicKey))
  return current ? [current, ...pairs.filter((pair) => pair !== current)] : []
}

/** It covers the name too, so that a copy of a grant under another name does not outlive a `revoke`. */
export function proofFor(vaultKey: KeyPair, { name, publicKey }: Pick<Grant, 'name' | 'publicKey'>): Buffer {
  const { createHmac } = process.getBuiltinModule('node:crypto')
  return createHmac('sha256', vaultKey.bytes).update(`parameter-handler grant\0${name}\0`).update(publicKey).digest()
}
