import fs from 'node:fs'
import { expect, test } from 'vitest'
import { params } from '../support/in-process'
import { scratch } from '../support/scratch'
import { done, inGit, loaded, OWN, PROD, secrets, VALUES, withVault, wouldCommit } from './vaults'

const FILE = '.env.prod.local'

test('every character survives the way to the .env file and back', async () => {
  const ascii = String.fromCharCode(...Array.from({ length: 127 }, (_, index) => index + 1))
  const values = {
    ASCII: ascii,
    ENDS: ' \\',
    SHELL: '$(id) ${A:-b} $1 `x`',
    WIDE: '\ufeff世界🙂\u2028\u0085',
    NONE: '',
  }
  const folder = inGit(scratch())
  await Promise.all(Object.entries(values).map(([name, value]) => done(folder, ['set', name, '-'], value)))
  await done(folder, ['decrypt-to-local'])
  expect([folder.mode(FILE), wouldCommit(folder).includes(FILE)]).toEqual([0o600, false])
  const before = folder.tree()
  await done(folder, ['encrypt-from-local'])
  await done(folder, ['decrypt-to-local', '--force'])
  expect(folder.tree()).toEqual(before)
  fs.rmSync(folder.at(PROD), { recursive: true })
  expect(loaded(folder)).toEqual(values)
})

test('a local value stays without --force, and goes to the shelf with it; the rest of the file is untouched', async () => {
  const own = '# mine\r\nOTHER = 1\r\nexport NUL=my-own # why\r\n'
  const folder = withVault(OWN, { [FILE]: own })
  expect((await done(folder, ['decrypt-to-local'])).stderr).toMatch('Kept the local value of NUL')
  expect(folder.read(FILE).startsWith(own)).toBe(true)
  expect((await done(folder, ['decrypt-to-local', '-f'])).stdout).toMatch('NUL is kept in .params/removed.json')
  expect(folder.read(FILE).startsWith(own.replace('my-own', "'not a device'"))).toBe(true)
  expect(folder.read('.params/removed.json')).toContain('NUL=my-own')
})

test('--local overrides a secret without touching the vault or needing its key', async () => {
  const folder = withVault()
  const key = folder.read(OWN.privateKey)
  fs.rmSync(folder.at(OWN.privateKey))
  for (const value of ['first', 'a$1b']) await done(folder, ['set', 'NUL', '-', '--local'], value)
  expect(await done(folder, ['reveal', 'NUL'])).toMatchObject({
    stdout: 'a$1b',
    stderr: expect.stringMatching('override'),
  })
  expect((await done(folder, ['list'])).stdout).toMatch(/NUL +\*+ +\*+\n/)
  folder.write({ [OWN.privateKey]: key })
  expect((await done(folder, ['list', '--reveal'])).stdout).toMatch(/NUL +"not a device" +"a\$1b"\n/)
  await done(folder, ['remove', 'NUL', '--local'])
  expect(loaded(folder)).toEqual(VALUES)
  expect((await secrets(folder, ['set', 'OTHER', '-r', '-l'])).stderr).toMatch('without --local first')
})

test("the file under the environment's other name is the one that is edited", async () => {
  const folder = withVault(OWN, { [FILE]: 'NUL=old\n' })
  await params(folder, ['secrets', 'set', 'NUL', '-', '-l', '--env=production'], { input: 'new' })
  expect([folder.read(FILE), folder.exists('.env.production.local')]).toEqual(['NUL=new\n', false])
})

test('encrypt-from-local seals what the app would see, for the names that the vault has', async () => {
  const folder = withVault(OWN, { '.env': 'HOST=db\n', [FILE]: 'NUL=${HOST}:1\nOTHER=x\nDATABASE_PASSWORD=\n' })
  expect(await secrets(folder, ['encrypt-from-local'])).toMatchObject({
    stdout: 'Replaced NUL in the prod vault.\n',
    stderr: expect.stringMatching(/^The old value is kept.*\n$/),
  })
  for (const file of ['.env', FILE]) fs.rmSync(folder.at(file))
  expect(loaded(folder)).toEqual({ ...VALUES, NUL: 'db:1' })
  expect((await secrets(folder, ['encrypt-from-local'])).exitCode).toBe(1)
})

test('with dotenv-commands on, it seals what the command prints', async () => {
  const folder = withVault(OWN, { 'package.json': { params: { 'dotenv-commands': true } }, [FILE]: 'NUL=$(echo hi)\n' })
  await done(folder, ['encrypt-from-local'])
  expect(loaded(folder.write({ [FILE]: '' })).NUL).toBe('hi')
})

test('nothing is decrypted unless everything can be', async () => {
  const folder = withVault(OWN, { [OWN.password]: '' })
  expect([(await secrets(folder, ['decrypt-to-local'])).exitCode, folder.exists(FILE)]).toEqual([1, false])
})
