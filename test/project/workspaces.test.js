import { expect, test } from 'vitest'
import { paramsAtTerminal } from '../support/command'
import { params } from '../support/in-process'
import { scratch, yaml } from '../support/scratch'

const MEMBERS = {
  'packages/api/package.json': { 'incenteev-parameters': { file: 'p.yml' } },
  'packages/api/p.yml.dist': yaml('port: 1'),
  'packages/plain/package.json': {},
  'packages/skipped/package.json': {},
  'packages/skipped/parameters.yml.dist': yaml('a: 1'),
  'packages/web/package.json': {},
  'packages/web/parameters.yml.dist': yaml('url: x'),
  'packages/web/node_modules/dep/package.json': { 'incenteev-parameters': { file: 'never.yml' } },
}
const patterns = ['./packages/**', '!packages/skipped']

test.each([
  ['a list', { 'package.json': { workspaces: patterns } }],
  ["yarn's object", { 'package.json': { workspaces: { packages: patterns } } }],
  ['pnpm-workspace.yaml', { 'pnpm-workspace.yaml': `packages: ${JSON.stringify(patterns)}` }],
])('members from %s are checked and built', async (_, files) => {
  const folder = scratch({ ...MEMBERS, ...files })
  expect((await params(folder, ['check', '--workspaces'])).exitCode).toBe(1)
  const { stdout } = await params(folder, ['build', '--workspaces', '--json'])
  expect(JSON.parse(stdout).files.map(({ file }) => file)).toEqual([
    'packages/api/p.yml',
    'packages/web/parameters.yml',
  ])
  expect((await params(folder, ['check', '--workspaces'])).exitCode).toBe(0)
})

test('one bad member stops them all', async () => {
  const folder = scratch({
    ...MEMBERS,
    'package.json': { workspaces: patterns },
    'packages/web/parameters.yml': 'oops',
  })
  expect((await params(folder, ['build', '--workspaces'])).stderr).toContain('packages/web/parameters.yml:1:1')
  expect(folder.exists('packages/api/p.yml')).toBe(false)
})

test('a member keeps its removed values in its own folder, where its own hook finds them', async () => {
  const folder = scratch({
    ...MEMBERS,
    'package.json': { workspaces: patterns },
    'packages/api/p.yml': yaml('port: 1', 'old: mine'),
  })
  await params(folder, ['build', '--workspaces'])
  await params(folder.write({ 'packages/api/p.yml.dist': yaml('port: 1', 'old: ~') }), [
    'build',
    '--cwd',
    'packages/api',
  ])
  expect(folder.read('packages/api/p.yml')).toBe(yaml('port: 1', 'old: mine'))
})

test('members are asked in turn', async () => {
  const folder = scratch({ ...MEMBERS, 'package.json': { workspaces: patterns } })
  const terminal = paramsAtTerminal(folder, ['build', '--workspaces'])
  await terminal.answer('1/2 port', '2\r')
  await terminal.answer('2/2 url', 'mine\r')
  expect(await terminal.exit).toBe(0)
  expect([folder.read('packages/api/p.yml'), folder.read('packages/web/parameters.yml')]).toEqual([
    yaml('port: 2'),
    yaml('url: mine'),
  ])
})

test("at the root, commands about a member's values and vault say where to run them", async () => {
  const folder = scratch({
    'package.json': {
      workspaces: ['api'],
      scripts: { postinstall: 'params build --workspaces' },
      params: { 'git-hooks': false },
    },
    'api/package.json': { 'incenteev-parameters': { file: '.env', example: '.env.example' } },
    'api/.env.example': 'PORT=1\n',
    'config/eslint.js': '',
  })
  expect((await params(folder, ['check'])).stderr).toContain('api/.env: the file does not exist')
  expect((await params(folder, ['secrets', 'join', 'ben'])).stderr).toContain("Add --cwd and a package's folder")
  await params(folder, ['build'])
  expect((await params(folder, ['get', 'PORT'])).stderr).toContain("run this in a member's folder")
  await params(folder, ['secrets', 'set', 'A', '--random', '--cwd', 'api'])
  const before = folder.tree()
  for (const [exitCode, ...args] of [
    [0, 'list'],
    [1, 'join', 'ben'],
    [1, 'revoke', 'ben'],
    [1, 'members'],
  ])
    expect(await params(folder, ['secrets', ...args])).toMatchObject({
      exitCode,
      stderr: expect.stringContaining('Add --cwd api.'),
    })
  expect(folder.tree()).toEqual(before)
})
