import { expect, test } from 'vitest'
import { checked, params } from '../support/in-process'
import { repository } from '../support/repository'
import { DIST, LOCAL, yaml } from '../support/scratch'

const WORKSPACE = 'pnpm-workspace.yaml'
const LOCK_9 = { 'pnpm-lock.yaml': "lockfileVersion: '9.0'\n" }
const app = (manifest, files) =>
  repository({ 'package.json': manifest, [DIST]: yaml('a: 1'), [LOCAL]: yaml('a: 1'), ...files })

test.each([
  ['pinned', { packageManager: 'pnpm@12.1.0' }, {}, /^#.*\noptimisticRepeatInstall: false\n$/],
  ['pinned for developers', { devEngines: { packageManager: { name: 'pnpm', version: '^11.2.0' } } }, {}, /false/],
  ['last used here', {}, { ...LOCK_9, 'node_modules/.modules.yaml': 'packageManager: pnpm@11.0.1\n' }, /false/],
  [
    'with members',
    {},
    { [WORKSPACE]: 'packages:\n  - apps/* # ours\n' },
    /^packages:\n {2}- apps\/\* # ours\n#.*\noptimisticRepeatInstall: false\n$/,
  ],
])("init writes pnpm's setting and says so: %s", async (_, manifest, files, expected) => {
  const folder = app({ ...manifest, scripts: { postinstall: 'params build' } }, files)
  expect(await checked(folder)).toEqual(['HOOK_SKIPPED'])
  expect(await params(folder, ['init'])).toMatchObject({
    stdout: expect.stringContaining('optimisticRepeatInstall'),
    stderr: '',
  })
  expect(folder.read(WORKSPACE)).toMatch(expected)
  expect(await checked(folder)).toEqual([])
})

test.each([
  [{ packageManager: 'pnpm@10.20.0' }, {}],
  [{}, { 'pnpm-lock.yaml': '', 'node_modules/.modules.yaml': 'packageManager: pnpm@9.15.0\n' }],
  [{}, { ...LOCK_9, 'node_modules/.modules.yaml': 'packageManager: pnpm@10.20.0\n' }],
  [{}, { 'pnpm-lock.yaml': "lockfileVersion: '6.0'\n" }],
  [{}, { 'pnpm-lock.yaml': 'lockfileVersion: 5.4\n' }],
  [{ packageManager: 'yarn@1.22.22' }, {}],
  [{}, { '.npmrc': '; ignore-scripts=true\nignore-scripts=false\n' }],
])('where the hook runs anyway, nothing is written or said: %j %j', async (manifest, files) => {
  const folder = app(manifest, files)
  expect((await params(folder, ['init'])).stderr).toBe('')
  expect([folder.exists(WORKSPACE), await checked(folder)]).toEqual([false, []])
})

test('where nothing tells the version of pnpm, init says what to add, and the running version decides', async () => {
  const folder = app({}, LOCK_9)
  expect((await params(folder, ['init'])).stderr).toContain(
    'If you use one of those, put "optimisticRepeatInstall: false"',
  )
  await params(folder, ['init'], { env: { npm_config_user_agent: 'pnpm/10.20.0 node/v22.12.0' } })
  expect(folder.exists(WORKSPACE)).toBe(false)
  await params(folder, ['init'], { env: { npm_config_user_agent: 'pnpm/12.0.0 node/v22.12.0' } })
  expect(folder.read(WORKSPACE)).toContain('optimisticRepeatInstall: false')
})

test.each([
  ['yarn 2 and later', { packageManager: 'yarn@4.1.0' }, {}],
  ['yarn 2 and later', {}, { 'yarn.lock': '', '.yarnrc.yml': '' }],
  ['ignore-scripts is on in .npmrc', {}, { '.npmrc': 'ignore-scripts = true\r\n' }],
  ['ignore-scripts is on in .yarnrc', {}, { 'yarn.lock': '', '.yarnrc': '--install.ignore-scripts true\n' }],
  ['ignore-scripts is on in bunfig.toml', {}, { 'bun.lock': '', 'bunfig.toml': '[install]\nignoreScripts = true\n' }],
  [`ignore-scripts is on in ${WORKSPACE}`, {}, { [WORKSPACE]: 'ignoreScripts: true\n' }],
])('init and check name the way round: %s', async (words, manifest, files) => {
  const folder = app(manifest, files)
  const { stdout, stderr } = await params(folder, ['init'])
  expect(stderr).toMatch(new RegExp(`${words}.*params init --git-hooks`))
  expect(stdout).not.toContain('each install')
  expect(await checked(folder)).toEqual(['HOOK_SKIPPED'])
  expect((await params(folder, ['init', '--git-hooks'])).stderr).toBe('')
  expect(await checked(folder)).toEqual([])
})

test("a machine's own ignore-scripts is named, but not in CI", async () => {
  const folder = app({ scripts: { postinstall: 'params build' } })
  const env = { npm_config_ignore_scripts: 'true' }
  expect([await checked(folder, { env }), await checked(folder, { env: { ...env, CI: '1' } })]).toEqual([
    ['HOOK_SKIPPED'],
    [],
  ])
})
