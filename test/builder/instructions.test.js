// What `init` makes of a project's own instructions, and what it asks a maintainer.
import { describe, expect, test } from 'vitest'
import { paramsAtTerminal } from '../support/command'
import { params } from '../support/in-process'
import { repository } from '../support/repository'

const checkout = (files) => repository({ 'package.json': { private: true }, '.gitignore': '', ...files })
const manifestOf = (folder) => JSON.parse(folder.read('package.json'))
const entriesOf = (folder) =>
  [manifestOf(folder)['incenteev-parameters']]
    .flat()
    .map(({ file, example, format }) => `${example} > ${file}${format ? ` as ${format}` : ''}`)
const empty = (names) => Object.fromEntries(names.split(' ').map((name) => [name, name.includes('json') ? '{}' : '\n']))

test.each([
  ['cp config/app.sample.yaml app.yaml', 'config/app.sample.yaml', 'app.yaml', ['config/app.sample.yaml > app.yaml']],
  ['Copy ``conf/a.sample.yml`` to ``a.yml``.', 'conf/a.sample.yml', 'a.yml', ['conf/a.sample.yml > a.yml']],
  ['Rename `conf/a.sample.yml` to `a.yml`.', 'conf/a.sample.yml', 'a.yml', ['conf/a.sample.yml > conf/a.yml']],
  ['cd bot && cp keys.sample.ini my.ini', 'bot/keys.sample.ini', '', ['bot/keys.sample.ini > bot/my.ini']],
  [
    'Create `.env.local` from [`.env.example`](https://a.test/b.md).',
    '.env.example',
    '',
    ['.env.example > .env.local'],
  ],
  ['copy .\\.env.example .env.local', '.env.example', '', ['.env.example > .env.local']],
  ['cp .env.example .env.production\ncp .env.example .env', '.env.example', '', ['.env.example > .env']],
  [
    'cp config/default.yaml config/local.yaml',
    'config/default.yaml',
    'local.yaml',
    ['config/default.yaml > config/local.yaml'],
  ],
  [
    'See `config/default.yaml`. Copy this to `config/dev.yaml`.',
    'config/default.yaml',
    'dev.yaml',
    ['config/default.yaml > config/dev.yaml'],
  ],
  ['cp docs/config.example.js config.js', 'docs/config.example.js', '', ['docs/config.example.js > config.js']],
  ['cp .env.dev .env', '.env.dev', '.env', ['.env.dev > .env']],
  ['cp logo.svg public/logo.svg\ncp a.json b.json', '.env.example logo.svg a.json', 'public', ['.env.example > .env']],
  ['', 'tokens.example.json', 'tokens.json', ['tokens.example.json > tokens.json']],
  [
    '',
    '.envrc.example src/config.example.ts',
    '',
    ['.envrc.example > .envrc', 'src/config.example.ts > src/config.ts'],
  ],
  ['', 'compose.override.example.yml', '*.override.yml', ['compose.override.example.yml > compose.override.yml']],
  ['', 'example.dev.vars', '', ['example.dev.vars > .dev.vars as dotenv']],
])('the README %j, with %s and the ignore rule %j', async (readme, names, ignored, entries) => {
  const folder = checkout({ ...empty(names), 'README.md': `${readme}\n`, '.gitignore': `${ignored}\n` })
  expect(await params(folder, ['init'])).toMatchObject({ exitCode: 0, stderr: '' })
  expect(entriesOf(folder)).toEqual(entries)
  expect(await params(folder, ['build'])).toMatchObject({ exitCode: 0, stderr: '' })
  for (const entry of entries) expect(folder.exists(entry.split(' ')[2])).toBe(true)
})

test('the manual counts only where the README has no copy step', async () => {
  const files = { '.env.example': '', 'docs/setup.md': 'cp .env.example .env.local\n' }
  const folders = [checkout(files), checkout({ ...files, 'CONTRIBUTING.md': 'cp .env.example .env\n' })]
  for (const folder of folders) await params(folder, ['init'])
  expect(folders.map(entriesOf)).toEqual([['.env.example > .env.local'], ['.env.example > .env']])
})

test('JSON that is only a template is copied as text', async () => {
  const folder = checkout({ 'config.example.json': '{ "id": <your id> }\n' })
  await params(folder, ['init'])
  expect(entriesOf(folder)).toEqual(['config.example.json > config.json as text'])
})

test('each example of settings that is left alone is named, and no template of the code', async () => {
  const folder = checkout(empty('.env.example nginx.conf.example ecosystem.config.example.js src/mail.template.ts'))
  expect((await params(folder, ['init'])).stderr).toMatch(
    /^note: Left alone: nginx.conf.example, ecosystem.config.example.js\. /,
  )
})

test.each([
  ['', 'parameters.yml.dist', 'parameters:'],
  ['.env', '.env.example', ''],
])('with no example and the ignore rule %j, %s has no key', async (ignored, starter, rest) => {
  const folder = checkout({ '.gitignore': ignored })
  await params(folder, ['init'])
  expect(
    folder
      .read(starter)
      .replace(/^#.*\n/gm, '')
      .trim(),
  ).toBe(rest)
  expect(await params(folder, ['build'])).toMatchObject({ exitCode: 0, stderr: '' })
})

test('without a terminal, init names the git hooks, and promises no check at start', async () => {
  const { said } = await params(checkout({ '.env.example': 'PORT=1\n' }), ['init'])
  expect([said.includes('params init --git-hooks'), /start/.test(said)]).toEqual([true, false])
})

describe('at a terminal', () => {
  const BOT = { '.env.example': 'CHAT_TOKEN=\nMUSIC_TOKEN=\nOWNER=\n' }

  test('Enter keeps our guess, and takes the git hooks', async () => {
    const folder = checkout(BOT)
    const terminal = paramsAtTerminal(folder, ['init'])
    await terminal.answer('Press Enter to agree', '\r')
    await terminal.answer('Add git hooks', '\r')
    expect([await terminal.exit, terminal.screen().match(/CHAT_TOKEN, MUSIC_TOKEN/g).length]).toEqual([0, 1])
    expect(manifestOf(folder)['incenteev-parameters']).toEqual({ file: '.env', example: '.env.example' })
    expect(folder.read('.git/hooks/post-merge')).toContain('git-hook')
  })

  test('the list is corrected in one step, and undo still takes the entry out', async () => {
    const folder = checkout(BOT)
    const terminal = paramsAtTerminal(folder, ['init'])
    await terminal.answer('Press Enter to agree', '+OWNR\r')
    await terminal.waitFor('Did you mean "OWNER"?')
    await terminal.answer('Press Enter to agree', '+OWNER -MUSIC_TOKEN\r')
    await terminal.answer('Add git hooks', 'no\r')
    expect([await terminal.exit, folder.exists('.git/hooks/post-merge')]).toEqual([0, false])
    expect(manifestOf(folder)['incenteev-parameters'].ask).toEqual(['CHAT_TOKEN', 'OWNER'])
    await params(folder, ['init', '--undo'])
    expect(manifestOf(folder)).toEqual({ private: true })
  })

  test('Ctrl-C writes nothing', async () => {
    const folder = checkout(BOT)
    const before = folder.tree()
    const terminal = paramsAtTerminal(folder, ['init'])
    await terminal.answer('Press Enter to agree', '\x03')
    expect([await terminal.exit, folder.tree()]).toEqual([130, before])
  })
})

test.each([
  ['list', 'show'],
  ['status', 'check'],
  ['sync', 'build'],
])('"params %s" leads to %s', async (typed, meant) => {
  expect(await params(checkout(), [typed])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(`Did you mean "${meant}"?`),
  })
})
