// Renames that nobody has declared, and how far a rename reaches.
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { paramsAtTerminal } from '../support/command'
import { checked, params } from '../support/in-process'
import { loadEnv } from '../support/library'
import { commit, repository } from '../support/repository'

const ENTRY = { file: '.env', example: '.env.example' }
const manifest = (more) => ({ 'package.json': { 'incenteev-parameters': { ...ENTRY, ...more } } })
const build = (folder, files = {}, ...args) => params(folder.write(files), ['build', ...args])
const example = (name) => ({ '.env.example': `PORT=1\n# Sends mail\n${name}=localhost\n` })
const loaded = (folder, env) => loadEnv({ cwd: folder.root, env, processEnv: {} })

async function built(files) {
  const folder = repository({ '.gitignore': '.env\n*.local\nc.yml\n', ...manifest(), ...files })
  await build(folder)
  return folder
}

describe('a likely rename', () => {
  const renamed = async (own = 'relay.test') =>
    (await built({ ...example('SMTP_HOST'), '.env': `PORT=1\nSMTP_HOST=${own}\n` })).write(example('MAIL_HOST'))

  async function answered(folder, keys) {
    const terminal = paramsAtTerminal(folder, ['build'])
    await terminal.answer('SMTP_HOST seems to be called MAIL_HOST now', keys)
    await terminal.exit
    return loaded(folder).MAIL_HOST
  }

  test('moves nothing with nobody there, is named once, and is offered at the next terminal', async () => {
    const folder = await renamed()
    const [first, second] = [await build(folder), await build(folder)]
    expect(first.stderr).toMatch(/^warning: .*SMTP_HOST seems to be called MAIL_HOST.*--accept-renames"\.\n$/)
    expect([second.stderr, loaded(folder).MAIL_HOST, await checked(folder)]).toEqual([
      '',
      'localhost',
      ['LIKELY_RENAME SMTP_HOST'],
    ])
    expect([await answered(folder, '\r'), await checked(folder)]).toEqual(['relay.test', []])
  })

  test('that is declined is not offered again, not even after a visit to the old branch', async () => {
    const folder = await renamed()
    expect(await answered(folder, 'n\r')).toBe('localhost')
    await build(folder, example('SMTP_HOST'))
    await build(folder, example('MAIL_HOST'), '--accept-renames')
    expect([loaded(folder).MAIL_HOST, await checked(folder)]).toEqual(['localhost', ['DROPPED_KEY']])
  })

  test('stays open after Esc', async () => {
    const folder = await renamed()
    expect([await answered(folder, '\x1b'), await checked(folder)]).toEqual(['localhost', ['LIKELY_RENAME SMTP_HOST']])
  })

  test('that is accepted holds on the old branch too', async () => {
    const folder = await renamed()
    await build(folder, {}, '--accept-renames')
    await params(folder, ['set', 'MAIL_HOST', 'second.test'])
    await build(folder, example('SMTP_HOST'))
    expect(loaded(folder).SMTP_HOST).toBe('second.test')
  })

  test('leads on if the key is renamed again', async () => {
    const folder = await renamed()
    await build(folder)
    await build(folder, example('MAIL_SERVER'), '--accept-renames')
    expect(loaded(folder).MAIL_SERVER).toBe('relay.test')
  })

  test('is not offered for an untouched value, nor over one that its owner has set', async () => {
    const [untouched, set] = [await renamed('localhost'), await renamed()]
    for (const folder of [untouched, set]) await build(folder)
    await params(set, ['set', 'MAIL_HOST', 'other.test'])
    await build(set, {}, '--accept-renames')
    expect([await checked(untouched), loaded(set).MAIL_HOST]).toEqual([['DROPPED_KEY'], 'other.test'])
  })

  test('is offered for a value that only .env.local has', async () => {
    const folder = await renamed('localhost')
    await build(folder, { '.env.local': 'SMTP_HOST=mine.test\n' }, '--accept-renames')
    expect(loaded(folder).MAIL_HOST).toBe('mine.test')
  })

  test('replaces the secret that a build made up meanwhile, and prints neither', async () => {
    const folder = await built({ '.env.example': 'JWT_SECRET=\n', '.env': 'JWT_SECRET=Heron-81x77Lm2\n' })
    const said = [
      await build(folder, { '.env.example': 'AUTH_JWT_SECRET=\n' }),
      await build(folder, {}, '--accept-renames'),
    ]
    expect([loaded(folder).AUTH_JWT_SECRET, JSON.stringify(said).includes('Heron')]).toEqual(['Heron-81x77Lm2', false])
    expect(folder.read('.params/seen.json') + folder.read('.params/examples.json')).not.toContain('Heron')
  })

  test('of an option that is switched on puts the value where the new option is', async () => {
    const folder = await built({ '.env.example': '# BUCKET=\nZ=1\n', '.env': 'BUCKET=mine\nZ=1\n' })
    await build(folder, { '.env.example': '# BUCKET_NAME=\nZ=1\n' })
    await build(folder, {}, '--accept-renames')
    await params(folder, ['tidy'])
    expect(folder.read('.env')).toBe('BUCKET_NAME=mine\nZ=1\n')
  })

  test('is the pair that diff shows', async () => {
    const folder = await renamed()
    expect((await params(folder, ['diff'])).stdout).toBe(
      'Changed settings since main\nRenamed\n  MAIL_HOST in .env: seems to replace SMTP_HOST\n',
    )
  })

  test('is known from the sample of what a build remembers', async () => {
    const seen = fs.readFileSync(new URL('../../fixtures/seen-v1/with-renames.json', import.meta.url))
    const folder = repository({ ...manifest(), ...example('MAIL_HOST'), '.env': 'PORT=1\nSMTP_HOST=mine\nFAX=1\n' })
    expect((await build(folder, { '.params/seen.json': seen }, '--accept-renames')).stderr).toBe('')
    expect(loaded(folder).MAIL_HOST).toBe('mine')
  })
})

describe('a declared rename', () => {
  const OLD = { ...manifest(), '.env.example': 'DB_PASS=a\nDB_URL=pg://${DB_PASS}@db\n' }
  const NEW = {
    ...manifest({ 'rename-map': { DB_PASSWORD: 'DB_PASS' } }),
    '.env.example': 'DB_PASSWORD=a\nDB_URL=pg://${DB_PASSWORD}@db\n',
  }

  test('reaches the ignored files of the cascade, in both directions, and no backup', async () => {
    const own = { '.env.local': 'DB_PASS=mine\n', '.env.test.local': 'DB_PASS=tests\n', '.env.backup': 'DB_PASS=old\n' }
    const folder = (await built(OLD)).write({ ...own, ...NEW })
    expect(await checked(folder)).toContain('OLD_NAME DB_PASSWORD')
    await build(folder)
    expect([loaded(folder).DB_URL, loaded(folder, 'test').DB_PASSWORD]).toEqual(['pg://mine@db', 'tests'])
    folder.write({ '.env.local': folder.read('.env.local').replace('DB_PASSWORD=mine', 'DB_PASSWORD=second') })
    await build(folder, OLD)
    expect([loaded(folder).DB_URL, folder.read('.env.backup')]).toEqual(['pg://second@db', own['.env.backup']])
  })

  test('only names a file that git tracks', async () => {
    const folder = commit(await built(OLD), { '.env.test': 'DB_PASS=tests\n' })
    expect((await build(folder, NEW)).stderr).toContain('.env.test: DB_PASSWORD is still called DB_PASS here.')
    expect(folder.read('.env.test')).toBe('DB_PASS=tests\n')
  })

  test('reaches references, and no text that only looks like one', async () => {
    const mine = (name) => `MINE="$${name} \${UNSET:-\${${name}}}" # kept\nTEXT='\${DB_PASS}'\nOTHER=\${DB_PASSAGE}\n`
    const folder = await built({ ...OLD, '.env': `DB_PASS=first\nDB_URL=x\n${mine('DB_PASS')}` })
    await build(folder, NEW)
    expect(folder.read('.env')).toContain(mine('DB_PASSWORD'))
  })

  test("leaves the owner's own bridge from the old name alone", async () => {
    const own = 'DB_PASS=first\nDB_PASSWORD=${DB_PASS}\nDB_URL=x\n'
    const folder = await built({ ...NEW, '.env': own })
    expect(folder.read('.env')).toBe(own)
  })

  test('reaches the references of a YAML file', async () => {
    const folder = await built({
      'package.json': { 'incenteev-parameters': { file: 'parameters.yml', 'rename-map': { host: 'server' } } },
      'parameters.yml.dist': 'parameters:\n  host: a\n  url: b\n',
      'parameters.yml': "parameters:\n  server: mine\n  url: 'http://%server%/%%server%%'\n",
    })
    expect(folder.read('parameters.yml')).toBe("parameters:\n  host: mine\n  url: 'http://%host%/%%server%%'\n")
  })
})

describe('a key that changes its form', () => {
  const [VALUE, MAP] = ['cache: false\n', 'cache:\n  host: localhost\n  ttl: 5\n']
  const entry = { 'package.json': { 'incenteev-parameters': { file: 'c.yml', example: 'c.example.yml' } } }

  test.each([
    [VALUE, MAP],
    [MAP, VALUE],
  ])('from %j to %j is named once by a build and each time by check, until it is taken', async (old, now) => {
    const folder = await built({ ...entry, 'c.example.yml': old })
    expect((await build(folder, { 'c.example.yml': now })).stderr).toMatch(
      /^warning: .*"cache" is now a .*--default"\.\n$/,
    )
    expect([(await build(folder)).stderr, await checked(folder)]).toEqual(['', ['CHANGED_FORM cache']])
    await params(folder, ['set', 'cache', '--default'])
    expect([folder.read('c.yml'), await checked(folder)]).toEqual([now, []])
  })

  test('is offered at a terminal if it is untouched', async () => {
    const folder = (await built({ ...entry, 'c.example.yml': VALUE })).write({ 'c.example.yml': MAP })
    const terminal = paramsAtTerminal(folder, ['build'])
    await terminal.answer('cache has a new default', '\x1b[B\r')
    expect([await terminal.exit, folder.read('c.yml')]).toEqual([0, MAP])
  })

  test("is not the owner's switch in place of a map", async () => {
    expect(await checked(await built({ ...entry, 'c.example.yml': MAP, 'c.yml': VALUE }))).toEqual([])
  })
})
