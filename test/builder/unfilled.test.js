// A key of an example that nobody has filled in, from the build that leaves it to the one that settles it.
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { paramsAtTerminal } from '../support/command'
import { checked, params } from '../support/in-process'
import { build } from '../support/library'
import { commit, repository } from '../support/repository'
import { project } from '../support/scratch'

const ENTRY = { file: '.env', example: '.env.example' }
const MAPS = 'PORT=1\nMAPS_API_KEY=your-key-here\n'
const INSTALL = { npm_lifecycle_event: 'postinstall' }
const app = (example, files, entry) => project({ ...ENTRY, ...entry }, { '.env.example': example, ...files })

/** The names that a build with somebody there asks for. */
async function asked(folder, answers = {}) {
  const names = []
  await build({ cwd: folder.root, processEnv: {}, prompt: ({ name }) => names.push(name) && (answers[name] ?? '') })
  return names
}

test('a key that was passed over is asked for once it is required, and is reported as one fault until then', async () => {
  const folder = app('STRIPE_SECRET_KEY=\n')
  await asked(folder)
  folder.write({ '.env.example': '# @required\nSTRIPE_SECRET_KEY=\n' })
  expect(await checked(folder)).toEqual(['INVALID_VALUE STRIPE_SECRET_KEY'])
  expect(await asked(folder, { STRIPE_SECRET_KEY: 'Heron' })).toEqual(['STRIPE_SECRET_KEY'])
  expect([folder.read('.env'), await checked(folder)]).toEqual(['STRIPE_SECRET_KEY=Heron\n', []])
})

describe.each([
  ['a build without a terminal wrote', MAPS, undefined],
  ['was copied by hand', MAPS, MAPS],
  ['arrived as a comment', 'PORT=1\nMAPS_API_KEY=\n', 'PORT=1\n'],
])('a blank that %s', (_, example, own) => {
  async function left() {
    const folder = app(example, { '.env': own })
    await params(folder, ['build', '-n'])
    return folder
  }

  test('is named by check, by run, and in one line by each install', async () => {
    const folder = await left()
    const before = folder.read('.env')
    expect(await checked(folder)).toEqual(['UNFILLED MAPS_API_KEY'])
    const [plain, strict] = [await params(folder, ['check']), await params(folder, ['check', '--strict'])]
    expect([plain.exitCode, strict.exitCode, plain.stdout]).toEqual([0, 1, ''])
    const line = /^warning: \.env: MAPS_API_KEY is still to fill in\. .*\n$/
    expect((await params(folder, ['run', '--', 'node', '-e', '0'])).said).toMatch(line)
    expect(await params(folder, ['build'], { env: INSTALL })).toMatchObject({
      exitCode: 0,
      said: expect.stringMatching(line),
    })
    expect(folder.read('.env')).toBe(before)
  })

  test('is asked for by the next build with somebody there', async () => {
    const folder = await left()
    expect(await asked(folder, { MAPS_API_KEY: 'Heron' })).toEqual(['MAPS_API_KEY'])
    expect([folder.read('.env'), folder.exists('.params/removed.json')]).toEqual([
      'PORT=1\nMAPS_API_KEY=Heron\n',
      false,
    ])
    expect([await asked(folder), await checked(folder)]).toEqual([[], []])
  })

  test('is only a note once it has been passed over', async () => {
    const folder = await left()
    const before = folder.read('.env')
    expect([await asked(folder), await asked(folder), folder.read('.env')]).toEqual([['MAPS_API_KEY'], [], before])
    expect((await params(folder, ['build'], { env: INSTALL })).stderr).toBe('')
    expect((await params(folder, ['run', '--', 'node', '-e', '0'])).said).toBe('')
    expect(await params(folder, ['check', '--strict'])).toMatchObject({
      exitCode: 0,
      stderr: 'note: .env: MAPS_API_KEY is not filled in.\n',
    })
  })

  test('is nothing to speak of where the environment has the key', async () => {
    expect(await checked(await left(), { env: { MAPS_API_KEY: 'real' } })).toEqual([])
  })
})

test('a blank that its owner has commented out is not asked for', async () => {
  const folder = app('CHAT_TOKEN=\n', { '.env': '# CHAT_TOKEN=\nMINE=1\n' })
  expect([await asked(folder), await checked(folder)]).toEqual([[], ['BLANK_LEFT']])
})

test('a blank in YAML is followed in the same way', async () => {
  const folder = project(
    { file: 'c.yml', example: 'c.example.yml' },
    { 'c.example.yml': 'bot:\n  token: YOUR_TOKEN\n' },
  )
  await params(folder, ['build', '-n'])
  expect((await params(folder, ['run', '--', 'node', '-e', '0'])).stderr).toContain('bot.token is still to fill in')
  await asked(folder, { 'bot.token': '12345' })
  expect([folder.read('c.yml'), await checked(folder)]).toEqual(["bot:\n  token: '12345'\n", ['BLANK_LEFT']])
})

test('with a list under "ask", only its keys count', async () => {
  const folder = app(`${MAPS}OWNER=\n`, {}, { ask: ['OWNER'] })
  await params(folder, ['build', '-n'])
  expect([await checked(folder), await asked(folder)]).toEqual([['UNFILLED OWNER', 'BLANK_LEFT'], ['OWNER']])
})

test('an entry of the last release goes on taking a placeholder for a value', async () => {
  const folder = project({ file: '.env', ask: 'blanks' }, { '.env.example': `${MAPS}JWT_SECRET=changeme\n` })
  await params(folder, ['build', '-n'])
  expect([folder.read('.env'), await checked(folder), await asked(folder)]).toEqual([
    folder.read('.env.example'),
    [],
    [],
  ])
})

test('the stored sample says which blanks are settled', async () => {
  const seen = fs.readFileSync(new URL('../../fixtures/seen-v1/with-blanks.json', import.meta.url))
  const folder = app('BOT_TOKEN=\nMAPS_API_KEY=\n', {
    '.env': '# BOT_TOKEN=\nMAPS_API_KEY=\n',
    '.params/seen.json': seen,
  })
  expect(await asked(folder)).toEqual(['BOT_TOKEN'])
})

test('at a terminal, the answer takes the place of an empty value, and leaves its remark a comment', async () => {
  const example = 'CHAT_TOKEN=#from the portal\n'
  const folder = app(example, { '.env': example })
  expect(await checked(folder)).toEqual(['UNFILLED CHAT_TOKEN'])
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.answer('1/1 CHAT_TOKEN', 'Heron\r')
  expect([await terminal.exit, folder.read('.env')]).toEqual([0, 'CHAT_TOKEN=Heron #from the portal\n'])
})

describe('a secret that the app makes up itself', () => {
  const OWN = '# openssl rand -hex 16\nSESSION_SECRET=\nJWT_SECRET=changeme\n# Optional\nCRON_SECRET=\n'

  test.each([[{}], [{ NODE_ENV: 'test' }]])('is generated with nobody there under %j', async (env) => {
    const folder = app(OWN)
    const { said } = await params(folder, ['build'], { env })
    expect(folder.read('.env')).toMatch(
      /\nSESSION_SECRET=[\da-f]{32}\nJWT_SECRET=[\da-f]{64}\n# Optional\nCRON_SECRET=\n$/,
    )
    expect([said.match(/[\da-f]{32}|fill in|chmod/), await checked(folder, { env })]).toEqual([null, []])
  })

  test('is not generated in production, or beneath a real variable', async () => {
    const [server, supplied] = [app(OWN), app(OWN)]
    await params(server, ['build'], { env: { NODE_ENV: 'production' } })
    await params(supplied, ['build'], { env: { SESSION_SECRET: 'a', JWT_SECRET: 'b' } })
    expect([server.read('.env'), supplied.read('.env')]).toEqual([OWN.replace('changeme', ''), OWN])
  })

  test('never replaces a placeholder that the app has been using, not even at Enter', async () => {
    const folder = app(OWN, { '.env': OWN })
    await params(folder, ['build', '-n'])
    expect(folder.read('.env')).toBe(OWN)
    await asked(folder)
    expect(folder.read('.env')).toMatch(/SESSION_SECRET=[\da-f]{32}\nJWT_SECRET=changeme\n/)
  })
})

describe('a committed .env', () => {
  const DEFAULTS = '# Put your own values in .env.local.\nTITLE=Notes\nBANNER=\n# From the portal\nMODEL_API_KEY=\n'
  async function adopted() {
    const folder = repository({ 'package.json': {}, '.gitignore': '.env.local\n', '.env': DEFAULTS })
    expect(await params(folder, ['init'])).toMatchObject({ exitCode: 0, stderr: '' })
    return commit(folder)
  }

  test('is the example for .env.local, which gets only what must be filled in', async () => {
    const folder = await adopted()
    expect(await asked(folder, { MODEL_API_KEY: 'Heron' })).toEqual(['MODEL_API_KEY'])
    expect(folder.read('.env.local')).toMatch(/^# Your own values.*\n+# From the portal\nMODEL_API_KEY=Heron\n$/)
    expect([folder.read('.env'), folder.exists('.env.example'), await checked(folder)]).toEqual([DEFAULTS, false, []])
  })

  test('goes on giving the app its later changes', async () => {
    const folder = await adopted()
    await asked(folder, { MODEL_API_KEY: 'Heron' })
    commit(folder, { '.env': `${DEFAULTS.replace('Notes', 'Memos')}LIMIT=5\n` })
    expect((await params(folder, ['build', '-n'])).said).toBe('The ".env.local" file is up to date.\n')
    const shown = await params(folder, ['run', '--', 'node', '-p', 'process.env.TITLE + process.env.LIMIT'])
    expect(shown.said).toBe('Memos5\n')
  })
})

test('a committed template with placeholders supplies nothing', async () => {
  const template = 'CACHE_PASSWORD=<password>\n'
  const folder = repository({
    'package.json': { 'incenteev-parameters': ENTRY },
    '.env.example': template,
    '.env.dev': template,
  })
  expect(await asked(folder)).toEqual(['CACHE_PASSWORD'])
})
