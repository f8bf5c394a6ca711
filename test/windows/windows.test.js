import { afterAll, beforeAll, expect, test } from 'vitest'
import { atTerminal } from '../support/command'
import { INJECT_FAULT } from '../support/faults'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'
import {
  COMMAND,
  cmd,
  installInto,
  mountDrive,
  NPM,
  params,
  startWine,
  stopWine,
  windows,
  windowsPath,
  wineEnv,
} from './wine'

beforeAll(startWine)
afterAll(stopWine)

const seal = (folder, name, input) => params(folder, ['secrets', 'set', name, '-'], { input })

test("init, and npm's hook through cmd.exe, fill a CRLF .env that the preload reads", async () => {
  const folder = await installInto(
    scratch({ 'package.json': { name: 'app' }, '.env.example': 'A=1\r\nB=é\r\n', '.env': 'A=mine\r\n' }),
  )
  expect((await params(folder, ['init'])).exitCode).toBe(0)
  expect(await windows(folder, ['node', NPM, 'run', 'postinstall', '--no-update-notifier'])).toMatchObject({
    exitCode: 0,
  })
  expect(folder.read('.env')).toBe('A=mine\r\nB=é\r\n')
  const print = ['node', '-r', 'parameter-handler/register', '-p', 'process.platform + process.env.A + process.env.B']
  expect((await windows(folder, print)).said).toBe('win32mineé\n')
})

test('a question is asked at the console, and a password is not shown', async () => {
  const folder = project({}, { [DIST]: yaml('host: a', 'password: b') })
  const terminal = atTerminal(folder, ['wine', 'node', COMMAND, 'build'], wineEnv())
  await terminal.answer('1/2', 'db\r')
  await terminal.answer('2/2', 'swordfish\r')
  expect(await terminal.exit).toBe(0)
  expect(folder.read(LOCAL)).toBe(yaml('host: db', 'password: swordfish'))
  expect(terminal.screen()).not.toContain('swordfish')
})

test("under pnpm's pipes, the question reaches the console", async () => {
  const folder = project({}, { [DIST]: yaml('host: a') })
  const start = `require('child_process').spawn(process.execPath, [process.argv[1], 'build']).on('exit', process.exit)`
  const env = wineEnv({ npm_lifecycle_event: 'postinstall', npm_config_user_agent: 'pnpm/10.0.0' })
  const terminal = atTerminal(folder, ['wine', 'node', '-e', start, COMMAND], env)
  await terminal.answer('1/1', 'db\r')
  expect([await terminal.exit, folder.read(LOCAL)]).toEqual([0, yaml('host: db')])
})

test('imports by a glob, from the project folder or with backslashes, and a module', async () => {
  const folder = scratch({
    'config/packages/a.yaml':
      "imports:\n  - resource: '%kernel.project_dir%/more/*.yaml'\n  - resource: '..\\..\\more\\*.cjs'\n",
    'more/b.yaml': yaml('b: 2'),
    'more/c.cjs': 'module.exports = { parameters: { c: 3 } }',
    [LOCAL]: yaml('a: 1'),
  })
  expect(JSON.parse((await params(folder, ['export'])).said)).toEqual({ a: 1, b: 2, c: 3 })
})

test('what is stored has slashes', async () => {
  const folder = scratch({
    'package.json': {},
    [`app/config/${DIST}`]: yaml('a: 1'),
    [`app/config/${LOCAL}`]: yaml('old: 1'),
  })
  await params(folder, ['init', `app\\config\\${LOCAL}`])
  await params(folder, ['build', '-n'])
  for (const name of ['package.json', '.gitignore', '.params/removed.json'])
    expect(folder.read(name)).toContain(`app/config/${LOCAL}`)
})

test('a suggested command is one that cmd.exe takes', async () => {
  const folder = scratch({ 'my apps/web/package.json': {}, [`my apps/web/${DIST}`]: yaml('a: 1') })
  const { said } = await params(folder, ['build', '-n', '--cwd', 'my apps\\web'])
  const [, rest] = /params build (.*--reask.*)/.exec(said)
  expect(rest).toContain('"my apps')
  expect((await cmd(folder, `node ${COMMAND} build ${rest.replace(/--reask \w+/, '')}`)).said).toContain('up to date')
})

test('"set X=y && ..." leaves a space, which names no environment', async () => {
  const folder = scratch({ [LOCAL]: yaml('a: "%env(A)%"'), '.env': 'A=dev', '.env.prod': 'A=prod' })
  expect((await cmd(folder, `set APP_ENV=prod && node ${COMMAND} get a`)).said).toBe('prod\n')
})

test('of two secrets that differ only in case, run hands over the one in capitals, and says so', async () => {
  const folder = scratch({ 'package.json': {} })
  await seal(folder, 'API_KEY', 'upper')
  await seal(folder, 'api_key', 'lower')
  expect((await params(folder, ['run', '--', 'node', '-p', 'process.env.API_KEY'])).said).toMatch(
    /^warning: .*api_key.*\nupper\n$/,
  )
})

test('a rotation keeps the secrets, and a folder on another drive stays out of .gitignore', async () => {
  const [folder, stick] = [scratch({ 'package.json': {} }), scratch()]
  mountDrive('e', stick)
  await seal(folder, 'TOKEN', 'quince')
  await params(folder, ['secrets', 'generate-keys', '--rotate'])
  expect((await params(folder, ['secrets', 'reveal', 'TOKEN'])).said).toMatch(/^quince/)
  const ignored = folder.read('.gitignore')
  await params(folder, ['secrets', 'generate-backup-keys', 'E:\\keys'])
  expect([stick.exists('keys/backup-private-key.json'), folder.read('.gitignore')]).toEqual([true, ignored])
})

test.each(['EPERM', 'EBUSY', 'EACCES'])('a passing %s does not fail a build', async (code) => {
  for (const nth of [1, 3, 6]) {
    const folder = project({}, { [DIST]: yaml('a: 1', 'b: 2'), [LOCAL]: yaml('a: 5', 'old: 1') })
    const command = ['node', '--require', windowsPath(INJECT_FAULT[1]), COMMAND, 'build', '-n']
    const { exitCode, said } = await windows(folder, command, { env: { FAULT: `${nth}:${code}` } })
    expect([exitCode, said, folder.read(LOCAL)]).toEqual([
      0,
      expect.stringContaining('[fault in'),
      yaml('a: 5', 'b: 2'),
    ])
  }
})

test('a reader that goes away is no error', async () => {
  const folder = scratch({ [LOCAL]: yaml(...Array.from({ length: 20_000 }, (_, n) => `key_${n}: ${n}`)) })
  const start = `const child = require('child_process').spawn(process.execPath, [process.argv[1], 'export'], { stdio: [0, 'pipe', 2] })
    child.stdout.once('data', () => child.stdout.destroy()); child.on('exit', (code) => console.log('exit', code))`
  expect((await windows(folder, ['node', '-e', start, COMMAND])).said).toBe('exit 0\n')
})
