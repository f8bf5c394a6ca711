import fs from 'node:fs'
import { expect, test } from 'vitest'
import { runBuild } from '../../src/builder/run'
import { git, paramsAtTerminal } from '../support/command'
import { checked, params } from '../support/in-process'
import { commit, repository } from '../support/repository'
import { DIST, LOCAL, project, yaml } from '../support/scratch'

const SEEN = '.params/seen.json'
const namedBy = async (folder, options) =>
  (await runBuild({ cwd: folder.root, processEnv: {}, ...options })).findings.map(({ code, name }) => `${code} ${name}`)

/** A project that was built from the first text, and whose dist file now has the second. */
async function changed(before, after, local, config = {}) {
  const [file, dist] = config.file ? [config.file, `${config.file}.dist`] : [LOCAL, DIST]
  const folder = project(config, { [dist]: before, [file]: local })
  await namedBy(folder)
  return folder.write({ [dist]: after })
}

test('it is named once, whichever branches are visited, and only where the old default is in use', async () => {
  const mine = yaml('api_version: v1', 'page_size: 15')
  const folder = repository({ [DIST]: yaml('api_version: v1', 'page_size: 10'), [LOCAL]: mine })
  await params(folder, ['build'])
  git(folder, 'checkout', '-b', 'next')
  commit(folder, { [DIST]: yaml('api_version: v2', 'page_size: 20') })
  expect(await checked(folder)).toEqual(['CHANGED_DEFAULT api_version'])
  expect((await params(folder, ['check', '--strict'])).exitCode).toBe(0)
  expect((await params(folder, ['build'])).stderr).toBe(
    'note: parameters.yml:2:3: "api_version" has a new default in parameters.yml.dist, and you still have the old one. To take it, run "params set api_version --default".\n',
  )
  for (const branch of ['next', 'main', 'next']) {
    git(folder, 'checkout', branch)
    expect((await params(folder, ['build'])).stderr).toBe('')
  }
  expect(folder.read(LOCAL)).toBe(mine)
})

test.each([
  ['a .env file', { file: '.env' }, 'A=1\n', 'A=2\n', ['A']],
  ['a JSON file', { file: 'a.json', 'parameter-key': false }, '{"a": [1]}', '{"a": [1, 2]}', ['a']],
  ['a key inside a map', {}, yaml('db: {a: 1, b: 1}'), yaml('db: {a: 1, b: 2}'), ['db.b']],
  ['another spelling', {}, yaml('a: x'), yaml('# Now with a comment', 'a: "x"'), []],
  ['another placeholder', {}, yaml('a: changeme'), yaml('a: <TOKEN>'), []],
  ['a key that the environment sets', { 'env-map': { a: 'A' } }, yaml('a: 1'), yaml('a: 2'), []],
])('%s', async (_, config, before, after, names) => {
  const folder = await changed(before, after, undefined, config)
  expect(await namedBy(folder, { processEnv: { A: '1' } })).toEqual(names.map((name) => `CHANGED_DEFAULT ${name}`))
})

test("another environment's layer is no change", async () => {
  const files = { [DIST]: yaml('level: debug'), 'prod.dist': yaml('level: error') }
  const folder = project({ 'dist-file': [DIST, '{env}.dist'] }, files)
  await namedBy(folder)
  expect(await namedBy(folder, { env: 'prod' })).toEqual([])
})

test('at a terminal each is offered: Enter keeps, and a replaced value is kept aside', async () => {
  const folder = await changed(
    yaml('a: 1', 'b: 1 # note', 'token: old-sample'),
    yaml('a: 2', 'b: 2', 'token: new-sample'),
  )
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.answer('take 2', '\r')
  await terminal.answer('b has a new default', 't\r')
  await terminal.answer('token has a new default', '\r')
  expect(await terminal.exit).toBe(0)
  expect(terminal.screen()).not.toMatch(/-sample|params set/)
  expect(folder.read(LOCAL)).toBe(yaml('a: 1', 'b: 2 # note', 'token: old-sample'))
  expect(folder.read('.params/removed.json')).toContain('b: 1')
  expect(await paramsAtTerminal(folder, ['build']).exit).toBe(0)
})

test('an offer that was cancelled comes again', async () => {
  const folder = await changed(yaml('a: 1'), yaml('a: 2'))
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.answer('take 2', '\x03')
  expect(await terminal.exit).toBe(130)
  expect(await namedBy(folder)).toEqual(['CHANGED_DEFAULT a'])
})

test("a program's prompt is not asked", async () => {
  const folder = await changed(yaml('a: 1'), yaml('a: 2'))
  const { build } = await import('../support/library')
  await build({ cwd: folder.root, processEnv: {}, prompt: () => 'y' })
  expect(folder.read(LOCAL)).toBe(yaml('a: 1'))
})

test('the memory holds no value, and a build does without it', async () => {
  const folder = await changed(
    yaml('token: sample-token', 'a: 1'),
    yaml('token: sample-token', 'a: 2'),
    yaml('token: my-token', 'a: 1'),
  )
  expect(folder.read(SEEN)).not.toContain('-token')
  expect(
    await namedBy(folder.write({ [SEEN]: '{"version": 1, "defaults": {"parameters.yml": 3}, "trails": [[1]]' })),
  ).toEqual([])
  fs.rmSync(folder.at('.params'), { recursive: true })
  expect(await params(folder.write({ '.params': 'in the way' }), ['build'])).toMatchObject({ exitCode: 0, stderr: '' })
})

test('format 1 of the remembered defaults and names still opens', async () => {
  const seen = fs.readFileSync(new URL('../../fixtures/seen-v1/with-defaults.json', import.meta.url))
  const folder = project(
    {},
    { [SEEN]: seen, [DIST]: yaml('old_name: x', 'size: 20'), [LOCAL]: yaml('new_name: mine', 'size: 10') },
  )
  expect(await namedBy(folder)).toEqual(['CHANGED_DEFAULT size'])
  expect(folder.read(LOCAL)).toBe(yaml('old_name: mine', 'size: 10'))
})

test('a key that is new inside a map is named: by build once, by check and get each time', async () => {
  const folder = await changed(
    yaml('db: {host: x}', 'own: {a: 1}'),
    yaml('db: {host: x, pool: 5}', 'own: {a: 1, b: 1}'),
    yaml('db: {host: y}', 'own: {z: 1}'),
  )
  expect([await namedBy(folder), await namedBy(folder)]).toEqual([['MISSING_IN_MAP db.pool'], []])
  expect(await checked(folder)).toEqual(['MISSING_IN_MAP db.pool'])
  expect((await params(folder, ['get', 'db.pool'])).stderr).toContain(
    'It has a committed default: add it to "db" in parameters.yml.',
  )
})
