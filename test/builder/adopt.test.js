import { describe, expect, test } from 'vitest'
import { planInit } from '../../src/init/plan'
import { git, paramsAtTerminal } from '../support/command'
import { checked, params } from '../support/in-process'
import { build, load } from '../support/library'
import { DIST, scratch, yaml } from '../support/scratch'

const manifestOf = (folder, home = '.') => JSON.parse(folder.read(`${home}/package.json`))
const blockOf = (folder, home) => manifestOf(folder, home)['incenteev-parameters']

/** A repository with these files; a name that starts with + is committed. */
function repository(files) {
  const names = Object.entries(files).map(([name, text]) => [name.replace(/^\+/, ''), text])
  const folder = scratch({ 'package.json': '{}', ...Object.fromEntries(names) })
  git(folder, 'init')
  for (const name of Object.keys(files).filter((each) => each.startsWith('+'))) git(folder, 'add', '-f', name.slice(1))
  return folder
}

/** Each file that would be built, as `local < example`. */
function adopted(files, request = {}) {
  const folder = repository(files)
  return planInit(folder.root, request).files.map(
    ({ file, distFiles }) => `${file} < ${distFiles[0].find(folder.exists)}`,
  )
}

test.each([
  ...['.env.example', '.env.sample', '.env.template', '.env.dist', '.env-example', '.env_sample', '.env.tpl'].map(
    (name) => [name, '.env'],
  ),
  ...['example.env', '.example.env', 'env.example', 'sample.env', 'env-sample', '.env.example.txt'].map((name) => [
    name,
    '.env',
  ]),
  ['.env.local.example', '.env.local'],
  ['.env.example.local', '.env.local'],
  ['.env.development.sample', '.env.development'],
  ['env-example-mysql', '.env'],
  ['app.env.example', 'app.env'],
  ['.dev.vars.example', '.dev.vars'],
  ['backend/.env.example', 'backend/.env'],
  ['config.sample.yml', 'config.yml'],
  ['example.config.json', 'config.json'],
  ['config/default-example.json', 'config/default.json'],
  ['public/assets/config.yml.dist', 'public/assets/config.yml'],
  ['app/config/parameters.yml.dist', 'app/config/parameters.yml'],
])('%s is the model for %s', (example, local) => expect(adopted({ [example]: '' })).toEqual([`${local} < ${example}`]))

test.each([
  ['a tracked .env', { '+.env': '' }, '.env.local'],
  ['a file in use', { '.env.local': '' }, '.env.local'],
  ["Next's ignore rule", { '.gitignore': '.env*.local' }, '.env.local'],
  ['a rule for both', { '.gitignore': '.env\n.env.local' }, '.env'],
  ['a command in the README', { 'README.md': 'Run:\n\n    cp .env.example .env.local\n' }, '.env.local'],
  [
    'a sentence there',
    { 'README.md': 'Copy the `.env.example` file to `.env.development.local`.' },
    '.env.development.local',
  ],
  ['a file in use over the README', { 'README.md': 'cp .env.example .env.local', '.env': '' }, '.env'],
])('%s shows the name of the local file', (_, files, local) => {
  expect(adopted({ '.env.example': '', ...files })).toEqual([`${local} < .env.example`])
})

test.each([
  '.env.production.example',
  'docker/.env.example',
  'docs/.env.example',
  'test/fixtures/config.example.json',
  'node_modules/a/.env.example',
  'tsconfig.template.json',
  'docker-compose.example.yml',
  'src/response.example.json',
  'config.example.js',
])('beside .env.example, %s is left alone', (other) => {
  expect(adopted({ '.env.example': '', [other]: '' })).toEqual(['.env < .env.example'])
})

test.each([
  [{ 'config.example.json': '{}', '+config.json': '{}' }, /--dist-file config.example.json/],
  [{ 'parameters.yml.dist': 'parameters:\n  a: [' }, /parameters.yml.dist:\d/],
])('beside %j no dist file is invented', async (files, message) => {
  const folder = repository(files)
  const before = folder.tree()
  expect(await params(folder, ['init'])).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(message) })
  expect(folder.tree()).toEqual(before)
})

describe('several examples for one file', () => {
  const rivals = () => repository({ 'env-example-mongo': 'DB=mongo\n', 'env-example-pg': 'DB=pg\n' })

  test('are named, with the command that takes another', async () => {
    const folder = rivals()
    const command = /run: params (.*)/.exec((await params(folder, ['init'])).stderr)[1]
    expect(blockOf(folder).example).toBe('env-example-mongo')
    await params(folder, command.split(' '))
    expect(blockOf(folder)).toEqual({ file: '.env', example: 'env-example-pg' })
  })

  test('are offered at a terminal', async () => {
    const folder = rivals()
    const terminal = paramsAtTerminal(folder, ['init'])
    await terminal.answer('Build .env from', '\x1b[B\r')
    await terminal.answer('Press Enter to agree', '\r')
    await terminal.answer('Add git hooks', 'no\r')
    expect([await terminal.exit, blockOf(folder).example]).toEqual([0, 'env-example-pg'])
  })
})

test.each([
  [
    'package.json',
    { workspaces: ['apps/*', 'examples/*'], scripts: { postinstall: 'params build && husky' } },
    '(params build --workspaces --if-present || test $? = 127) && husky',
  ],
  ['pnpm-workspace.yaml', 'packages: [apps/*, examples/*]', 'params build --workspaces --if-present || test $? = 127'],
])('a monorepo that %s declares gets one hook, and a block in each member', async (name, content, hook) => {
  const members = ['apps/web', 'apps/plain', 'examples/demo'].map((home) => [`${home}/package.json`, '{}'])
  const examples = { 'apps/web/.env.example': 'A=1\n', 'examples/demo/.env.example': 'A=1\n' }
  const folder = repository({ [name]: content, ...Object.fromEntries(members), ...examples })
  expect((await params(folder, ['init'])).stdout).toContain('params build --workspaces')
  expect([manifestOf(folder).scripts.postinstall, blockOf(folder)]).toEqual([hook, undefined])
  expect(manifestOf(folder, 'apps/web')).toEqual({
    'incenteev-parameters': { file: '.env', example: '.env.example' },
    params: { 'check-at-start': true, 'share-with-worktrees': true },
  })
  expect([folder.read('apps/plain/package.json'), folder.read('examples/demo/package.json')]).toEqual(['{}', '{}'])
  const before = folder.tree()
  expect((await params(folder, ['init'])).said).toBe('Everything is set up already.\n')
  await params(folder, ['init', '--cwd', 'apps/web'])
  expect(folder.tree()).toEqual(before)
  expect(await params(folder, ['build', '--workspaces'])).toMatchObject({ exitCode: 0, stderr: '' })
  expect(folder.read('apps/web/.env')).toBe('A=1\n')
  for (const command of ['check', 'build'])
    expect(await params(folder, [command])).toEqual(await params(folder, [command, '--workspaces']))
})

test('init FILE adds to the block, and an older entry gets the newer settings but keeps its own', async () => {
  const manifest = { 'incenteev-parameters': { file: '.env', ask: ['A'] } }
  const folder = repository({ 'package.json': manifest, '.env.example': 'A=1\n', 'bot.sample.json': '{ "a": 1 }' })
  await params(folder, ['init', 'bot.json'])
  expect(blockOf(folder)).toMatchObject([
    { file: '.env', ask: ['A'], 'sample-secrets': 'dev-only' },
    { file: 'bot.json', example: 'bot.sample.json' },
  ])
  expect(folder.read('package.json')).toBe(`${JSON.stringify(manifestOf(folder), null, 2)}\n`)
})

test("init takes the example's name too, and .env in an empty project", async () => {
  expect(adopted({ '.env.sample': '' }, { file: '.env.sample' })).toEqual(['.env < .env.sample'])
  const folder = repository({})
  await params(folder, ['init', '.env'])
  await params(folder, ['build'])
  expect(folder.read('.env')).toBe(folder.read('.env.example'))
})

test('it reads a package.json with a byte-order mark and repeated keys, and changes only its own lines', async () => {
  const start = '\ufeff{\n  "//": "one",\n  "scripts": {\n    "//": "a",\n    "//": "b"'
  const folder = repository({ 'package.json': `${start}\n  },\n  "//": "two"\n}\n`, '.env.example': '' })
  await params(folder, ['init'])
  expect(folder.read('package.json')).toContain(`${start},\n    "postinstall": "params build"\n  },\n  "//": "two",\n`)
})

test("the ignore rules end up right in every clone: no line twice, none left to this machine's own", async () => {
  const folder = repository({ '.gitignore': '.env*\n', '.env.example': 'A=1\n', 'config.example.json': '{}' })
  folder.write({ '.git/info/exclude': 'config.json\n' })
  await params(folder, ['init'])
  expect(folder.read('.gitignore')).toBe('.env*\n/config.json\n!/.env.example\n')
})

test("an app's own file gets nested keys, and keeps its options and its percent signs", async () => {
  const mine = { bot: { id: 'mine', format: '%Y-%m-%d 100%%' }, '%a%': 1, imports: ['x'] }
  const folder = repository({ 'config.example.json': { bot: { id: 'x', retries: 5 } }, 'config.json': mine })
  await params(folder, ['init'])
  await params(folder, ['build'])
  const wanted = { ...mine, bot: { ...mine.bot, retries: 5 } }
  expect([JSON.parse(folder.read('config.json')), load({ cwd: folder.root }).all()]).toEqual([wanted, wanted])
  expect(await checked(folder)).toEqual([])
})

test('an example that is written for load() keeps its references', async () => {
  const folder = repository({ 'config.example.yml': "host: h\nurl: '//%host%'\n" })
  await params(folder, ['init'])
  await params(folder, ['build'])
  expect(load({ cwd: folder.root }).get('url')).toBe('//h')
})

test("a Composer-style project is asked for everything and pruned, and Composer's block is not touched", async () => {
  const folder = repository({ [DIST]: yaml('a: 1', 'b: { c: 1 }'), 'parameters.yml': yaml('old: 1') })
  await params(folder, ['init'])
  const asked = []
  await build({ cwd: folder.root, processEnv: {}, prompt: ({ name }) => asked.push(name) && '' })
  expect([asked, folder.read('parameters.yml').includes('old')]).toEqual([['a', 'b'], false])

  const composer = repository({ 'composer.json': { extra: { 'incenteev-parameters': { file: 'p.yml' } } } })
  const before = composer.read('composer.json')
  await params(composer, ['init'])
  expect([blockOf(composer), composer.read('composer.json'), composer.exists('p.yml.dist')]).toEqual([
    undefined,
    before,
    true,
  ])
})

test('an example beside a committed .env fills only its gaps', async () => {
  const folder = repository({ '+.env': 'API=committed\nKEY=\n', '.env.example': 'API=example\nKEY=mock\n' })
  await params(folder, ['init'])
  await params(folder, ['build'])
  expect(folder.read('.env.local')).toBe('KEY=mock\n')
})
