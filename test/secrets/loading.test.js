import fs from 'node:fs'
import path from 'node:path'
import { inspect } from 'node:util'
import { execa } from 'execa'
import { describe, expect, test } from 'vitest'
import { generateKeyPair } from '../../src/secrets/sealed-box'
import { paramsProcess, REPOSITORY } from '../support/command'
import { params } from '../support/in-process'
import { load } from '../support/library'
import { cleanEnv, DIST, LOCAL, project, scratch, yaml } from '../support/scratch'
import { done, errorOf, keyOf, LAYOUTS, loaded, OWN, PROD, secrets, VALUES, withVault } from './vaults'

const USES = { [LOCAL]: yaml('plain: 1', "v: '%env(DATABASE_PASSWORD)%'", 'env(DATABASE_PASSWORD): fallback') }
const parameters = (folder, processEnv = {}) => load({ cwd: folder.root, env: 'prod', processEnv })
const otherKey = () => generateKeyPair().bytes.toString('base64')

describe.each(LAYOUTS)('$name', (layout) => {
  test('the stored sample opens, under either name of the environment', () => {
    const folder = withVault(layout, USES)
    expect(loaded(folder)).toEqual(VALUES)
    expect(load({ cwd: folder.root, processEnv: { NODE_ENV: 'production' } }).get('v')).toBe('correct horse')
  })

  test('a checkout with CRLF line ends opens', () => {
    const folder = withVault(layout)
    for (const file of fs.readdirSync(folder.at(PROD)))
      folder.write({ [`${PROD}/${file}`]: folder.read(`${PROD}/${file}`).replaceAll('\n', '\r\n') })
    expect(loaded(folder)).toEqual(VALUES)
  })

  test.each(['PARAMS_DECRYPTION_SECRET', 'SYMFONY_DECRYPTION_SECRET'])('%s gives the key', (variable) => {
    const folder = withVault(layout)
    const key = keyOf(folder, layout)
    expect(loaded(folder, { [variable]: '' })).toEqual(VALUES)
    fs.rmSync(folder.at(layout.privateKey))
    expect(loaded(folder, { [variable]: `${key.slice(0, 76)}\n${key.slice(76)}\n` })).toEqual(VALUES)
  })

  const edit = (file, change) => (folder) => void folder.write({ [file]: change(folder.read(file)) })
  const changeBox = (text) =>
    text.replace(/("box": "|return "\\x|return ")(.)/, (_, start, first) => start + (first === 'A' ? 'B' : 'A'))
  test.each([
    ['no key', 'NO_DECRYPTION_KEY', /key .* is missing/, (folder) => fs.rmSync(folder.at(layout.privateKey))],
    ['another key', 'WRONG_DECRYPTION_KEY', /wrong key/, () => ({ PARAMS_DECRYPTION_SECRET: otherKey() })],
    ['half a key', 'WRONG_DECRYPTION_KEY', /wrong key/, () => ({ PARAMS_DECRYPTION_SECRET: otherKey().slice(44) })],
    ['a cut key file', 'DAMAGED', /private key is damaged/, edit(layout.privateKey, (text) => text.slice(0, -9))],
    ['a changed box', 'DAMAGED', /DATABASE_PASSWORD is damaged/, edit(layout.password, changeBox)],
    ['an emptied file', 'DAMAGED', /DATABASE_PASSWORD is damaged/, edit(layout.password, () => '')],
    [
      'a merge conflict',
      'DAMAGED',
      /is damaged/,
      edit(layout.password, (text) => `<<<<<<< a\n${text}=======\n${text}>>>>>>> b\n`),
    ],
  ])('%s is an error that says so, for the value that needs it alone', (_, code, message, spoil) => {
    const folder = withVault(layout, USES)
    const processEnv = spoil(folder) ?? {}
    expect(parameters(folder, processEnv).get('plain')).toBe(1)
    expect(errorOf(() => parameters(folder, processEnv).get('v'))).toMatchObject({
      code,
      message: expect.stringMatching(message),
    })
    expect(parameters(folder, { ...processEnv, DATABASE_PASSWORD: 'real' }).get('v')).toBe('real')
  })
})

test.each([
  ['the vault beats a default', {}, '', 'correct horse'],
  ['a .env file beats the vault', {}, 'DATABASE_PASSWORD=file', 'file'],
  ['a real variable beats both', { DATABASE_PASSWORD: 'real' }, 'DATABASE_PASSWORD=file', 'real'],
  ['an empty line loses', {}, 'DATABASE_PASSWORD=', 'correct horse'],
  ['an empty variable loses', { DATABASE_PASSWORD: '' }, '', 'correct horse'],
])('%s', (_, processEnv, dotenv, value) => {
  expect(parameters(withVault(OWN, { ...USES, '.env': dotenv }), processEnv).get('v')).toBe(value)
})

test('a secret is never expanded', async () => {
  const value = '%plain% %% ${HOME} $HOME %env(HOME)%'
  const lines = ['plain: 1', "a: '%env(RAW)%'", "b: '%env(resolve:RAW)%'", "c: '<%a%>'", 'd: x']
  const folder = project({ 'env-map': { d: 'RAW' } }, { [LOCAL]: yaml(...lines), '.env': 'COPY=${RAW}' })
  await done(folder, ['set', 'RAW', '-'], value)
  expect(parameters(folder, { HOME: '/h' }).all()).toEqual({ plain: 1, a: value, b: value, c: `<${value}>`, d: value })
  expect(loaded(folder, { HOME: '/h' })).toEqual({ RAW: value, COPY: value })
})

test('the folder can be configured, and "params run" hands the secrets on', async () => {
  const folder = scratch({ 'package.json': { params: { 'secrets-dir': 'etc/vaults' } } })
  await done(folder, ['set', 'A', '-'], 'one')
  expect(folder.exists('etc/vaults/prod/A.sealed.json')).toBe(true)
  const { stdout } = await paramsProcess(folder, ['run', '--env=prod', '--', process.execPath, '-p', 'process.env.A'])
  expect(stdout).toBe('one\n')
})

test('two vaults for one environment are refused, unless one is a link or only a stray key', () => {
  const folder = withVault()
  const other = folder.at('config/secrets/production')
  fs.symlinkSync('prod', other)
  expect(loaded(folder)).toEqual(VALUES)
  fs.rmSync(other)
  folder.write({ 'config/secrets/production/private-key.json': folder.read(OWN.privateKey) })
  expect(loaded(folder)).toEqual(VALUES)
  fs.cpSync(folder.at(PROD), other, { recursive: true })
  expect(errorOf(() => loaded(folder)).message).toMatch(/two vaults/)
})

test.each([OWN.password, OWN.privateKey])('%s from a later release is refused', (file) => {
  const folder = withVault()
  folder.write({ [file]: folder.read(file).replace('"version": 1', '"version": 3') })
  expect(errorOf(() => loaded(folder))).toMatchObject({ code: 'NEWER_FORMAT', file })
})

test('a file that was renamed by hand is told its right name', () => {
  const folder = withVault()
  fs.renameSync(folder.at(OWN.password), folder.at(`${PROD}/db.sealed.json`))
  expect(errorOf(() => loaded(folder)).message).toMatch('db-3.sealed.json')
})

test('"params check" only notes a missing key, and fails on a wrong one', async () => {
  const folder = withVault(OWN, { ...USES, [DIST]: USES[LOCAL] })
  fs.rmSync(folder.at(OWN.privateKey))
  const check = (env) => params(folder, ['check', '--env=prod'], { env })
  expect(await check()).toMatchObject({ exitCode: 0, stderr: expect.stringMatching(/^note.*private key/) })
  expect((await check({ PARAMS_DECRYPTION_SECRET: otherKey() })).exitCode).toBe(1)
})

test('only the commands that are asked for a secret print it, and no file holds it in the clear', async () => {
  const MARKER = 'Zq7marker'
  const lines = [
    "a: '%env(INNOCENT)%'",
    "b: 'x-%a%'",
    "c: '%env(trim:BUILT)%'",
    "n: '%env(int:INNOCENT)%'",
    "j: '%env(json:INNOCENT)%'",
    'm: x',
  ]
  const files = { [LOCAL]: yaml(...lines), [DIST]: yaml(...lines), '.env': 'BUILT=x${INNOCENT}' }
  const folder = project({ 'env-map': { m: 'INNOCENT' } }, files)
  const said = [(await done(folder, ['set', 'INNOCENT', '-'], MARKER)).said]
  const key = keyOf(folder, OWN)
  const run = async (line) => (await params(folder, [...line.split(' '), '--env=prod'])).said
  const quiet = [
    'show',
    'show --json',
    'show --env-vars',
    'explain a',
    'explain b --json',
    'explain c',
    'explain m',
    'explain n',
  ]
  quiet.push('check', 'check --json', 'get n', 'get j', 'types', 'secrets list', 'secrets check')
  quiet.push(`secrets set A ${MARKER}`, `secrets set A=${MARKER}`, `secrets import ${MARKER} ${MARKER}`)
  said.push(...(await Promise.all(quiet.map(run))))
  for (const line of ['build', 'dump-env', 'secrets generate-keys --rotate']) said.push(await run(line))
  const app = parameters(folder)
  app.get('b')
  said.push(inspect(app, { showHidden: true, depth: 20 }), JSON.stringify(app), inspect(errorOf(() => app.all())))
  expect(said.filter((text) => text.includes(MARKER) || text.includes(key) || text.includes('Unexpected'))).toEqual([])
  expect(JSON.stringify(folder.tree())).not.toContain(MARKER)
  for (const line of ['get a', 'show --reveal', 'secrets reveal INNOCENT', 'secrets list --reveal'])
    expect(await run(line)).toContain(MARKER)
})

test('crypto code is loaded only when a secret is opened', async () => {
  const script = `
    const seen = []
    const Module = require('node:module')
    const original = Module.prototype.require
    Module.prototype.require = function (id) { seen.push(id); return original.call(this, id) }
    require(${JSON.stringify(path.join(REPOSITORY, 'dist/index.js'))}).load().get('plain')
    if (process.argv[1]) require(${JSON.stringify(path.join(REPOSITORY, 'dist/register.js'))})
    console.log(seen.some((id) => /crypto|cipher/.test(id)))`
  const loadsCrypto = async (folder, ...args) => {
    const options = { cwd: folder.root, env: cleanEnv(folder, { APP_ENV: 'prod' }), extendEnv: false }
    return (await execa(process.execPath, ['-e', script, ...args], options)).stdout
  }
  expect(await loadsCrypto(scratch({ ...USES, '.env': 'A=1' }), 'register')).toBe('false')
  for (const layout of LAYOUTS) expect(await loadsCrypto(withVault(layout, USES))).toBe('false')
  expect(await loadsCrypto(withVault(OWN, USES), 'register')).toBe('true')
})

test.each([[Buffer.from([0xff, 0xfe, 0x41])], [Buffer.from('a\0b')]])(
  'binary %j is kept, but is no variable',
  async (bytes) => {
    const folder = scratch()
    expect((await done(folder, ['set', 'BLOB', '-'], bytes)).stderr).toMatch('base64')
    const { stdout } = await paramsProcess(folder, ['secrets:reveal', 'BLOB', '--env=prod'], { encoding: 'hex' })
    expect(stdout).toBe(bytes.toString('hex'))
    expect(errorOf(() => loaded(folder))).toMatchObject({
      code: 'BINARY_SECRET',
      message: expect.stringMatching('base64'),
    })
    expect((await secrets(folder, ['decrypt-to-local'])).exitCode).toBe(1)
  },
)

test('no secret is generated into .env.local where it would hide that of the vault', async () => {
  const line = 'APP_SECRET=%generate(secret)%\n'
  const folder = project({ file: '.env.local', example: '.env' }, { '.env': line })
  await params(folder, ['secrets', 'set', 'APP_SECRET', '-'], { input: 'from-the-vault' })
  folder.write({ '.env.local': line })
  const { exitCode } = await params(folder, ['build'])
  expect([exitCode, folder.read('.env.local')]).toEqual([0, line])
  expect(load({ cwd: folder.root, processEnv: {} }).get('APP_SECRET')).toBe('from-the-vault')
})
