import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { findProjectRoot } from '../../src/project/find'
import { node, paramsProcess } from '../support/command'
import { params } from '../support/in-process'
import { load, loadEnv } from '../support/library'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

test.each([
  ['a plain subfolder', { 'a/b/x.js': '' }, '.'],
  ['source code under config/', { 'a/b/config/secrets/index.ts': '', 'a/b/config/app.ts': '' }, '.'],
  ['an example that we do not read', { 'a/b/.env.example': '' }, '.'],
  ["a build tool's marker", { 'a/b/package.json': '{ "type": "module" }\n' }, '.'],
  ['a member', { 'a/package.json': '{}', 'a/b/x.js': '' }, 'a'],
  ['a PHP project', { 'a/composer.json': '{}', 'a/b/x.js': '' }, 'a'],
  ['a .env file', { 'a/b/.env.production': '' }, 'a/b'],
  ['a local file', { [`a/b/${LOCAL}`]: '' }, 'a/b'],
  ['a vault', { 'a/b/config/secrets/prod/public-key.json': '' }, 'a/b'],
  ['a repository of its own', { 'a/.git/HEAD': '', 'a/b/x.js': '' }, 'a/b'],
])('from a/b, with %s', (_, files, root) => {
  const folder = scratch({ 'package.json': '{}', ...files })
  expect(findProjectRoot(folder.at('a/b'))).toBe(folder.at(root))
})

describe('from a subfolder', () => {
  const app = () => project({}, { [DIST]: yaml('colour: teal'), '.env': 'DB=toy\n', 'src/token.txt': 'sealed' })
  const inSrc = (folder, args) => params(folder, args, { cwd: folder.at('src') })

  test("the commands work on the project, and typed paths start from the user's folder", async () => {
    const folder = app()
    await inSrc(folder, ['build'])
    await inSrc(folder, ['secrets', 'set', 'TOKEN', 'token.txt'])
    await inSrc(folder, ['secrets', 'generate-backup-keys', 'keys'])
    await inSrc(folder, ['secrets', 'export', 'keys/backup-public-key.json', '--out', 'backup.json'])
    await inSrc(folder, ['types', '--out', 'types.d.ts'])
    expect(fs.readdirSync(folder.at('src')).sort()).toEqual(['backup.json', 'keys', 'token.txt', 'types.d.ts'])
    expect(folder.read('.gitignore')).toContain('/src/keys/backup-private-key.json')
    expect((await inSrc(folder, ['get', 'colour'])).said).toBe('teal\n')
    const { said } = await inSrc(folder, [
      'run',
      '--',
      'node',
      '-p',
      '[process.env.DB, process.env.TOKEN, process.cwd()].join()',
    ])
    expect(said).toBe(`toy,sealed,${folder.at('src')}\n`)
  })

  test('one that has a .env file of its own gives no empty result either', async () => {
    const folder = app().write({ 'src/.env.test': 'A=1' })
    expect(await inSrc(folder, ['export'])).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining(`Run this in ${folder.root}.`),
    })
    expect((await inSrc(folder, ['export', '--env-vars', '--env', 'test'])).stdout).toContain('"A": "1"')
  })

  test('so does the library', () => {
    const folder = app().write({ [LOCAL]: yaml('colour: red') })
    expect(load({ cwd: folder.at('src'), processEnv: {} }).all()).toEqual({ colour: 'red' })
  })
})

describe('outside any project', () => {
  test.each([
    ['export'],
    ['show'],
    ['types'],
    ['check'],
    ['build'],
    ['dump-env'],
    ['secrets', 'list'],
    ['secrets', 'check'],
  ])('%s fails, and says where it looked', async (...args) => {
    const folder = scratch()
    expect(await params(folder, args)).toMatchObject({ exitCode: 1, stderr: expect.stringContaining(folder.root) })
  })

  test('run says so and goes on, and all() throws', async () => {
    const folder = scratch()
    const run = await paramsProcess(folder, ['run', '--', 'node', '-p', '1'])
    expect(run).toMatchObject({ exitCode: 0, stdout: '1\n', stderr: expect.stringContaining(folder.root) })
    expect((await node(folder, 'try { params.load().all() } catch (e) { console.log(e.code) }')).stdout).toBe(
      'NO_PROJECT',
    )
  })

  test('PARAMS_CWD leads the preload and load() to it', async () => {
    const app = scratch({ '.env': 'DB=toy', [LOCAL]: yaml('a: 1') })
    const code = 'require(REGISTER); console.log(process.env.DB, params.load().get("a"))'
    expect((await node(scratch(), code, { env: { PARAMS_CWD: app.root } })).stdout).toBe('toy 1')
    expect(() => loadEnv({ processEnv: { PARAMS_CWD: app.at('typo') } })).toThrow(/PARAMS_CWD names/)
  })
})

describe("a monorepo's member", () => {
  const monorepo = (settings) =>
    scratch({
      'package.json': { workspaces: ['apps/*'] },
      '.env': 'DB=root\nPORT=1\nAPP_ENV=qa\n',
      '.env.qa': 'MAIL=root-qa\n',
      'apps/web/package.json': { name: 'web', params: settings },
    })

  test("is told how to share the root's files", async () => {
    const { exitCode, stderr } = await params(monorepo(), ['export', '--cwd', 'apps/web'])
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('"dotenv-dir": "../.."')])
  })

  test('reads each of them beneath its own of that name', () => {
    const folder = monorepo({ 'dotenv-dir': '../..' }).write({ 'apps/web/.env': 'PORT=2\nMAIL=web\n' })
    const loaded = loadEnv({ cwd: folder.at('apps/web'), processEnv: {} })
    expect(loaded).toEqual({ DB: 'root', PORT: '2', MAIL: 'root-qa', APP_ENV: 'qa' })
  })

  test('gets no default over a value of the root', async () => {
    const folder = monorepo().write({
      'apps/web/package.json': { params: { 'dotenv-dir': '../..' }, 'incenteev-parameters': { file: '.env' } },
      'apps/web/.env.example': 'DB=sample\nTITLE=web\n',
    })
    await params(folder, ['build', '--workspaces'])
    expect(folder.read('apps/web/.env')).toBe('TITLE=web\n')
  })

  test('is told of a wrong folder', async () => {
    const { stderr } = await params(monorepo({ 'dotenv-dir': 'shared' }), [
      'run',
      '--cwd',
      'apps/web',
      '--',
      'node',
      '-e',
      '0',
    ])
    expect(stderr).toContain('"dotenv-dir" names shared')
  })
})
