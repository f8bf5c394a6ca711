// A backup is one sealed box that holds every name and value, for a key pair whose private half is kept offline.

import { isJsonObject } from '../../formats/json/data'
import { ifPossible, ParamsError, throwIfAny } from '../../system/errors'
import { path } from '../../system/node'
import { exists } from '../../system/read'
import type { FileWrite } from '../../system/write'
import { openEach } from '../every-secret'
import type { Generations, KeyKind } from '../layouts/layout'
import { generationsIn, parseOwnKey, sealedIn } from '../layouts/own'
import { inNaturalOrder, isValidName } from '../names'
import { generateKeyPair, importKeyPair, KEY_BYTES, unseal } from '../sealed-box'
import { damaged, keyIdOf, storedBytes, storedFields, storedText, WITH_GENERATIONS } from '../stored'
import type { Generation, Vault } from '../vault'
import { planGenerations, type VaultChange } from './change'
import { keyWrite, sealTo } from './files'
import { ignoreKeys } from './guard'

export interface GivenFile {
  file: string
  bytes: Buffer
}

interface Backup {
  environment: string
  values: Map<string, Generations<Generation>>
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
  const { values, errors } = openEach(inNaturalOrder(vault.names()), (name) => {
    const generations = vault
      .generations(name)
      .map(({ label, value }) => ({ ...label, value: value.toString('base64') }))
    return generations[0]?.id === undefined ? generations[0]?.value : generations
  })
  throwIfAny(errors)
  const { environment } = vault.place
  const version = [...values.values()].some(Array.isArray) ? WITH_GENERATIONS : 1
  const content = storedText({ environment, secrets: Object.fromEntries(values) }, version)
  const box = sealTo(Buffer.from(content), publicKey, key.file).toString('base64')
  // The label outside the box is for people; only what is inside is believed.
  return storedText({ environment, date: date.toISOString(), keyId: keyIdOf(publicKey), box }, version)
}

export function openBackup({ file, bytes }: GivenFile, key: GivenFile): Backup {
  const pair = importKeyPair(parseOwnKey(key.bytes, key.file, 'privateKey'))
  if (!pair) throw notAKey(key, 'private')
  const sealed = sealedIn(storedFields(bytes, file, WITH_GENERATIONS))
  if (sealed && sealed.keyId !== keyIdOf(pair.publicKey)) {
    const explanation = `it is the wrong key for ${file}. Give the private half of the pair that the backup was made for.`
    throw new ParamsError('WRONG_DECRYPTION_KEY', explanation, { file: key.file })
  }
  const content = sealed && unseal(sealed.box, pair)
  const { environment, secrets } = storedFields(content, file, WITH_GENERATIONS)
  const broken = damaged(file, 'the backup', 'Use another copy.')
  if (typeof environment !== 'string' || !isJsonObject(secrets)) throw broken
  const valueIn = (text: unknown): Generation | undefined => {
    const value = storedBytes(text)
    return value && { value }
  }
  const values = Object.entries(secrets).map(([name, stored]): [string, Generations<Generation>] => {
    const [first, ...rest] = generationsIn(stored, ({ value }) => valueIn(value)) ?? [valueIn(stored)]
    if (!first || !isValidName(name)) throw broken
    return [name, [first, ...(rest as Generation[])]]
  })
  return { environment, values: new Map(values) }
}

/** A secret that the vault has with another value is kept, unless `replaces` is set. */
export function planImport(
  vault: Vault,
  { values }: Backup,
  replaces: boolean,
): VaultChange & { count: number; kept: string[] } {
  const differing = [...values].filter(([name, generations]) => !holdsGenerations(vault, name, generations))
  const taken = new Map(differing.filter(([name]) => replaces || !vault.has(name)))
  const kept = differing.map(([name]) => name).filter((name) => !taken.has(name))
  return { ...planGenerations(vault, taken), count: taken.size, kept }
}

function holdsGenerations(vault: Vault, name: string, wanted: readonly Generation[]): boolean {
  const own = (vault.has(name) && ifPossible(() => vault.generations(name))) || []
  return own.length === wanted.length && wanted.every(({ value }, index) => own[index]?.value.equals(value))
}

function notAKey({ file }: GivenFile, half: 'public' | 'private'): ParamsError {
  const explanation = `this is not a ${half} key. Give the backup-${half}-key.json that "params secrets generate-backup-keys" made.`
  return new ParamsError('NOT_A_KEY', explanation, { file })
}
