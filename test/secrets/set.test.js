import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { git, paramsAtTerminal } from '../support/command'
import { params } from '../support/in-process'
import { scratch } from '../support/scratch'
import {
  commit,
  done,
  inGit,
  keyOf,
  LAYOUTS,
  loaded,
  OWN,
  PROD,
  SYMFONY,
  secrets,
  VALUES,
  withVault,
  wouldCommit,
} from './vaults'

describe.each(LAYOUTS)('$name', (layout) => {
  test('the public key is enough to add, replace, remove and list', async () => {
    const folder = withVault(layout, { 'value.txt': '\ufeff two\r\nlines \n' })
    const key = keyOf(folder, layout)
    fs.rmSync(folder.at(layout.privateKey))
    await done(folder, ['set', 'NEW', 'value.txt'])
    await done(folder, ['set', 'NUL', '-'], 'replaced')
    await done(folder, ['remove', 'EMPTY'])
    expect((await done(folder, ['list'])).said).toMatch(
      /^Secret.*\nDATABASE_PASSWORD +\*+\nMixed_case +\*+\nNEW +\*+\nNUL +\*+\n$/,
    )
    const { EMPTY, ...rest } = VALUES
    expect(loaded(folder, { PARAMS_DECRYPTION_SECRET: key })).toEqual({
      ...rest,
      NEW: folder.read('value.txt'),
      NUL: 'replaced',
    })
    expect(folder.exists(layout.privateKey)).toBe(false)
    expect((await secrets(folder, ['list', '--reveal'])).stderr).toMatch(/^error: [^\n]*private key[^\n]*\n$/)
  })

  test('no two names share a file where case is ignored', async () => {
    const folder = withVault(layout)
    const names = ['ab', 'aB', 'Ab', 'AB', '__proto__', '7', 'x'.repeat(180)]
    await Promise.all(names.map((name) => done(folder, ['set', name, '-'], name)))
    const files = fs.readdirSync(folder.at(PROD))
    expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(files.length)
    expect(files.filter((file) => /^nul\./i.test(file))).toEqual([])
    const variables = loaded(folder)
    expect(names.map((name) => Object.getOwnPropertyDescriptor(variables, name)?.value)).toEqual(names)
  })

  test("a link in a secret's place is not written through", async () => {
    const folder = withVault(layout, { 'notes.txt': 'mine' })
    fs.rmSync(folder.at(layout.password))
    fs.symlinkSync('../../../notes.txt', folder.at(layout.password))
    for (const args of [
      ['set', 'DATABASE_PASSWORD', '-r'],
      ['remove', 'DATABASE_PASSWORD'],
    ])
      expect((await secrets(folder, args)).stderr).toMatch('symbolic link')
    expect(folder.read('notes.txt')).toBe('mine')
  })

  test('without its public key, a vault gets no new pair', async () => {
    const folder = withVault(layout)
    const key = folder.read(layout.privateKey)
    for (const file of [layout.publicKey, layout.privateKey]) fs.rmSync(folder.at(file))
    for (const args of [['set', 'A', '-r'], ['generate-keys'], ['generate-keys', '--rotate']])
      expect((await secrets(folder, args)).stderr).toMatch('public key is missing')
    await done(folder.write({ [layout.privateKey]: key }), ['set', 'A', '-'], 'a')
    expect([loaded(folder), folder.exists(layout.publicKey)]).toEqual([{ ...VALUES, A: 'a' }, true])
  })
})

test('the first secret makes the keys; the private one is owner-only, and ignored on every branch', async () => {
  const folder = inGit(scratch({ readme: '' }))
  commit(folder)
  git(folder, 'switch', '--quiet', '--create', 'vault')
  await done(folder, ['set', 'A', '-'], 'a')
  expect(folder.mode(OWN.privateKey)).toBe(0o600)
  expect(wouldCommit(folder).sort()).toEqual(['.gitignore', `${PROD}/A.sealed.json`, OWN.publicKey, 'readme'])
  commit(folder)
  git(folder, 'switch', '--quiet', 'main')
  expect([folder.exists(OWN.privateKey), wouldCommit(folder)]).toEqual([true, ['readme']])
})

test('two branches that each add a secret merge cleanly', async () => {
  const folder = inGit(scratch())
  await done(folder, ['set', 'A', '-'], 'a')
  commit(folder)
  for (const [branch, name] of [
    ['left', 'B'],
    ['right', 'C'],
  ]) {
    git(folder, 'switch', '--quiet', '--create', branch, 'main')
    await done(folder, ['set', name, '-'], branch)
    commit(folder)
  }
  git(folder, 'merge', '--quiet', '--no-edit', 'left')
  expect(loaded(folder)).toEqual({ A: 'a', B: 'left', C: 'right' })
})

test("Symfony's files are written as Symfony writes them", async () => {
  const folder = withVault(SYMFONY)
  for (const name of ['KEY_10', 'KEY_2', '12']) await done(folder, ['set', name, '-r'])
  const names = ['DATABASE_PASSWORD', 'EMPTY', 'KEY_2', 'KEY_10', 'Mixed_case', 'NUL'].map((name) => `'${name}'`)
  const entries = ['12', ...names].map((key) => `    ${key} => null,\n`).join('')
  expect(folder.read(`${PROD}/prod.list.php`)).toBe(`<?php\n\nreturn [\n${entries}];\n`)
  expect(folder.read(`${PROD}/prod.KEY_2.200328.php`)).toMatch(
    /^<\?php \/\/ prod\.KEY_2\.200328 on \w{3}, \d\d \w{3} \d{4} [\d:]{8} \+0000\n\nreturn "(?:[\w.~-]|\\x[\dA-F]{2}){64}";\n$/,
  )
  await Promise.all(Object.keys(loaded(folder)).map((name) => done(folder, ['remove', name])))
  expect(folder.read(`${PROD}/prod.list.php`)).toBe('<?php\n\nreturn [];\n')
  expect(fs.readdirSync(folder.at(PROD))).toHaveLength(3)
})

test('--random makes that many characters, and does not print them', async () => {
  const folder = scratch()
  const { said } = await done(folder, ['set', 'A', '--random'])
  await done(folder, ['set', 'B', '--random=41'])
  expect(loaded(folder)).toEqual({ A: expect.stringMatching(/^[\w-]{16}$/), B: expect.stringMatching(/^[\w-]{41}$/) })
  expect(said).not.toContain(loaded(folder).A)
})

test.each([
  [['set', '../../x', '-'], 2, /only letters/],
  [['remove', '../prod/EMPTY'], 2, /only letters/],
  [['reveal', 'a/b'], 2, /only letters/],
  [['set', 'A\n', '-'], 2, /only letters/],
  [['set', 'A'.repeat(181), '-'], 2, /at most 180/],
  [['set', 'A'], 2, /no terminal/],
  [['set', 'A', '--random=0'], 2, /whole number/],
  [['set', 'A', '--random', '8'], 2, /--random=N/],
  [['set', 'A', 'absent'], 1, /no such file/],
  [['set', 'A', 'config'], 1, /folder/],
  [['set', 'A', '/dev/zero'], 1, /limit of 2 MB/],
  [['reveal', 'EMPTI'], 1, /Did you mean "EMPTY"/],
  [['remove', 'ABSENT'], 0, /has no secret ABSENT/],
  [['generate-keys'], 1, /--rotate/],
])('%j changes nothing', async (args, exitCode, message) => {
  const folder = withVault()
  const before = folder.tree()
  expect(await secrets(folder, args)).toMatchObject({ exitCode, stderr: expect.stringMatching(message) })
  expect(folder.tree()).toEqual(before)
})

test("an environment's name cannot leave the folder either", async () => {
  const folder = scratch()
  expect((await params(folder, ['secrets', 'set', 'A', '-r', '--env=../x'])).exitCode).toBe(1)
  expect(folder.tree()).toEqual({})
})

test('a kept line break and a value that hides the secret are pointed out', async () => {
  const { stderr } = await done(scratch({ '.env': 'A=placeholder' }), ['set', 'A', '-'], 'a\n')
  expect(stderr).toMatch(/also set in \.env:1, which wins.*\n.*ends in a line break/)
})

test('the prompt hides the value, and holds no lock while it waits', async () => {
  const folder = scratch()
  const terminal = paramsAtTerminal(folder, ['secrets', 'set', 'A', '--env=prod'])
  await terminal.waitFor('Value of A')
  await done(folder, ['set', 'B', '-'], 'b')
  await terminal.answer('', ' hünter 2 \r')
  expect(await terminal.exit).toBe(0)
  expect(terminal.raw()).not.toContain('nter')
  expect(loaded(folder)).toEqual({ A: ' hünter 2 ', B: 'b' })
})

test.each([
  ['Ctrl-C', 'abc\x03', 130],
  ['Enter alone', '\r', 1],
])('%s at the prompt stores nothing', async (_, keys, exitCode) => {
  const folder = scratch()
  const terminal = paramsAtTerminal(folder, ['secrets', 'set', 'A'])
  await terminal.answer('Value of A', keys)
  expect([await terminal.exit, folder.tree()]).toEqual([exitCode, {}])
})

test('a secret that is named like a parameter comes with the setting that makes the parameter read it', async () => {
  const folder = scratch({ 'package.json': {}, 'parameters.yml.dist': 'parameters:\n  db_password: x\n' })
  await params(folder, ['build'])
  const set = () => params(folder, ['secrets', 'set', 'DB_PASSWORD', '-'], { input: 'quince' })
  const [setting] = /"env-map": \{.*?\}/.exec((await set()).stdout)
  folder.write({ 'package.json': `{ "incenteev-parameters": { "file": "parameters.yml", ${setting} } }` })
  expect((await set()).stdout).not.toContain('env-map')

  const env = { PARAMS_DECRYPTION_SECRET: folder.read('config/secrets/dev/private-key.json') }
  fs.rmSync(folder.at('config/secrets/dev/private-key.json'))
  expect((await params(folder, ['get', 'db_password'], { env })).stdout).toBe('quince\n')
})
