import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { git } from '../support/command'
import { load } from '../support/library'
import { LOCAL, yaml } from '../support/scratch'
import {
  commit,
  done,
  errorOf,
  fixture,
  inGit,
  keyOf,
  LAYOUTS,
  loaded,
  OWN,
  PROD,
  secrets,
  VALUES,
  withVault,
  wouldCommit,
} from './vaults'

const ROTATE = ['generate-keys', '--rotate']

describe.each(LAYOUTS)('$name', (layout) => {
  test('the new key opens everything, and the old one nothing', async () => {
    const folder = inGit(withVault(layout))
    const old = keyOf(folder, layout)
    await done(folder, ROTATE)
    expect(loaded(folder, { PARAMS_DECRYPTION_SECRET: keyOf(folder, layout) })).toEqual(VALUES)
    expect(errorOf(() => loaded(folder, { PARAMS_DECRYPTION_SECRET: old })).code).toBe('WRONG_DECRYPTION_KEY')
    expect([folder.mode(layout.privateKey), folder.mode(`${PROD}/private-keyring.json`)]).toEqual([0o600, 0o600])
    expect(wouldCommit(folder).filter((file) => file.includes('private'))).toEqual([])
  })

  test.each([
    ['a damaged secret', /DATABASE_PASSWORD is damaged/, (folder) => void folder.write({ [layout.password]: 'x' })],
    ['no key', /private key .* is missing/, (folder) => fs.rmSync(folder.at(layout.privateKey))],
    ['a key from a variable', /Unset it/, (folder) => ({ SYMFONY_DECRYPTION_SECRET: keyOf(folder, layout) })],
  ])('with %s it refuses, and changes nothing', async (_, message, spoil) => {
    const folder = withVault(layout)
    const env = spoil(folder)
    const before = folder.tree()
    expect(await secrets(folder, ROTATE, { env })).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(message),
    })
    expect(folder.tree()).toEqual(before)
  })

  test('a secret merged from a branch that began before it is named, and can be sealed again', async () => {
    const folder = inGit(withVault(layout, { '.gitignore': '*private*\n' }))
    commit(folder)
    await done(folder, ROTATE)
    commit(folder)
    git(folder, 'switch', '--quiet', '--create', 'old', 'HEAD~')
    await done(folder, ['set', 'LATE', '-'], 'late')
    expect(loaded(folder)).toEqual({ ...VALUES, LATE: 'late' })
    commit(folder)
    git(folder, 'switch', '--quiet', 'main')
    git(folder, 'merge', '--quiet', '--no-edit', 'old')

    const named = /the secret LATE is sealed to an earlier key/
    expect(errorOf(() => loaded(folder))).toMatchObject({ code: 'STALE_SECRET', message: expect.stringMatching(named) })
    const onServer = errorOf(() => loaded(folder, { PARAMS_DECRYPTION_SECRET: keyOf(folder, layout) }))
    expect(onServer.message).toMatch(/secret LATE .* before a rotation/)
    for (const args of [['check'], ROTATE, ['list', '--reveal']])
      expect(await secrets(folder, args)).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(named) })
    await done(folder, ['reseal'])
    expect(loaded(folder, { PARAMS_DECRYPTION_SECRET: keyOf(folder, layout) })).toEqual({ ...VALUES, LATE: 'late' })
  })

  test('a colleague who has only the old key can seal such a secret again', async () => {
    const folder = withVault(layout)
    const before = {
      [layout.password]: folder.read(layout.password),
      [layout.privateKey]: folder.read(layout.privateKey),
    }
    await done(folder, ROTATE)
    const key = keyOf(folder, layout)
    fs.rmSync(folder.at(`${PROD}/private-keyring.json`))
    await done(folder.write(before), ['reseal'])
    expect(loaded(folder, { PARAMS_DECRYPTION_SECRET: key })).toEqual(VALUES)
  })
})

test('the stored keyring opens the stored stale secret, which is found without any private key', async () => {
  const folder = withVault(OWN, {
    [`${PROD}/STALE.sealed.json`]: fs.readFileSync(fixture('vault-v1/STALE.sealed.json')),
  })
  const colleague = withVault(OWN, { [`${PROD}/STALE.sealed.json`]: folder.read(`${PROD}/STALE.sealed.json`) })
  for (const file of ['private-key.json', 'private-keyring.json']) fs.rmSync(colleague.at(`${PROD}/${file}`))
  for (const command of ['check', 'reseal'])
    expect(await secrets(colleague, [command])).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching('STALE is sealed'),
    })
  await done(folder, ['reseal'])
  expect(loaded(folder).STALE).toBe('from an old branch')
})

test('a running app opens secrets after a rotation too', async () => {
  const folder = withVault(OWN, { [LOCAL]: yaml("a: '%env(NUL)%'", "b: '%env(DATABASE_PASSWORD)%'") })
  const app = load({ cwd: folder.root, env: 'prod', processEnv: {} })
  expect(app.get('a')).toBe(VALUES.NUL)
  await done(folder, ROTATE)
  expect(app.get('b')).toBe(VALUES.DATABASE_PASSWORD)
})

test('a rotation that git throws away loses nothing', async () => {
  const folder = inGit(withVault(OWN, { '.gitignore': '*private*\n' }))
  commit(folder)
  await done(folder, ROTATE)
  git(folder, 'reset', '--quiet', '--hard')
  expect(loaded(folder)).toEqual(VALUES)
  expect((await done(folder, ['check'])).stderr).toMatch("not the key of this checkout's vault")
})

test('a private key that git tracks is pointed out', async () => {
  const folder = inGit(withVault())
  commit(folder)
  expect((await done(folder, ROTATE)).stderr).toMatch(`git rm --cached ${OWN.privateKey}`)
})
