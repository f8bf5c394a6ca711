import { hsalsa, xsalsa20poly1305 } from '@noble/ciphers/salsa.js'
import { blake2b } from '@noble/hashes/blake2.js'

const KEY_WORDS = 8
const NONCE_BYTES = 24

export interface BoxCipher {
  encrypt(message: Uint8Array): Uint8Array
  decrypt(sealed: Uint8Array): Uint8Array
}

/** The key and the nonce of a sealed box, derived as libsodium derives them. */
export function boxCipher(sharedSecret: Uint8Array, senderAndRecipient: [Buffer, Buffer]): BoxCipher {
  const words = (bytes: Uint8Array): Uint32Array => new Uint32Array(new Uint8Array(bytes).buffer)
  const key = new Uint32Array(KEY_WORDS)
  hsalsa(words(Buffer.from('expand 32-byte k')), words(sharedSecret), new Uint32Array(4), key)
  const nonce = blake2b(new Uint8Array(Buffer.concat(senderAndRecipient)), { dkLen: NONCE_BYTES })
  const cipher = xsalsa20poly1305(new Uint8Array(key.buffer), nonce)
  // Under jsdom a Buffer is no Uint8Array of this realm, and @noble would refuse it.
  return {
    encrypt: (message) => cipher.encrypt(new Uint8Array(message)),
    decrypt: (sealed) => cipher.decrypt(new Uint8Array(sealed)),
  }
}
