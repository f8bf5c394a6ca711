// Reads a vault's keys: the public one, the private one, and the keyring that rotations leave behind.

import type { ProcessEnv } from '../project/block'
import { ParamsError } from '../system/errors'
import { path } from '../system/node'
import { exists } from '../system/read'
import { readBytes } from '../system/read-bytes'
import type { Layout } from './layouts/layout'
import { parseOwnKey } from './layouts/own'
import { importKeyPair, KEY_BYTES, type KeyPair } from './sealed-box'
import { damaged, storedBytes, storedFields } from './stored'

const KEY_VARIABLES = ['PARAMS_DECRYPTION_SECRET', 'SYMFONY_DECRYPTION_SECRET']

/** The keys that rotations on this machine have replaced; during one, also the new key. */
export interface Keyring {
  pairs: KeyPair[]
  /** A rotation was cut short, so the secrets may be sealed to any of them. */
  rotating: boolean
  /** Copies of the keys that were made or found here, for `reseal` alone. */
  spares: KeyPair[]
}

/** The variable that gives the private key. While there is one, key files are not looked at. */
export function keyVariableIn(processEnv: ProcessEnv): string | undefined {
  return KEY_VARIABLES.find((name) => processEnv[name])
}

export function keyFromVariable(processEnv: ProcessEnv, variable: string): KeyPair {
  const text = processEnv[variable]?.trim() ?? ''
  // `base64` breaks its output into lines.
  const bytes = text.startsWith('{')
    ? parseOwnKey(Buffer.from(text), variable, 'privateKey')
    : storedBytes(text.replace(/\s/g, ''))
  const pair = importKeyPair(bytes)
  if (pair) return pair
  throw new ParamsError('WRONG_DECRYPTION_KEY', [
    `${variable} holds a wrong key: a private key is 88 characters of base64.`,
    'Give it the text of private-key.json, or the "privateKey" in that.',
  ])
}

export function readPrivateKey(root: string, { keyFiles, parseKey }: Layout): KeyPair | undefined {
  const file = keyFiles.privateKey
  const bytes = readBytes(root, file)
  if (!bytes) return undefined
  const pair = importKeyPair(parseKey(bytes, file, 'privateKey'))
  if (pair) return pair
  throw damaged(file, 'the private key', 'Get a new copy from someone who has it.')
}

export function readPublicKey(root: string, { keyFiles, parseKey }: Layout): Buffer | undefined {
  const file = keyFiles.publicKey
  const bytes = readBytes(root, file)
  if (!bytes) return undefined
  const key = parseKey(bytes, file, 'publicKey')
  if (key?.length === KEY_BYTES) return key
  throw damaged(file, 'the public key', 'Finish the merge, or restore the file from git.')
}

export function hasKeyFile(root: string, { keyFiles }: Layout): boolean {
  return Object.values(keyFiles).some((file) => exists(root, file))
}

export function keyringFile({ folder }: Layout): string {
  return path.posix.join(folder, 'private-keyring.json')
}

export function readKeyring(root: string, layout: Layout): Keyring {
  const file = keyringFile(layout)
  const bytes = readBytes(root, file)
  if (!bytes) return { pairs: [], rotating: false, spares: [] }
  const { privateKeys, spareKeys = [], rotating } = storedFields(bytes, file)
  const [pairs, spares] = [privateKeys, spareKeys].map((texts) => {
    const keys = Array.isArray(texts) ? texts.map((text) => importKeyPair(storedBytes(text))) : undefined
    return keys?.every((pair) => pair !== undefined) ? keys : undefined
  })
  if (pairs && spares && typeof rotating === 'boolean') return { pairs, rotating, spares }
  throw damaged(file, 'the list of earlier keys', 'Move it away.')
}
