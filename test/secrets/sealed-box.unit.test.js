import fc from 'fast-check'
import sodium from 'libsodium-wrappers'
import { beforeAll, expect, test } from 'vitest'
import { generateKeyPair, importKeyPair, seal, unseal } from '../../src/secrets/sealed-box'

beforeAll(() => sodium.ready)
const messages = fc.uint8Array({ maxLength: 3000, size: 'max' })
const RUNS = { seed: 5, numRuns: 60, examples: [[new Uint8Array()]] }

test('libsodium opens what we seal, with a key pair of ours', () => {
  const property = fc.property(messages, (message) => {
    const { publicKey, bytes } = generateKeyPair()
    expect(sodium.crypto_box_seal_open(seal(message, publicKey), publicKey, bytes.subarray(0, 32))).toEqual(message)
  })
  fc.assert(property, RUNS)
})

test('we open what libsodium seals, with a key pair of its own', () => {
  const property = fc.property(messages, (message) => {
    const { publicKey, privateKey } = sodium.crypto_box_keypair()
    const box = Buffer.from(sodium.crypto_box_seal(message, publicKey))
    expect(unseal(box, importKeyPair(Buffer.concat([privateKey, publicKey])))).toEqual(Buffer.from(message))
  })
  fc.assert(property, RUNS)
})

test('a box that is changed, cut short or meant for another key does not open', () => {
  const pair = generateKeyPair()
  const box = seal(Buffer.from('value'), pair.publicKey)
  for (const index of box.keys()) {
    const changed = Buffer.from(box)
    changed[index] ^= 0x80
    expect([unseal(changed, pair), unseal(box.subarray(0, index), pair)]).toEqual([undefined, undefined])
  }
  expect(unseal(box, generateKeyPair())).toBeUndefined()
})

test('one value never gives the same box twice', () => {
  const { publicKey } = generateKeyPair()
  expect(seal(Buffer.from('a'), publicKey)).not.toEqual(seal(Buffer.from('a'), publicKey))
})

test('keys that would give no secrecy, or whose halves do not belong together, are refused', () => {
  expect(seal(Buffer.from('a'), Buffer.alloc(32))).toBeUndefined()
  expect(
    importKeyPair(Buffer.concat([generateKeyPair().bytes.subarray(0, 32), generateKeyPair().publicKey])),
  ).toBeUndefined()
})
