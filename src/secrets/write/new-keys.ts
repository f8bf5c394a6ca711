import path from 'node:path'
import { ignoreInGit } from '../../project/gitignore'
import { ParamsError } from '../../system/errors'
import type { FileWrite } from '../../system/write'
import { keyringFile, readPrivateKey, readPublicKey } from '../keys'
import { generateKeyPair } from '../sealed-box'
import type { Vault } from '../vault'
import { confined, keyWrite } from './files'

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
    ...ignoreKeys(place.root, layout.folder, privateFilesOf(vault)),
    ...(existing ? [] : [keyWrite(layout, 'privateKey', pair.bytes)]),
    keyWrite(layout, 'publicKey', pair.publicKey),
  ]
  return { publicKey: pair.publicKey, writes }
}

export function privateFilesOf({ layout }: Vault): string[] {
  return [layout.keyFiles.privateKey, keyringFile(layout)]
}

/**
 * The project's rule is committed, and covers everyone's copy of a key. The folder's own rule ignores itself too, so it
 * stays with the key when git switches to a branch without the vault, and it also covers a folder outside the project.
 */
export function ignoreKeys(root: string, folder: string, files: readonly string[]): FileWrite[] {
  const beside = ignoreInGit(path.resolve(root, folder), ['.gitignore', ...files.map((file) => path.basename(file))])
  const isProject = path.resolve(root, folder) === root
  return [
    ...ignoreInGit(root, files),
    ...(isProject ? [] : beside.map((write) => ({ ...write, name: path.posix.join(folder, write.name) }))),
  ]
}
