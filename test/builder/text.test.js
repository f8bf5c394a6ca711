// An example in a format that we do not parse.
import fs from 'node:fs'
import { expect, test } from 'vitest'
import { git } from '../support/command'
import { checked, params } from '../support/in-process'
import { commit, gitSays, inside, linkPackage, repository } from '../support/repository'
import { project } from '../support/scratch'

const ENTRY = { file: 'app.toml', example: 'app.sample.toml' }
const MAIL = '[mail]\npassword = ""\n'
const OWN = '[mail]\npassword = "Heron-81x77Lm2"\n'
const build = (folder, ...args) => params(folder, ['build', ...args])

async function inUse(manifest) {
  const folder = repository({
    'package.json': { 'incenteev-parameters': ENTRY, ...manifest },
    '.gitignore': 'app.toml\nnode_modules\nside\n',
    'app.sample.toml': MAIL,
  })
  await build(folder)
  return folder.write({ 'app.toml': OWN })
}

test('is copied byte for byte, and never run', async () => {
  const bytes = Buffer.from('\ufeffprocess.exit(7) // é\r\n', 'utf16le')
  const folder = project({ file: 'src/config.js', example: 'config.example.js' }, { 'config.example.js': bytes })
  expect([await checked(folder), (await build(folder, '--dry-run')).exitCode, folder.exists('src')]).toEqual([
    ['NO_LOCAL_FILE'],
    0,
    false,
  ])
  expect((await build(folder)).said).toBe(
    'Creating the "src/config.js" file\n  A copy of config.example.js, for you to edit.\n',
  )
  expect([fs.readFileSync(folder.at('src/config.js')), await checked(folder)]).toEqual([bytes, []])
})

test("takes the example's change, and keeps the old file where only its owner can read it", async () => {
  const folder = (await inUse()).write({ 'app.sample.toml': `${MAIL}port = 25\n` })
  expect(await params(folder, ['check'])).toMatchObject({
    exitCode: 1,
    stdout: '',
    stderr: expect.stringMatching(/has changed.*\n {4}\+ port = 25\n$/),
  })
  expect((await build(folder)).said).toMatch(/^Updating.*\n.*kept in \.params\/earlier\.\n$/)
  const { version, replaced } = JSON.parse(folder.read('.params/examples.json'))
  const kept = `.params/earlier/${replaced[0].keptIn}`
  expect([folder.read('app.toml'), version, folder.read(kept), folder.mode(kept)]).toEqual([
    `${OWN}port = 25\n`,
    1,
    OWN,
    0o600,
  ])
  expect([await checked(folder), git(folder, 'status', '--porcelain')]).toEqual([[], ' M app.sample.toml'])
})

test.each([
  ['has made it', (folder) => folder.write({ 'app.toml': OWN.replace('password', 'secret') })],
  ['says that it is dealt with', (folder) => build(folder, '--mark-done', 'app.toml')],
])("a change that meets the owner's is shown until the owner %s", async (_, settle) => {
  const folder = (await inUse()).write({ 'app.sample.toml': '[mail]\nsecret = ""\n' })
  for (const command of ['build', 'build', 'check']) {
    const { exitCode, said } = await params(folder, [command])
    expect([exitCode, folder.read('app.toml')]).toEqual([0, OWN])
    expect(said).toMatch(
      /^warning: app\.toml: app\.sample\.toml has changed where you have too.*\n {4}- password = ""\n {4}\+ secret = ""\n$/,
    )
  }
  await settle(folder)
  expect([(await build(folder)).said, await checked(folder)]).toEqual(['The "app.toml" file is up to date.\n', []])
  expect(folder.read('app.toml')).toContain('Heron')
})

test('a file from before the first build is never changed, and is told what it lacks', async () => {
  const folder = project(ENTRY, { 'app.sample.toml': `${MAIL}port = 25\n`, 'app.toml': OWN })
  expect((await build(folder)).said).toMatch(/has settings that your file lacks.*\n {4}\+ port = 25\n$/)
  expect([folder.read('app.toml'), (await build(folder, '--mark-done', 'other.toml')).exitCode]).toEqual([OWN, 1])
})

test('an install away from a developer writes nothing, and a build that is typed there warns', async () => {
  const folder = project(ENTRY, { 'app.sample.toml': MAIL })
  const before = folder.tree()
  const installed = await params(folder, ['build'], { env: { npm_lifecycle_event: 'postinstall' } })
  expect([installed.said, folder.tree()]).toEqual([expect.stringMatching(/^Skipping the "app.toml" file/), before])
  expect((await params(folder, ['build'], { env: { NODE_ENV: 'production' } })).stderr).toContain(
    'values for development',
  )
})

test('a git hook only reports the change', async () => {
  const folder = linkPackage(await inUse({ params: { 'git-hooks': true } }))
  git(folder, 'checkout', '-b', 'other')
  commit(folder, { 'app.sample.toml': `${MAIL}plugin = "./planted.js"\n` })
  git(folder, 'checkout', '-')
  expect(gitSays(folder, ['checkout', 'other']).said).toMatch(/app\.sample\.toml has changed.*\n {4}\+ plugin/)
  expect(folder.read('app.toml')).toBe(OWN)
})

test("a new worktree starts from the main checkout's file, and takes its own branch's changes", async () => {
  const folder = await inUse({ params: { 'share-with-worktrees': true } })
  git(folder, 'worktree', 'add', 'side')
  await build(inside(folder, 'side').write({ 'app.sample.toml': `${MAIL}port = 25\n` }))
  expect([folder.read('side/app.toml'), folder.read('app.toml')]).toEqual([`${OWN}port = 25\n`, OWN])
})

test('its secrets may not be committed, in the file or anywhere else', async () => {
  const folder = (await inUse()).write({ 'notes.md': 'Try Heron-81x77Lm2\n', '.gitignore': '' })
  git(folder, 'add', 'notes.md')
  const { exitCode, said } = await params(folder, ['check', '--staged'])
  expect([exitCode, said.includes('password (app.toml)'), said.includes('Heron')]).toEqual([1, true, false])
  expect(await checked(folder)).toEqual(['NOT_IGNORED'])
})

test('the stored sample still serves as the earlier text, and a newer format is refused', async () => {
  const record = fs.readFileSync(new URL('../../fixtures/examples-v1/examples.json', import.meta.url), 'utf8')
  const folder = project(ENTRY, {
    'app.sample.toml': `${MAIL}port = 25\n`,
    'app.toml': OWN,
    '.params/examples.json': record,
  })
  await build(folder)
  expect([folder.read('app.toml'), JSON.parse(folder.read('.params/examples.json')).replaced.length]).toEqual([
    `${OWN}port = 25\n`,
    2,
  ])
  folder.write({ '.params/examples.json': record.replace('"version": 1', '"version": 2') })
  expect((await build(folder)).stderr).toContain('a newer parameter-handler wrote this file')
})

test.each([
  [{ 'env-map': { a: 'A' } }, /has "env-map", but app.toml is copied as text/],
  [{ example: ['a.toml', 'b.toml'] }, /Give it one "example"/],
  [{ example: 'app.toml' }, /are the same file/],
])('the entry %j is refused', async (entry, words) => {
  expect(await build(project({ ...ENTRY, ...entry }, { 'app.toml': OWN }))).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(words),
  })
})

test('is written with the parsed files or not at all', async () => {
  const entries = [{ file: '.env' }, { file: 'blocked/app.toml', example: 'app.sample.toml' }]
  const folder = project(entries, {
    '.env.example': 'A=1\n',
    'app.sample.toml': MAIL,
    blocked: 'a file, and no folder',
  })
  expect([(await build(folder)).exitCode, folder.exists('.env')]).toEqual([1, false])
  fs.rmSync(folder.at('blocked'))
  await build(folder)
  expect([folder.read('.env'), folder.read('blocked/app.toml')]).toEqual(['A=1\n', MAIL])
})
