import fs from 'node:fs'
import { expect, test } from 'vitest'
import { git, REPOSITORY } from '../support/command'
import { params } from '../support/in-process'
import { load } from '../support/library'
import { DIST, scratch, yaml } from '../support/scratch'
import {
  app,
  block,
  EVERYTHING,
  EVERYTHING_FILES,
  edit,
  install,
  lockOf,
  recipe,
  remove,
  succeed,
  withoutShelf,
} from './support'

test('what the user edited stays and is named; the rest goes', async () => {
  const folder = app({ 'index.js': '', [DIST]: yaml('a: 1') })
  await install(folder, 'kit', recipe(EVERYTHING, EVERYTHING_FILES))
  edit(folder, 'config/packages/kit.yaml', 'true', 'false')
  edit(folder, '.gitignore', '/var/kit/', '/var/kit/\n/mine')
  edit(folder, DIST, 'kit_size: 3', 'kit_size: 3 # enough')
  edit(folder, 'package.json', '--all', '--some')
  edit(folder, 'index.js', "'kit'", "'kit/full'")
  const { stderr } = await remove(folder, 'kit')
  for (const what of [
    'config/packages/kit.yaml',
    'the kit block in .gitignore',
    `"kit_size" in ${DIST}`,
    '"kit" in package.json',
    'the added lines in index.js',
  ])
    expect(stderr).toContain(`kept ${what}: you edited`)
  expect(Object.keys(withoutShelf(folder))).toEqual([
    '.gitignore',
    'config',
    'config/packages',
    'config/packages/kit.yaml',
    'index.js',
    'package.json',
    DIST,
  ])
  expect(folder.read('.gitignore')).toBe(block('kit', '/var/kit/', '/mine'))
})

test("the user's lines around a block, and above a parameter, stay", async () => {
  const folder = app({ '.env': 'A=1\n', [DIST]: yaml('a: 1') })
  await install(folder, 'kit', recipe({ env: { B: '2' }, container: { '#1': 'Help.', b: 2 } }))
  folder.write({ '.env': `${folder.read('.env')}C=3\n`, [DIST]: yaml('a: 1', '# Mine.', '# Help.', 'b: 2', 'c: 3') })
  await remove(folder, 'kit')
  expect([folder.read('.env'), folder.read(DIST)]).toEqual(['A=1\nC=3\n', yaml('a: 1', '# Mine.', 'c: 3')])
})

test('what was there before stays and is named, even with the same content', async () => {
  const folder = app({ 'a.txt': 'same', '.gitignore': block('kit', 'x') })
  fs.mkdirSync(folder.at('empty'))
  const before = folder.tree()
  await install(
    folder,
    'kit',
    recipe({ 'copy-from-recipe': { 'a.txt': 'a.txt', b: 'empty/b' }, gitignore: ['x'] }, { 'a.txt': 'same', b: '' }),
  )
  const { stdout } = await remove(folder, 'kit')
  expect(stdout).toContain('kept a.txt: it was there before')
  expect(stdout).toContain('kept the kit block in .gitignore: it was there before')
  expect(folder.tree()).toEqual(before)
})

test.each([
  ['one', 'two'],
  ['two', 'one'],
])('a shared file outlives %s and goes with %s', async (first, last) => {
  const folder = app()
  const before = folder.tree()
  for (const name of ['one', 'two'])
    await install(
      folder,
      name,
      recipe({ 'copy-from-recipe': { a: 'lib/a' }, container: { url: name }, env: { URL: 'same' } }, { a: name }),
    )
  expect((await remove(folder, first)).stdout).toContain(`kept lib/a: ${last} shares it`)
  expect([folder.read('lib/a'), folder.read(DIST), folder.read('.env')]).toEqual([
    'one',
    yaml('url: one'),
    block(last, 'URL=same'),
  ])
  await remove(folder, last)
  expect(folder.tree()).toEqual(before)
})

test('a checkout that changed the line ends is no edit', async () => {
  const folder = app()
  await install(folder, 'kit', recipe(EVERYTHING, EVERYTHING_FILES))
  for (const [name, text] of Object.entries(folder.tree()))
    if (text) folder.write({ [name]: text.replaceAll('\n', '\r\n') })
  await remove(folder, 'kit')
  expect(Object.keys(withoutShelf(folder))).toEqual(['package.json'])
})

test('recipes added on two branches merge, even where git marks a conflict in the lock', async () => {
  const folder = app()
  const commit = () => ['add -A', 'commit -qm change'].map((words) => git(folder, ...words.split(' ')))
  const add = (name) => install(folder, name, recipe({ 'copy-from-recipe': { a: `${name}.txt` } }, { a: name }))
  git(folder, 'init', '-q')
  await add('middle')
  commit()
  const before = folder.tree()
  for (const name of ['alpha', 'omega', 'omicron']) {
    git(folder, 'checkout', '-qb', name, 'main')
    await add(name)
    commit()
  }
  git(folder, 'merge', '--no-edit', 'alpha')
  expect(() => git(folder, 'merge', '--no-edit', 'omega')).toThrow(/CONFLICT.*params.lock/)
  await succeed(folder, ['recipes', 'install'])
  expect(Object.keys(lockOf(folder).recipes)).toEqual(['alpha', 'middle', 'omega', 'omicron'])
  await remove(folder, 'omega', 'alpha', 'omicron')
  expect(folder.tree()).toEqual(before)
})

function sample(name) {
  const folder = scratch()
  // Stored under other names, so that git and npm take none of them for their own.
  const files = JSON.parse(fs.readFileSync(`${REPOSITORY}/fixtures/lock-v1/${name}.json`, 'utf8'))
  return folder.write(files)
}

test('a lock of format 1 is still understood, with every kind of change', async () => {
  const folder = sample('after').write({ 'params.lock': fs.readFileSync(`${REPOSITORY}/fixtures/lock-v1/params.lock`) })
  const kinds = Object.values(lockOf(folder).recipes).flatMap(({ changes }) => changes.map(({ kind }) => kind))
  expect([...new Set(kinds)].sort()).toEqual(['block', 'file', 'folder', 'found', 'heading', 'key', 'lines', 'parent'])
  await remove(folder, 'kit')
  await remove(folder, '@acme/extra')
  expect(withoutShelf(folder)).toEqual(sample('before').tree())
})

test('a registry of format 1 is still understood, and a newer one is refused', () => {
  const folder = app({
    'parameters.yml': yaml('a: 1'),
    'config/bundles.json': fs.readFileSync(`${REPOSITORY}/fixtures/bundles-v1/bundles.json`),
  })
  const bundles = () => load({ cwd: folder.root, env: 'test', processEnv: {} }).bundles()
  expect(bundles()).toEqual(['kit/plugin', 'kit/debug'])
  edit(folder, 'config/bundles.json', '1', '2')
  expect(bundles).toThrow(/newer parameter-handler/)
})

test.each([
  [{ version: 2, recipes: {} }, 'a newer parameter-handler wrote this file'],
  [{ recipes: {} }, 'the file is damaged'],
  [
    { version: 1, recipes: { kit: { source: 'x', hash: '', changes: [{ kind: 'run', file: 'a' }] } } },
    'the entry "kit" is damaged',
  ],
  ['{ "version": 1,, }', 'params.lock:1:'],
])('the lock %j is refused', async (lock, message) => {
  const folder = app({ 'params.lock': lock })
  const before = folder.tree()
  const { exitCode, stderr } = await params(folder, ['recipes', 'remove', 'kit'])
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining(message)])
  expect(folder.tree()).toEqual(before)
})

test('an unknown name is an error with a hint', async () => {
  const folder = app()
  await install(folder, 'redis', recipe({}))
  const { exitCode, stderr } = await params(folder, ['recipes', 'remove', 'rdeis'])
  expect([exitCode, stderr]).toEqual([1, 'error: No recipe is applied for rdeis. Did you mean "redis"?\n'])
})

test.each([
  [
    'the same lines, split by a third',
    [
      ['top', '#a\n#a'],
      ['after_target', '#b'],
      ['top', '#a\n#a'],
    ],
  ],
  [
    'lines that read alike where they meet',
    [
      ['top', '#b\n#a'],
      ['after_target', '#a\n#b', '#b'],
    ],
  ],
])('recipes that add %s come apart again', async (_, additions) => {
  const folder = app({ notes: 'own\n' })
  for (const [index, [position, content, target = '#a']] of additions.entries())
    await install(folder, `kit${index}`, recipe({ 'add-lines': [{ file: 'notes', position, content, target }] }))
  for (const index of additions.keys()) await remove(folder, `kit${index}`)
  expect(folder.read('notes')).toBe('own\n')
})
