import fs from 'node:fs'
import { expect, test } from 'vitest'
import { params } from '../support/in-process'
import { scratch } from '../support/scratch'
import { fixture, PROD } from './vaults'

const secrets = (folder, args, input) => params(folder, ['secrets', ...args, '--env', 'prod'], { input })
const revealed = async (folder, name) => (await secrets(folder, ['reveal', name])).stdout

test.each([
  ['made here', false],
  ['made by a release that kept no copy, once any command has met it', true],
])("a private key that was %s outlives being overwritten with a teammate's", async (_, isOld) => {
  const [mine, theirs] = [scratch(), scratch()]
  await secrets(mine, ['set', 'MINE', '-'], 'quince-7')
  await secrets(theirs, ['set', 'THEIRS', '-'], 'plum')
  if (isOld) fs.rmSync(mine.at(`${PROD}/private-keyring.json`))
  const take = (...names) =>
    mine.write(Object.fromEntries(names.map((name) => [`${PROD}/${name}`, theirs.read(`${PROD}/${name}`)])))
  take('public-key.json', 'THEIRS.sealed.json')
  if (isOld) expect((await secrets(mine, ['reveal', 'THEIRS'])).stderr).toContain('Keep a copy of this file')
  await secrets(take('private-key.json'), ['reseal'])
  expect([await revealed(mine, 'MINE'), await revealed(mine, 'THEIRS')]).toEqual(['quince-7', 'plum'])
})

test('a keyring with spare keys, format 1, still opens', async () => {
  const folder = scratch()
  fs.cpSync(fixture('vault-v1/two-first-keys'), folder.at(PROD), { recursive: true })
  await secrets(folder, ['reseal'])
  expect(await revealed(folder, 'MINE')).toBe('sample')
})

test.each([
  [['set', 'TOKEN', '-'], 'is now empty'],
  [['remove', 'TOKEN'], ''],
])('after secrets %j with an empty pipe, the message leads back to the old value', async (args, warning) => {
  const folder = scratch()
  await secrets(folder, ['set', 'TOKEN', '-'], 'quince-7')
  const { stdout, stderr } = await secrets(folder, args, '')
  expect(stderr).toContain(warning)
  const [, from, to] = /encrypted, in (\S+)\. To go back, copy it to (\S+)\./.exec(stderr)
  expect(stdout).not.toContain('old value')
  fs.cpSync(folder.at(from), folder.at(to), { recursive: true })
  expect(await revealed(folder, 'TOKEN')).toBe('quince-7')
})

test.each([
  ['a byte-order mark', Buffer.from('\ufeffabc')],
  ['UTF-16', Buffer.from('\ufeffabc', 'utf16le')],
  ['UTF-16', Buffer.from('abc', 'utf16le')],
])("%s in a secret's file is named", async (words, bytes) => {
  expect((await secrets(scratch({ file: bytes }), ['set', 'TOKEN', 'file'])).stderr).toContain(words)
})

test('encrypt-from-local does not put a stale copy over a newer secret', async () => {
  const folder = scratch()
  for (const name of ['A', 'B']) await secrets(folder, ['set', name, '-'], 'first')
  await secrets(folder, ['decrypt-to-local'])
  await secrets(folder, ['set', 'A', '-'], 'newer')
  folder.write({ '.env.prod.local': 'A=first\nB=edited\n' })
  expect((await secrets(folder, ['encrypt-from-local'])).stderr).toContain("Kept the vault's A")
  const inVault = async () => {
    fs.renameSync(folder.at('.env.prod.local'), folder.at('aside'))
    const values = [await revealed(folder, 'A'), await revealed(folder, 'B')]
    fs.renameSync(folder.at('aside'), folder.at('.env.prod.local'))
    return values
  }
  expect(await inVault()).toEqual(['newer', 'edited'])
  await secrets(folder, ['encrypt-from-local', '--force'])
  expect(await inVault()).toEqual(['first', 'edited'])
})
