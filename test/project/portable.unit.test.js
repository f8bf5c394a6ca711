// What someone on Windows types or commits, read on any system.
import { expect, test } from 'vitest'
import { checked, params } from '../support/in-process'
import { load } from '../support/library'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

test('backslashes in the block name folders', async () => {
  const folder = project(
    { file: 'config\\app.yml', 'dist-file': 'config\\app.dist.yml' },
    { 'config/app.dist.yml': yaml('a: 1') },
  )
  await params(folder, ['build'])
  expect(folder.read('config/app.yml')).toBe(yaml('a: 1'))
  expect(load({ cwd: folder.root, processEnv: {} }).all()).toEqual({ a: 1 })
})

test('so they do in workspace globs', async () => {
  const member = { 'apps/web/package.json': {}, [`apps/web/${DIST}`]: yaml('a: 1') }
  const folder = scratch({ 'package.json': { workspaces: ['apps\\*'] }, ...member })
  await params(folder, ['build', '--workspaces'])
  expect(folder.read(`apps/web/${LOCAL}`)).toBe(yaml('a: 1'))
})

test.each(['shared\\*.yml', 'shared\\b.yml', '%kernel.project_dir%\\shared\\**\\*.yml'])(
  'and in the import %s',
  (resource) => {
    const folder = scratch({
      [LOCAL]: `imports:\n  - resource: '${resource}'\n${yaml('a: 1')}`,
      'shared/b.yml': yaml('b: 2'),
    })
    expect(load({ cwd: folder.root, processEnv: {} }).all()).toEqual({ a: 1, b: 2 })
  },
)

test('the space that "set APP_ENV=prod && ..." leaves is no part of the name', () => {
  const folder = scratch({ [LOCAL]: yaml('a: "%env(A)%"'), '.env': 'A=dev', '.env.prod': 'A=prod' })
  expect(load({ cwd: folder.root, processEnv: { APP_ENV: 'prod ' } }).get('a')).toBe('prod')
})

test('where cmd.exe would open a params.js in place of the command, the hook uses the long name', async () => {
  const files = { 'params.js': '', [DIST]: yaml('a: 1') }
  const fresh = scratch({ ...files, 'package.json': {} })
  await params(fresh, ['init'])
  expect(JSON.parse(fresh.read('package.json')).scripts.postinstall).toBe('parameter-handler build --if-present')
  const older = scratch({
    ...files,
    [LOCAL]: files[DIST],
    'package.json': { scripts: { postinstall: 'params build' } },
  })
  expect((await params(older, ['check'])).said).toMatch(/params\.js: .*params init/)
  expect(await checked(older)).toHaveLength(1)
})
