import { expect, test } from 'vitest'
import { git } from '../support/command'
import { params } from '../support/in-process'
import { DIST, LOCAL, scratch, yaml } from '../support/scratch'

test('it sets a project up, keeps its script and layout, and is safe to run twice', async () => {
  const manifest =
    '{\r\n\t"name": "app",\r\n\t"files": ["a"],\r\n\t"scripts": {\r\n\t\t"postinstall": "husky"\r\n\t}\r\n}'
  const folder = scratch({ 'package.json': manifest, '.gitignore': 'node_modules' })
  git(folder, 'init')
  expect(await params(folder, ['init'])).toMatchObject({ exitCode: 0, stderr: '' })
  expect(folder.read('package.json')).toBe(
    manifest
      .replace('husky', 'params build --if-present && husky')
      .replace(
        /\r\n}$/,
        ',\r\n\t"incenteev-parameters": {\r\n\t\t"file": "parameters.yml",\r\n\t\t"sample-secrets": "dev-only"\r\n\t},' +
          '\r\n\t"params": {\r\n\t\t"check-at-start": true,\r\n\t\t"share-with-worktrees": true\r\n\t}\r\n}',
      ),
  )
  expect(folder.read('.gitignore')).toBe('node_modules\n/parameters.yml\n')
  const before = folder.tree()
  expect((await params(folder, ['init'])).stdout).toContain('already')
  expect(folder.tree()).toEqual(before)
  expect(await params(folder, ['build'])).toMatchObject({ exitCode: 0, stderr: '' })
})

test('a starter dist has none of the secrets of the local file', async () => {
  const local = yaml(
    'host: db.test # mine',
    '# password: hunter1',
    'password: hunter2',
    'url: pg://u:hunter3@h/db',
    'users: [{name: a, pass: hunter4}]',
    'id: hunter5AAAAAAAAAAAAAAAAAAAAAAA',
    "token: '%env(T)%'",
  )
  const folder = scratch({ 'package.json': '{}', [LOCAL]: local })
  const { said } = await params(folder, ['init'])
  expect(folder.read(DIST)).toBe(
    yaml(
      'host: db.test # mine',
      '# password:',
      'password: null',
      'url: pg://u:changeme@h/db',
      'users: [{name: a, pass: null}]',
      'id: null',
      "token: '%env(T)%'",
    ),
  )
  expect(said).not.toContain('hunter')
  expect(folder.read(LOCAL)).toBe(local)
})

test('a lone .env gives a .env.example', async () => {
  const folder = scratch({ 'package.json': '{}', '.env': 'API_KEY=hunter1\nPORT=80\nAPI_KEY=hunter2\n' })
  await params(folder, ['init'])
  expect(folder.read('.env.example')).toBe('PORT=80\n# @secret\nAPI_KEY=\n')
  expect((await params(folder, ['init', '.env.local'])).stdout).toContain('A fresh clone is asked for API_KEY')
})

test('it warns about a local file that git tracks', async () => {
  const folder = scratch({ 'package.json': '{}', [LOCAL]: yaml('a: 1') })
  git(folder, 'init')
  git(folder, 'add', '.')
  expect((await params(folder, ['init'])).stderr).toContain('git rm --cached')
})

test('an alias of a secret is blanked with it', async () => {
  const folder = scratch({ 'package.json': '{}', [LOCAL]: yaml('password: &p hunter2', 'replica: *p', 'all: [1, *p]') })
  await params(folder, ['init'])
  expect(folder.read(DIST)).toBe(yaml('password: null', 'replica: null', 'all: [1]'))
})

test("a monorepo's root that only has the hook gets no file of its own", async () => {
  const folder = scratch({ 'package.json': { scripts: { postinstall: 'params build --workspaces' } } })
  await params(folder, ['init'])
  expect(Object.keys(folder.tree())).toEqual(['package.json'])
  expect(Object.keys(JSON.parse(folder.read('package.json')))).toEqual(['scripts'])
})
