// libsodium's crypto_box_seal, put together from node:crypto (X25519) and @noble (XSalsa20-Poly1305, BLAKE2b).
// The libraries are loaded at the first use, which a project without a vault never reaches.
import type { KeyObject } from 'node:crypto'
import { hsalsa, xsalsa20poly1305 } from '@noble/ciphers/salsa.js'
import type { Cipher } from '@noble/ciphers/utils.js'
import { blake2b } from '@noble/hashes/blake2.js'
import { randomBytes } from '../system/node'

export const KEY_BYTES = 32
/** The sender's one-time public key and the authentication tag. */
export const BOX_OVERHEAD = KEY_BYTES + 16
const NONCE_BYTES = 24
const PKCS8_X25519_HEADER = '302e020100300506032b656e04220420'

const crypto = (): typeof import('node:crypto') => process.getBuiltinModule('node:crypto')
/** Under jsdom a Buffer is no Uint8Array of this realm, and @noble would refuse it. */
const plain = (bytes: Uint8Array): Uint8Array => new Uint8Array(bytes)

export interface KeyPair {
  publicKey: Buffer
  secretKey: KeyObject
  /** As libsodium and Symfony store it: the secret key, then the public key. */
  bytes: Buffer
}

export function generateKeyPair(): KeyPair {
  return keyPairOf(randomBytes(KEY_BYTES))
}

/** Undefined unless the bytes are a secret key followed by its own public key. */
export function importKeyPair(bytes: Buffer | undefined): KeyPair | undefined {
  if (bytes?.length !== 2 * KEY_BYTES) return undefined
  const pair = keyPairOf(bytes.subarray(0, KEY_BYTES))
  return pair.publicKey.equals(bytes.subarray(KEY_BYTES)) ? pair : undefined
}

/** Undefined if the public key is one of the few that would give no secrecy. */
export function seal(message: Uint8Array, publicKey: Buffer): Buffer | undefined {
  const sender = generateKeyPair()
  const cipher = cipherFor(sender.secretKey, publicKey, [sender.publicKey, publicKey])
  return cipher && Buffer.concat([sender.publicKey, cipher.encrypt(plain(message))])
}

/** Undefined if the box was sealed to another key, or has been changed. */
export function unseal(box: Buffer, { secretKey, publicKey }: KeyPair): Buffer | undefined {
  const sender = box.subarray(0, KEY_BYTES)
  const cipher = cipherFor(secretKey, sender, [sender, publicKey])
  try {
    return cipher && Buffer.from(cipher.decrypt(plain(box.subarray(KEY_BYTES))))
  } catch {
    return undefined
  }
}

export function unsealWithAny(box: Buffer, pairs: readonly (KeyPair | undefined)[]): Buffer | undefined {
  return pairs.map((pair) => pair && unseal(box, pair)).find((value) => value !== undefined)
}

function keyPairOf(secret: Buffer): KeyPair {
  const { createPrivateKey, createPublicKey } = crypto()
  const key = Buffer.concat([Buffer.from(PKCS8_X25519_HEADER, 'hex'), secret])
  const secretKey = createPrivateKey({ key, format: 'der', type: 'pkcs8' })
  const publicKey = Buffer.from(createPublicKey(secretKey).export({ format: 'jwk' }).x ?? '', 'base64url')
  return { publicKey, secretKey, bytes: Buffer.concat([secret, publicKey]) }
}

/** The key and the nonce of a sealed box, derived as libsodium derives them. */
function cipherFor(ownKey: KeyObject, otherKey: Buffer, senderAndRecipient: [Buffer, Buffer]): Cipher | undefined {
  const shared = sharedSecret(ownKey, otherKey)
  if (!shared) return undefined
  const words = (bytes: Uint8Array): Uint32Array => new Uint32Array(plain(bytes).buffer)
  const key = new Uint32Array(KEY_BYTES / 4)
  hsalsa(words(Buffer.from('expand 32-byte k')), words(shared), new Uint32Array(4), key)
  const nonce = blake2b(plain(Buffer.concat(senderAndRecipient)), { dkLen: NONCE_BYTES })
  return xsalsa20poly1305(new Uint8Array(key.buffer), nonce)
}

function sharedSecret(privateKey: KeyObject, otherKey: Buffer): Buffer | undefined {
  const { createPublicKey, diffieHellman } = crypto()
  // A JWK is imported many times faster than DER.
  const key = { kty: 'OKP', crv: 'X25519', x: otherKey.toString('base64url') }
  try {
    return diffieHellman({ privateKey, publicKey: createPublicKey({ key, format: 'jwk' }) })
  } catch {
    // OpenSSL refuses points of low order, as libsodium does.
    return undefined
  }
}
