import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { checked, params } from '../support/in-process'
import { loadEnv } from '../support/library'
import { LOCAL, project, scratch, yaml } from '../support/scratch'
import { done, LAYOUTS, OWN, secrets, withVault } from './vaults'

const variablesOf = (folder, env) => loadEnv({ cwd: folder.root, env, processEnv: {} })
const moveIn = (folder, ...args) => params(folder, ['secrets', 'move-in', ...args])

describe.each(LAYOUTS)('rename in $name', (layout) => {
  test('needs no key, and says what still has the old name', async () => {
    const folder = withVault(layout, { [LOCAL]: yaml("db: '%env(DATABASE_PASSWORD)%'") })
    const key = folder.read(layout.privateKey)
    fs.rmSync(folder.at(layout.privateKey))
    const { exitCode, stderr } = await secrets(folder, ['rename', 'DATABASE_PASSWORD', 'database_password'])
    expect([exitCode, stderr]).toEqual([0, expect.stringContaining('still in the parameter db')])
    const variables = variablesOf(folder.write({ [layout.privateKey]: key }), 'prod')
    expect([variables.database_password, variables.DATABASE_PASSWORD]).toEqual(['correct horse', undefined])
  })

  test('does not replace another secret', async () => {
    const folder = withVault(layout)
    expect((await secrets(folder, ['rename', 'NUL', 'DATABASE_PASSWORD'])).exitCode).toBe(1)
    expect(variablesOf(folder, 'prod')).toMatchObject({ NUL: 'not a device', DATABASE_PASSWORD: 'correct horse' })
  })
})

test('move-in takes the secrets, keeps the rest and every comment, and changes nothing that the app gets', async () => {
  const rest =
    'PORT=1\r\nNEXT_PUBLIC_MAP_KEY=a8F3kQ9zLm2Xw7Rt5Yb1\r\nJWT_SECRET=sample\r\nAPI_KEY=changeme\r\nLINK=https://a.test/${TOKEN}\r\n'
  const folder = scratch({
    'package.json': {},
    '.env.example': 'JWT_SECRET=sample\n',
    '.env': 'LOWER_SECRET=default\n',
    '.env.local': `TOKEN='quince$1'\r\n${rest}# From the console\r\nURL=pg://u:quince2@h\r\nPW=quince3 # mine\r\nLOWER_SECRET=quince4\r\n`,
  })
  const before = variablesOf(folder)
  const { exitCode, stdout, stderr } = await moveIn(folder, '.env.local')
  expect([exitCode, stderr, stdout]).toEqual([
    0,
    '',
    expect.stringContaining('Moved TOKEN, URL, PW, LOWER_SECRET from'),
  ])
  expect(folder.read('.env.local')).toBe(`${rest}# From the console\r\nURL=\r\nPW= # mine\r\nLOWER_SECRET=\r\n`)
  expect(variablesOf(folder)).toEqual(before)
  expect(JSON.stringify([stdout, folder.tree()])).not.toContain('quince')
})

test.each([
  ['A=encrypted:BDqDBibm4wsYqMpCjTQ6Bs==', 'dotenvx'],
  ['A=x${B}\nB=1', 'refers to another variable'],
  ['A=one\nA=two', 'given twice'],
  ['A=', 'no value'],
])('%j stays', async (text, reason) => {
  const folder = scratch({ '.env': text })
  const { exitCode, stderr } = await moveIn(folder, '.env', 'A')
  expect([exitCode, stderr, folder.tree()]).toEqual([1, expect.stringContaining(reason), { '.env': text }])
})

test("the file's name chooses the vault, whose own value needs --force to be replaced", async () => {
  const folder = withVault(OWN, { '.env.production': 'DATABASE_PASSWORD=other\nPLAIN=1\n' })
  expect((await moveIn(folder, '.env.production')).stderr).toContain('add --force')
  expect((await secrets(folder, ['reveal', 'DATABASE_PASSWORD'])).stdout).toBe('correct horse')
  await moveIn(folder, '.env.production', 'DATABASE_PASSWORD', 'PLAIN', '--force')
  expect(folder.read('.env.production')).toBe('')
  expect(variablesOf(folder, 'prod')).toMatchObject({ DATABASE_PASSWORD: 'other', PLAIN: '1' })
})

test('a value that cannot be read back here, or that dotenv reads otherwise, keeps a copy', async () => {
  const keyless = withVault(OWN, { '.env': 'TOKEN=quince\n' })
  fs.rmSync(keyless.at(OWN.privateKey))
  await done(keyless, ['move-in', '.env'])
  expect([keyless.read('.env'), keyless.read('.params/removed.json')]).toEqual([
    '',
    expect.stringContaining('TOKEN=quince'),
  ])
  const doubtful = scratch({ '.env': 'TOKEN=quince#2\n' })
  await moveIn(doubtful, '.env')
  expect(doubtful.read('.params/removed.json')).toContain('TOKEN=quince#2')
})

test("check names dotenvx's ciphertext, unless dotenvx has set the variable", async () => {
  const folder = scratch({ '.env': 'A=encrypted:BDqDBibm4wsYqMpCjTQ6Bs==\n' })
  expect(await checked(folder)).toEqual(['ENCRYPTED_VALUE A'])
  expect(await checked(folder, { env: { A: 'plain' } })).toEqual([])
})

test("after move-in, no build writes a sample over the secret, and a teammate's names the missing key", async () => {
  const folder = project({ file: '.env' }, { '.env.example': 'JWT_SECRET=changeme\n', '.env': 'JWT_SECRET=quince\n' })
  await moveIn(folder, '.env')
  await params(folder, ['build', '--env', 'test'])
  expect([variablesOf(folder).JWT_SECRET, (await params(folder, ['build'])).stderr]).toEqual(['quince', ''])
  fs.rmSync(folder.at('config/secrets/dev/private-key.json'))
  expect((await params(folder, ['build'])).stderr).toContain('params secrets join')
  expect((await params(folder, ['build'], { env: { CI: '1' } })).stderr).toBe('')
})

test('a rename that does not reach the value is named: in the vault, and beside a default', async () => {
  const config = { file: '.env', 'rename-map': { NEW_TOKEN: 'OLD_TOKEN', MAIL: 'SMTP' } }
  const folder = project(config, { '.env.example': 'NEW_TOKEN=\nMAIL=a\n', '.env': 'NEW_TOKEN=\nMAIL=a\nSMTP=mine\n' })
  await params(folder, ['secrets', 'set', 'OLD_TOKEN', '-'], { input: 'quince' })
  const { stderr } = await params(folder, ['build'])
  expect(stderr).toContain('params secrets rename OLD_TOKEN NEW_TOKEN')
  expect(stderr).toContain('still under the old name "SMTP"')
  await params(folder, ['secrets', 'rename', 'OLD_TOKEN', 'NEW_TOKEN'])
  await params(folder.write({ '.env': 'NEW_TOKEN=\nSMTP=mine\n' }), ['build'])
  expect([variablesOf(folder), await checked(folder)]).toMatchObject([{ NEW_TOKEN: 'quince', MAIL: 'mine' }, []])
})
