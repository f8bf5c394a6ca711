// The reading half of the vault. It is part of every app's start-up, so nothing here imports from ./write.

import { type CauseAndFix, ifPossible, ParamsError } from '../system/errors'
import { isUtf8 } from '../system/node'
import { readBytes } from '../system/read-bytes'
import { damagedSecret, missingKey, staleSecret, wrongKey } from './errors'
import { type Keyring, keyFromVariable, keyVariableIn, readKeyring, readPrivateKey, readPublicKey } from './keys'
import { findLayout } from './layouts/find'
import type { Generations, Label, Layout, Sealed, VaultPlace } from './layouts/layout'
import { grantedKeys, grantFilesOf } from './members/grants'
import { BOX_OVERHEAD, type KeyPair, unseal, unsealWithAny } from './sealed-box'
import { keyIdOf } from './stored'

export interface Generation {
  value: Buffer
  label?: Label | undefined
}

/** The names are read at once; keys and secrets when a value is asked for. */
export class Vault {
  readonly layout: Layout
  /** The variable that gives the private key, if one does. */
  readonly keyVariable: string | undefined
  readonly #names: Set<string>
  // Truly private, so that no inspector or logger finds them.
  readonly #opened = new Map<string, Buffer>()
  #lastKey: KeyPair | undefined

  constructor(readonly place: VaultPlace) {
    this.layout = findLayout(place.root, place.secretsDir, place.environment)
    this.keyVariable = keyVariableIn(place.processEnv)
    this.#names = new Set(this.layout.names)
  }

  names(): string[] {
    return [...this.#names]
  }

  has(name: string): boolean {
    return this.#names.has(name)
  }

  /** The secret as the value of a variable. */
  text(name: string): string {
    return this.#asText(name, this.bytes(name))
  }

  /** Those of its generations before the newest. */
  earlierTexts(name: string): string[] {
    const [, ...earlier] = this.sealed(name)
    return earlier.map((sealed) => this.#asText(name, this.#open(name, sealed)))
  }

  generations(name: string): Generations<Generation> {
    const opened = this.sealed(name).map((sealed) => ({ value: this.#open(name, sealed), label: sealed.label }))
    return opened as Generations<Generation>
  }

  #asText(name: string, bytes: Buffer): string {
    if (isText(bytes)) return bytes.toString()
    const explanation: CauseAndFix = [
      `the secret ${name} is binary, and a variable holds only text.`,
      `Set it again as base64, and read it with %env(base64:${name})%.`,
    ]
    throw new ParamsError('BINARY_SECRET', explanation, { file: this.layout.fileOf(name) })
  }

  /** Throws an error that tells why, if the secret cannot be opened. */
  bytes(name: string): Buffer {
    const value = this.#opened.get(name) ?? this.#open(name, this.sealed(name)[0])
    this.#opened.set(name, value)
    return value
  }

  #open(name: string, sealed: Sealed): Buffer {
    return (this.#lastKey && unseal(sealed.box, this.#lastKey)) ?? this.#openWithKeysOnHand(name, sealed)
  }

  sealed(name: string): Generations<Sealed> {
    const file = this.layout.fileOf(name)
    const bytes = readBytes(this.place.root, file)
    const sealed = bytes && this.layout.parseSecret(bytes, file)
    if (sealed?.every(({ box }) => box.length >= BOX_OVERHEAD)) return sealed
    if (bytes) throw damagedSecret(this, name)
    const explanation: CauseAndFix = [
      `the vault lists the secret ${name}, but its file is missing.`,
      'Restore it from git, or set it again.',
    ]
    throw new ParamsError('DAMAGED', explanation, { file })
  }

  publicKey(): Buffer | undefined {
    return readPublicKey(this.place.root, this.layout)
  }

  keyring(): Keyring {
    return readKeyring(this.place.root, this.layout)
  }

  /** The private key that was given: in a variable, else in its file, else by a grant. An outdated file gives way to a grant. */
  privateKey(): KeyPair | undefined {
    const { root, processEnv } = this.place
    if (this.keyVariable) return keyFromVariable(processEnv, this.keyVariable)
    if (grantFilesOf(root, this.layout).length === 0) return readPrivateKey(root, this.layout)
    const inFile = ifPossible(() => readPrivateKey(root, this.layout))
    if (inFile && this.publicKey()?.equals(inFile.publicKey)) return inFile
    return this.grantedKeys()[0] ?? readPrivateKey(root, this.layout)
  }

  /** The private half of the vault's public key, from wherever this machine has it. */
  currentKey(): KeyPair | undefined {
    const publicKey = this.publicKey()
    const held = [this.privateKey(), ...(this.keyVariable ? [] : this.keyring().pairs)]
    return held.find((pair) => pair && publicKey?.equals(pair.publicKey))
  }

  /** The current one, and while a rotation is unfinished the earlier ones. */
  grantedKeys(): KeyPair[] {
    return grantedKeys(this.place.root, this.layout, this.place.processEnv)
  }

  /** Reads the keys afresh, since they may have been rotated while the app runs. */
  #openWithKeysOnHand(name: string, { box, keyId }: Sealed): Buffer {
    const openWith = (pair: KeyPair): Buffer | undefined => {
      const value = unseal(box, pair)
      if (value) this.#lastKey = pair
      return value
    }
    const given = this.privateKey()
    const direct = given && openWith(given)
    if (direct) return direct

    const publicKey = this.publicKey() ?? given?.publicKey
    const keyring = given && !this.keyVariable ? this.keyring() : undefined
    const isCurrent = (pair: KeyPair): boolean => publicKey?.equals(pair.publicKey) === true
    for (const pair of keyring?.pairs ?? []) {
      // An earlier key serves a checkout from before the rotation. It must not hide a secret that a server cannot open.
      const value = keyring?.rotating || isCurrent(pair) ? openWith(pair) : undefined
      if (value) return value
    }

    const grantedKeys = this.keyVariable ? [] : this.grantedKeys()
    const granted = grantedKeys.map(openWith).find((value) => value !== undefined)
    if (granted) return granted

    const held = [...(given ? [given] : []), ...(keyring?.pairs ?? [])]
    const isStale = keyId && publicKey ? keyId !== keyIdOf(publicKey) : unsealWithAny(box, held) !== undefined
    if (isStale) throw staleSecret(this, name)
    if (held.some(isCurrent)) throw damagedSecret(this, name, keyId === undefined)
    throw given ? wrongKey(this, name) : missingKey(this, name)
  }
}

export function isText(bytes: Buffer): boolean {
  return isUtf8(bytes) && !bytes.includes(0)
}
