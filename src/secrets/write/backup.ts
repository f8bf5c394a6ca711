// A backup is one sealed box that holds every name and value, for a key pair whose private half is kept offline.

import { isJsonObject } from '../../formats/json/data'
import { ParamsError, throwIfAny } from '../../system/errors'
import { path } from '../../system/node'
import { exists } from '../../system/read'
import type { FileWrite } from '../../system/write'
import { openEach } from '../every-secret'
import type { KeyKind } from '../layouts/layout'
import { parseOwnKey, parseSealed } from '../layouts/own'
import { inNaturalOrder, isValidName } from '../names'
import { generateKeyPair, importKeyPair, KEY_BYTES, unseal } from '../sealed-box'
import { damaged, fromBase64, keyIdOf, storedFields, storedText } from '../stored'
import type { Vault } from '../vault'
import { keyWrite, sealedFields, sealTo } from './files'
import { ignoreKeys } from './guard'

export interface GivenFile {
  file: string
  bytes: Buffer
}

export interface Backup {
  environment: string
  values: Map<string, Buffer>
}

export function backupKeyFiles(folder: string): Record<KeyKind, string> {
  return {
    publicKey: path.posix.join(folder, 'backup-public-key.json'),
    privateKey: path.posix.join(folder, 'backup-private-key.json'),
  }
}

export function planBackupKeys(root: string, folder: string): FileWrite[] {
  const layout = { kind: 'own', keyFiles: backupKeyFiles(folder) } as const
  for (const file of Object.values(layout.keyFiles)) refuseExisting(root, file)
  const pair = generateKeyPair()
  return [
    ...ignoreKeys(root, folder, [layout.keyFiles.privateKey]),
    keyWrite(layout, 'privateKey', pair.bytes),
    keyWrite(layout, 'publicKey', pair.publicKey),
  ]
}

export function refuseExisting(root: string, file: string): void {
  if (exists(root, file))
    throw new ParamsError('FILE_EXISTS', 'it exists already. Move it away, or choose another place.', { file })
}

/** Refuses unless every secret opens: a backup with gaps would be trusted. */
export function backupText(vault: Vault, key: GivenFile, date: Date): string {
  const publicKey = parseOwnKey(key.bytes, key.file, 'publicKey')
  if (publicKey?.length !== KEY_BYTES) throw notAKey(key, 'public')
  const { values, errors } = openEach(inNaturalOrder(vault.names()), (name) => vault.bytes(name).toString('base64'))
  throwIfAny(errors)
  const { environment } = vault.place
  const box = sealTo(Buffer.from(storedText({ environment, secrets: Object.fromEntries(values) })), publicKey, key.file)
  // The label outside the box is for people; only what is inside is believed.
  return storedText({ environment, date: date.toISOString(), ...sealedFields(box, publicKey) })
}

export function openBackup({ file, bytes }: GivenFile, key: GivenFile): Backup {
  const pair = importKeyPair(parseOwnKey(key.bytes, key.file, 'privateKey') ?? Buffer.alloc(0))
  if (!pair) throw notAKey(key, 'private')
  const sealed = parseSealed(bytes, file)
  if (sealed && sealed.keyId !== keyIdOf(pair.publicKey)) {
    const explanation = `it is the wrong key for ${file}. Give the private half of the pair that the backup was made for.`
    throw new ParamsError('WRONG_DECRYPTION_KEY', explanation, { file: key.file })
  }
  const content = sealed && unseal(sealed.box, pair)
  const { environment, secrets } = content ? storedFields(content, file) : {}
  const broken = damaged(file, 'the backup', 'Use another copy.')
  if (typeof environment !== 'string' || !isJsonObject(secrets)) throw broken
  const values = Object.entries(secrets).map(([name, text]) => {
    const value = fromBase64(text)
    if (!value || !isValidName(name)) throw broken
    return [name, value] as const
  })
  return { environment, values: new Map(values) }
}

function notAKey({ file }: GivenFile, half: 'public' | 'private'): ParamsError {
  const explanation = `this is not a ${half} key. Give the backup-${half}-key.json that "params secrets generate-backup-keys" made.`
  return new ParamsError('NOT_A_KEY', explanation, { file })
}
