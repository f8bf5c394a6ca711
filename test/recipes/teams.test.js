// Recipes in a project that has values of its own, a hook, teammates and branches.
import fs from 'node:fs'
import { expect, test } from 'vitest'
import { git } from '../support/command'
import { checked, params } from '../support/in-process'
import { load } from '../support/library'
import { commit, gitSays, repository } from '../support/repository'
import { DIST, LOCAL, yaml } from '../support/scratch'
import { app, install, installed, lockOf, recipe, remove, succeed, update } from './support'

const GENERATE = '%generate(secret)%'
const VERSIONS = { pg: '8.11.0', redis: '4.6.0', mongodb: '6.0.0' }
const using = (names, files, manifest) =>
  app(Object.assign({}, ...names.map((name) => installed(name, VERSIONS[name])), files), {
    dependencies: Object.fromEntries(names.map((name) => [name, VERSIONS[name]])),
    ...manifest,
  })
const allIn = (folder, processEnv = {}) => load({ cwd: folder.root, processEnv }).all()

test.each([
  ['a removal', (folder) => remove(folder, 'kit')],
  ['an update', (folder) => update(folder, 'kit', recipe({ env: { KEY: '' }, dotenv: { dev: { KEY: GENERATE } } }))],
])('%s keeps a copy of a generated secret, and does not print it', async (_, change) => {
  const folder = app()
  await install(folder, 'kit', recipe({ env: { KEY: GENERATE } }))
  const [line, secret] = /KEY=(\w+)/.exec(folder.read('.env'))
  const { said } = await change(folder)
  expect(folder.read('.params/removed.json')).toContain(line)
  expect([said.includes('kept in .params/removed.json'), said.includes(secret)]).toEqual([true, false])
})

test('a hand-made parameters.yml keeps its values, and gives none of its secrets to the new dist file', async () => {
  const folder = using(['pg'], { [LOCAL]: yaml('shop_key: quince', 'port: 80') })
  expect((await succeed(folder, ['recipes', 'install', '--dry-run'])).said).not.toContain('quince')
  await succeed(folder, ['recipes', 'install'])
  await succeed(folder, ['build'])
  expect(allIn(folder)).toMatchObject({ shop_key: 'quince', port: 80, pg_port: 5432 })
  expect(folder.read(DIST) + folder.read('params.lock')).not.toContain('quince')
})

test("a project's example file takes the parameters, under names that the printed code uses", async () => {
  const folder = using(['pg'], { '.env.example': 'PORT=1\n', '.env': 'PORT=2\n' }, { type: 'module' })
  const { stdout } = await succeed(folder, ['recipes', 'install'])
  await succeed(folder, ['build'])
  expect(folder.exists(DIST)).toBe(false)
  expect(allIn(folder)).toMatchObject({ PORT: '2', PG_PORT: 5432, PG_SSL: false })
  expect(stdout).toMatch(/import pg from 'pg'\n {2}import \{ load \}[\s\S]*get\('PG_HOST'\)/)
})

test.each([
  [{ env: { URL: 'a', KEY: GENERATE } }, '.env.example'],
  [{ dotenv: { local: { URL: 'a', KEY: GENERATE } } }, '.env.local.example'],
])('variables for an ignored file reach a committed one too: %j', async (manifest, example) => {
  const folder = repository({ 'package.json': {} })
  await install(folder, 'kit', recipe(manifest))
  expect(folder.read(example)).toContain('URL=a\nKEY=\n')
  await remove(folder, 'kit')
  expect(git(folder, 'status', '--short')).toBe('')
})

test.each([LOCAL, 'config/app.json', '.env'])('the hook for %s outlives the last recipe', async (file) => {
  const folder = using(['pg'], {}, { 'incenteev-parameters': { file }, scripts: { postinstall: 'params build' } })
  for (const args of [['recipes', 'install'], ['build'], ['recipes', 'remove', 'pg'], ['build']])
    await succeed(folder, args)
  expect(folder.read(`${file}.dist`)).not.toMatch(/pg_/i)
})

test.each([
  ['merge', ['mongodb', 'pg']],
  ['rebase', ['mongodb', 'pg']],
  ['merge', ['pg']],
])("a %s respects one branch's removal from %j", async (command, first) => {
  const folder = using(Object.keys(VERSIONS), { [DIST]: yaml('a: 1'), '.gitignore': 'node_modules' })
  const step = async (...args) => {
    await succeed(folder, ['recipes', ...args])
    commit(folder)
  }
  git(folder, 'init')
  await step('install', ...first)
  git(folder, 'checkout', '-b', 'side')
  await step('remove', 'pg')
  git(folder, 'checkout', 'main')
  await step('install', 'redis')
  expect(gitSays(folder, [command, 'side']).said).toMatch(/CONFLICT.*params\.lock/)
  git(folder, 'checkout', 'side', '--', DIST)
  expect(await checked(folder)).toContain('MERGE_CONFLICT')
  expect((await succeed(folder, ['recipes', 'install', 'redis'])).stdout).toContain('Merged both sides')
  expect(Object.keys(lockOf(folder).recipes)).toEqual([...first.filter((name) => name !== 'pg'), 'redis'])
})

test('check names a recipe that is pending, outdated or without its package, until it is declined', async () => {
  const shipped = (version) =>
    installed('kit', '1.0.0', { 'r/manifest.json': { gitignore: [version] } }, { params: { recipe: 'r' } })
  const folder = app({ ...shipped('/1'), '.env': '' }, { dependencies: { kit: '1' } })
  expect(await checked(folder)).toEqual(['PENDING_RECIPE'])
  expect((await params(folder, ['check', '--strict'])).exitCode).toBe(0)
  await succeed(folder, ['recipes', 'install', '--yes'])
  expect(await checked(folder.write(shipped('/2')))).toEqual(['OUTDATED_RECIPE'])
  await succeed(folder, ['recipes', 'decline', 'kit'])
  expect(await checked(folder)).toEqual([])
  await remove(folder, 'kit')
  await succeed(folder, ['recipes', 'install', '--yes'])
  expect([folder.exists('params.lock'), await checked(folder)]).toEqual([false, []])
  await succeed(folder, ['recipes', 'install', 'kit', '--yes'])
  expect(await checked(folder.write({ 'package.json': {} }))).toEqual(['ORPHANED_RECIPE'])
})

test.each([
  ['DATABASE_URL=', []],
  ['DB_HOST=', []],
  ['PORT=', ['PENDING_RECIPE']],
])('a built-in recipe is not offered to a project that has its own settings: %s', async (line, findings) => {
  const folder = using(['pg'], { '.env.example': line, '.env': line }, { 'incenteev-parameters': { file: '.env' } })
  expect(await checked(folder)).toEqual(findings)
})

test.each([
  ['no block', {}],
  ['one entry', { 'incenteev-parameters': { file: LOCAL, 'env-map': { a: 'A' } } }],
  ['a list', { 'incenteev-parameters': [{ file: '.env' }, { file: LOCAL }] }],
  ['extra', { extra: { 'incenteev-parameters': { file: LOCAL } } }],
])('with %s, a recipe renames a parameter and maps a variable, and takes both back', async (_, manifest) => {
  const folder = app({ [DIST]: yaml('a: 1'), '.env.dist': '' }, manifest)
  const before = folder.read('package.json')
  await install(folder, 'kit', recipe({ container: { old: 'x' } }))
  await succeed(folder, ['set', 'old', 'mine'])
  await update(
    folder,
    'kit',
    recipe({ container: { url: 'x' }, 'rename-map': { url: 'old' }, 'env-map': { url: 'URL' } }),
  )
  await install(folder, 'other', recipe({ container: { b: 1 }, 'env-map': { b: 'B' } }))
  await succeed(folder, ['build'])
  expect([allIn(folder).url, allIn(folder, { URL: 'theirs' }).url]).toEqual(['mine', 'theirs'])
  await remove(folder, 'kit')
  expect(allIn(folder, { B: '2', URL: 'theirs' })).toMatchObject({ b: 2, url: 'mine' })
  await remove(folder, 'other')
  expect(folder.read('package.json')).toBe(before)
})

test('a block that a recipe began stays once init has added to it', async () => {
  const folder = using(['redis'])
  for (const args of [['recipes', 'install'], ['init'], ['recipes', 'remove', 'redis'], ['build']])
    await succeed(folder, args)
  expect(JSON.parse(folder.read('package.json'))['incenteev-parameters']).toEqual({
    file: LOCAL,
    'sample-secrets': 'dev-only',
  })
})

test('an alias is shown before anything is installed, and a version asks for the package of that name', async () => {
  const said = async (...args) => (await succeed(app(), args)).said
  expect(await said('add', 'postgres', '--dry-run')).toMatch(
    /Would run npm install pg\n[\s\S]*postgres is an alias of pg/,
  )
  expect(await said('add', 'postgres@3', '--dry-run')).toContain('Would run npm install postgres@3')
  expect(await said('recipes', 'list')).toContain('mysql2 (mysql)')
})

test('a lock that knows no message shows it once', async () => {
  const [folder, kit] = [app(), recipe({ gitignore: ['/a'] }, { 'post-install.txt': 'Read me.' })]
  await install(folder, 'kit', kit)
  fs.writeFileSync(folder.at('params.lock'), folder.read('params.lock').replace(/ *"message".*\n/, ''))
  expect((await update(folder, 'kit', kit)).stdout).toContain('Read me.')
  expect((await update(folder, 'kit', kit)).stdout).not.toContain('Read me.')
  expect((await update(folder, 'kit', kit.write({ 'post-install.txt': 'News.' }))).stdout).toContain('News.')
})
