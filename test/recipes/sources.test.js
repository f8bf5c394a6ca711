import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { git, REPOSITORY } from '../support/command'
import { params } from '../support/in-process'
import { DIST, LOCAL, scratch } from '../support/scratch'
import { app, installed, lockOf, recipe, succeed } from './support'

const saying = (word, more) => ({ gitignore: [word], ...more })
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]))
const listed = async (folder) => JSON.parse((await succeed(folder, ['recipes', 'list', '--json'])).stdout).recipes
const usingKit = (version, files, repositories = ['./repo']) =>
  app(
    { ...installed('kit', version), ...files },
    { dependencies: { kit: '*' }, params: { 'recipe-repositories': repositories } },
  )

const VERSIONS = under('repo/kit', {
  '1.2/manifest.json': saying('a', { version_aliases: ['3.0'], aliases: ['toolkit'] }),
  '1.10/manifest.json': saying('b'),
  '2.0/manifest.json': saying('c', { conflict: { ui: '<1.0 || >=2.0,<2.3' } }),
})

test.each([
  ['1.1.9', '1.0.0', undefined],
  ['1.9.0', '1.0.0', '1.2'],
  ['1.10.0', '1.0.0', '1.10'],
  ['2.0.0-beta.1', '2.3.0', '2.0'],
  ['2.5.0', '2.2.0', '1.10'],
  ['3.1.0', '1.0.0', '1.2'],
])('kit %s beside ui %s gets the recipe %s', async (kit, ui, expected) => {
  const [row] = await listed(usingKit(kit, { ...VERSIONS, ...installed('ui', ui) }))
  expect(row?.version).toBe(expected)
})

test('an alias stands for its package', async () => {
  const folder = usingKit('1.2.0', VERSIONS)
  await succeed(folder, ['recipes', 'install', 'toolkit', '--yes'])
  expect(Object.keys(lockOf(folder).recipes)).toEqual(['kit'])
})

test('repositories come in their order, then the package, then the built-in set', async () => {
  const shipped = installed('pg', '8.5.0', { 'own/manifest.json': {} }, { params: { recipe: './own' } })
  const files = { 'a/pg/9.0/manifest.json': {}, 'b/pg/1.0/manifest.json': {}, 'c/pg/8.0/manifest.json': {} }
  const sourceWith = async (more, repositories) =>
    (
      await listed(
        app({ ...files, ...more }, { dependencies: { pg: '8' }, params: { 'recipe-repositories': repositories } }),
      )
    )[0].source
  expect(await sourceWith(shipped, ['./a', './b', './c'])).toBe('./b')
  expect(await sourceWith(shipped, ['./a'])).toBe('package')
  expect(await sourceWith(installed('pg', '8.5.0'), ['./a'])).toBe('built-in')
})

test('a repository may be an installed package', async () => {
  const folder = usingKit('1.0.0', installed('@acme/recipes', '1.0.0', { 'kit/1.0/manifest.json': saying('packed') }), [
    '@acme/recipes',
  ])
  await succeed(folder, ['recipes', 'install', '--yes'])
  expect(folder.read('.gitignore')).toContain('packed')
})

test('a repository may be a git URL, with a branch; the clone does not stay', async () => {
  const remote = scratch({ 'kit/1.0/manifest.json': saying('stable') })
  for (const words of ['init -q', 'add -A', 'commit -qm one', 'branch stable']) git(remote, ...words.split(' '))
  git(remote.write({ 'kit/1.0/manifest.json': saying('newest') }), 'commit', '-qam', 'two')
  const temporary = scratch()
  for (const [url, word] of [
    [`file://${remote.root}`, 'newest'],
    [`git+file://${remote.root}#stable`, 'stable'],
  ]) {
    const folder = usingKit('1.0.0', {}, [url])
    await succeed(folder, ['recipes', 'install', '--yes'], { env: { TMPDIR: temporary.root } })
    expect(folder.read('.gitignore')).toContain(word)
  }
  expect(temporary.tree()).toEqual({})
})

test.each([
  ['./absent', 'is no folder, git URL or installed package'],
  ['file://me:hunter2@/absent', 'cannot be fetched'],
])('the repository %s is an error', async (entry, message) => {
  const { exitCode, stderr } = await params(usingKit('1.0.0', {}, [entry]), ['recipes', 'list'])
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining(message)])
  expect(stderr).not.toContain('hunter2')
})

test("a version may link to another recipe's files, but not to the rest of the repository", async () => {
  const copies = { 'copy-from-recipe': { 'config/': 'config/' } }
  const repo = scratch({ 'acme/kit/1.0/manifest.json': copies, 'acme/kit/1.0/config/a': 'a', 'private/a': 'private' })
  const linking = (folder, target) => {
    repo.write({ [`${folder}/manifest.json`]: copies })
    fs.symlinkSync(target, repo.at(`${folder}/config`))
    return params(app(), ['recipes', 'install', folder.slice(0, -4), '--from', repo.at(folder), '--yes'])
  }
  expect((await linking('acme/kit/2.0', '../1.0/config/')).stdout).toContain('+ config/a')
  expect((await linking('acme/other/1.0', '../../kit/2.0/config')).stdout).toContain('+ config/a')
  expect((await linking('acme/kit/3.0', '../../../private')).stderr).toContain('leads out')
})

test('from pending to applied to outdated and back, with no source needed to remove it', async () => {
  const folder = usingKit('1.2.0', VERSIONS)
  const stateAfter = async (...args) => {
    await succeed(folder, ['recipes', ...args])
    return (await listed(folder))[0].state
  }
  expect(await stateAfter('install', '--dry-run')).toBe('pending')
  expect(await stateAfter('install', '--yes')).toBe('applied')
  folder.write(installed('kit', '2.0.0'))
  expect(await stateAfter('install', '--yes')).toBe('outdated')
  expect(await stateAfter('update', '--yes')).toBe('applied')
  expect((await succeed(folder, ['recipes', 'list'])).stdout).toBe(
    'Package  Version  State    Recipe\nkit      2.0.0    applied  ./repo 2.0\n',
  )
  for (const name of ['repo', 'node_modules']) fs.rmSync(folder.at(name), { recursive: true })
  await succeed(folder, ['recipes', 'remove', 'kit'])
  expect(Object.keys(folder.tree())).toEqual(['package.json'])
})

test('lines reach a file that a later recipe brings, and a broken recipe does not hold up the others', async () => {
  const repo = under('repo', {
    'a/1.0/manifest.json': { 'add-lines': [{ file: 'app.js', position: 'top', content: 'a()' }] },
    'b/1.0/manifest.json': '{',
    'c/1.0/manifest.json': { 'copy-from-recipe': { 'app.js': 'app.js' } },
    'c/1.0/app.js': 'c()\n',
  })
  const packages = Object.assign({}, ...['a', 'b', 'c'].map((name) => installed(name, '1.0.0')))
  const folder = app(
    { ...repo, ...packages },
    { dependencies: { a: '1', b: '1' }, devDependencies: { c: '1' }, params: { 'recipe-repositories': ['repo'] } },
  )
  const { exitCode, stderr } = await params(folder, ['recipes', 'install', '--yes'])
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('repo/b/1.0/manifest.json:1:')])
  expect(folder.read('app.js')).toBe('a()\nc()\n')
  expect((await listed(folder)).map(({ state }) => state)).toEqual(['applied', 'broken', 'applied'])
})

test.each(['pg', 'mysql2', 'mongodb', 'redis', 'ioredis', 'nodemailer', 'express-session'])(
  'the built-in %s needs no consent, and builds what its message reads',
  async (name) => {
    const folder = app(installed(name, '99.0.0'), { dependencies: { [name]: '*' } })
    const { stdout } = await succeed(folder, ['recipes', 'install'])
    expect((await succeed(folder, ['build', '--quiet'])).stderr).toBe('')
    const keys = (file) => Array.from(folder.read(file).matchAll(/^ {2}(\w+):/gm), ([, key]) => key).sort()
    expect(Array.from(stdout.matchAll(/get\('(\w+)'\)/g), ([, key]) => key).sort()).toEqual(keys(DIST))
    expect(keys(LOCAL)).toEqual(keys(DIST))
  },
)

describe('validate', () => {
  const validate = (root) => params(scratch(), ['recipes', 'validate', root])

  test('the built-in recipes are valid', async () => {
    expect(await validate(`${REPOSITORY}/recipes`)).toMatchObject({ exitCode: 0, said: 'All 7 recipes are valid.\n' })
  })

  test.each([
    [{ evn: {} }, 'Did you mean "env"?'],
    [{ bundles: { a: 'all' } }, '"bundles" in the manifest must be'],
    [{ 'copy-from-recipe': { 'config/': 'config/' } }, 'config/ to copy'],
    [{ 'copy-from-package': { a: '../a' } }, 'holds ".."'],
    [{ 'add-lines': [{ file: '/etc/a', position: 'top', content: 'a' }] }, 'is absolute'],
    [{ conflict: { a: 'newer' } }, 'is no version range'],
    [{ 'composer-scripts': { a: 'scirpt' } }, 'Did you mean "script"?'],
    [{ 'composer-scripts': { 'a && b': 'script' } }, 'needs a shell'],
    [{ 'docker-compose': { services: ['a: [', 'b:'] } }, 'as written to compose.yaml'],
  ])('%j is not', async (manifest, message) => {
    expect(await validate(recipe(manifest).root)).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining(message),
    })
  })

  test('two packages cannot have one alias, and a folder needs a recipe', async () => {
    const repo = scratch({ 'a/1.0/manifest.json': { aliases: ['x'] }, '@b/c/1.0/manifest.json': { aliases: ['x'] } })
    expect((await validate(repo.root)).stderr).toContain('the alias "x" of a also stands for @b/c')
    expect((await validate(scratch().root)).exitCode).toBe(1)
  })
})
