import fs from 'node:fs'
import { expect, test } from 'vitest'
import { paramsAtTerminal } from '../support/command'
import { params } from '../support/in-process'
import { DIST, LOCAL, project, yaml } from '../support/scratch'
import { done, LAYOUTS, loaded, OWN, PROD, SYMFONY, secrets, VALUES, withVault } from './vaults'

const missingIn = ({ stderr }) => Array.from(stderr.matchAll(/^error: (\w+) is missing/gm), ([, name]) => name)
const setInDev = (folder, ...names) => Promise.all(names.map((name) => params(folder, ['secrets', 'set', name, '-r'])))

test.each(LAYOUTS)("$name: another environment's names are missed, without the private key", async (layout) => {
  const folder = withVault(layout)
  fs.rmSync(folder.at(layout.privateKey))
  await setInDev(folder, 'NUL', 'ONLY_DEV')
  const result = await secrets(folder, ['check'])
  expect([result.exitCode, missingIn(result)]).toEqual([1, ['ONLY_DEV']])
  await done(folder, ['set', 'ONLY_DEV', '-r'])
  expect((await done(folder, ['check'])).stdout).toMatch('none was opened')
})

test.each([[[DIST]], [[DIST, LOCAL]]])('@secret parameters need their variables, with %j', async (files) => {
  const marked = [
    "needed: '%env(NEEDED)%'",
    "map: { list: ['%env(trim:NESTED)%'] }",
    "optional: '%env(default::OPTIONAL)%'",
    "defaulted: '%env(DEFAULTED)%'",
    "elsewhere: '%env(IN_FILE)%'",
    'mapped: ~',
    'mapped_with_value: x',
  ]
  const text = yaml(
    ...marked.flatMap((line) => ['# @secret', line]),
    "password: '%env(UNMARKED)%'",
    'env(DEFAULTED): x',
  )
  const config = { 'env-map': { mapped: 'MAPPED', mapped_with_value: 'SPARE' } }
  const folder = project(config, { ...Object.fromEntries(files.map((file) => [file, text])), '.env': 'IN_FILE=1' })
  expect(missingIn(await secrets(folder, ['check']))).toEqual(['MAPPED', 'NEEDED', 'NESTED'])
})

test('so do the marked variables of a .env dist file', async () => {
  const folder = project({ file: '.env.local', 'dist-file': '.env.example' }, { '.env.example': '# @secret\nA=\nB=\n' })
  expect(missingIn(await secrets(folder, ['check']))).toEqual(['A'])
})

test.each([
  ['answers', ['one1\r', 'two2\r'], 0, { A: 'one1', B: 'two2' }],
  ['a skipped one', ['\r', 'two2\r'], 1, { B: 'two2' }],
  ['Ctrl-C', ['one1\r', '\x03'], 130, { A: 'one1' }],
])('at a terminal it asks: %s', async (_, [first, second], exitCode, added) => {
  const folder = withVault()
  await setInDev(folder, 'A', 'B')
  const terminal = paramsAtTerminal(folder, ['secrets', 'check', '--env=prod'])
  await terminal.answer('A (the vault of dev has it)', first)
  await terminal.answer('B (the vault of dev has it)', second)
  expect([await terminal.exit, loaded(folder)]).toEqual([exitCode, { ...VALUES, ...added }])
  expect(terminal.raw()).not.toMatch(/one1|two2/)
})

test('-n asks nothing, even at a terminal', async () => {
  expect(await paramsAtTerminal(withVault(), ['secrets', 'check', '-n']).exit).toBe(1)
})

test.each([
  ['a damaged secret', OWN, { [OWN.password]: '{}' }, /DATABASE_PASSWORD is damaged/],
  ['a damaged public key', OWN, { [OWN.publicKey]: '{}' }, /public key is damaged/],
  [
    'a file that the list lacks',
    SYMFONY,
    { [`${PROD}/prod.list.php`]: '<?php return [];' },
    /prod\.NUL\..* list lacks/,
  ],
  [
    'a listed name without a file',
    SYMFONY,
    { [`${PROD}/prod.list.php`]: "<?php return ['A' => null];" },
    /A, but its file/,
  ],
])('it reports %s', async (_, layout, files, message) => {
  const result = await secrets(withVault(layout, files), ['check'])
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(message) })
})
