// What an `example` entry does at an install, on each kind of machine, and in a build that somebody types.
import { describe, expect, test } from 'vitest'
import { git, node, paramsAtTerminal, paramsProcess } from '../support/command'
import { checked, params } from '../support/in-process'
import { build, load } from '../support/library'
import { inside, repository } from '../support/repository'
import { project, scratch } from '../support/scratch'

const ENTRY = { file: '.env', example: '.env.example' }
const SHOP = 'SITE_URL=http://localhost:3000\nSKIP_LOGIN=true\nPAGE_SIZE=20\nSESSION_SECRET=changeme\n'
/** What a build in dev makes of it: the session's secret is made up. */
const built = (pageSize = 20) =>
  expect.stringMatching(`^${SHOP.replace('20', pageSize).replace('changeme', '[0-9a-f]{64}')}$`)
const INSTALL = { npm_lifecycle_event: 'postinstall' }
const PRODUCTION = { NODE_ENV: 'production' }

const checkout = (files, entry) =>
  repository({ 'package.json': { 'incenteev-parameters': { ...ENTRY, ...entry } }, '.env.example': SHOP, ...files })
const install = (folder, env, ...args) => params(folder, ['build', ...args], { env: { ...INSTALL, ...env } })
const withIdentity = () => ({ HOME: scratch({ '.gitconfig': '[user]\n\temail = a@example.test\n' }).root })

describe('an install with no terminal', () => {
  test.each([
    ['an image, which has no git identity', () => ({})],
    ['CI', () => ({ ...withIdentity(), CI: 'true' })],
    ['a CI that does not set CI', () => ({ ...withIdentity(), TF_BUILD: 'True' })],
    ['a server', () => ({ ...withIdentity(), ...PRODUCTION })],
    ['a staging server', () => ({ ...withIdentity(), APP_ENV: 'staging' })],
    ['a production install', () => ({ ...withIdentity(), npm_config_production: 'true' })],
  ])('writes nothing in %s, and names in one line what nothing supplies', async (_, envOf) => {
    const folder = checkout({ '.env.example': `${SHOP}# @required\nLEDGER_URL=\n` })
    git(folder, 'config', 'user.email', 'copied@example.test')
    const before = folder.tree()
    const { exitCode, said } = await install(folder, { ...envOf(), PAGE_SIZE: '5' })
    expect([exitCode, folder.tree()]).toEqual([0, before])
    expect(said).toMatch(
      /^Skipping .* no value for LEDGER_URL, SITE_URL, SKIP_LOGIN(,| and) SESSION_SECRET\. .*"params build"\.\n$/,
    )
  })

  test('writes the defaults in a checkout with a git identity, but not in a folder that is no checkout', async () => {
    const [clone, upload] = [checkout(), project(ENTRY, { '.env.example': SHOP })]
    for (const folder of [clone, upload]) await install(folder, withIdentity())
    expect([clone.read('.env'), upload.exists('.env')]).toEqual([built(), false])
  })

  test("keeps a developer's file in step, and makes one in a sibling worktree", async () => {
    const folder = checkout({ '.env': 'PAGE_SIZE=7\n' })
    await install(folder)
    expect(folder.read('.env')).toEqual(built(7))
    git(folder, 'worktree', 'add', 'side')
    await install(inside(folder, 'side'))
    expect(folder.read('side/.env')).toEqual(built())
  })

  test.each([
    ['that names production', 'NODE_ENV=production\nSITE_URL=https://shop.test\n', {}, /no value for SKIP_LOGIN/],
    ['that we cannot read', 'SITE_URL="open\n\0', PRODUCTION, /params build/],
  ])("leaves a server's file %s as it is", async (_, own, env, words) => {
    const folder = checkout({ '.env': own })
    const before = folder.tree()
    expect(await install(folder, env)).toMatchObject({ exitCode: 0, stdout: expect.stringMatching(words), stderr: '' })
    expect(folder.tree()).toEqual(before)
  })

  test('still builds the entry beside it that has a dist file', async () => {
    const folder = project([ENTRY, { file: 'a.env' }], { '.env.example': SHOP, 'a.env.dist': 'A=1\n' })
    await install(folder, { CI: 'true' })
    expect([folder.exists('.env'), folder.read('a.env')]).toEqual([false, 'A=1\n'])
  })

  test('leaves a required key out, which fails a typed build and check, and is asked for at the next terminal', async () => {
    const folder = checkout({ '.env.example': 'A=1\n# @required\nLEDGER_URL=\n' })
    expect(await install(folder, withIdentity())).toMatchObject({
      exitCode: 0,
      stderr: expect.stringMatching(/^warning: .*LEDGER_URL is required/),
    })
    expect(folder.read('.env')).toBe('A=1\n')
    expect([(await params(folder, ['build'])).exitCode, await checked(folder)]).toEqual([
      1,
      ['MISSING_VALUE LEDGER_URL'],
    ])
    const terminal = paramsAtTerminal(folder, ['build'], INSTALL)
    await terminal.answer('LEDGER_URL', 'pg://db\r')
    expect([await terminal.exit, folder.read('.env')]).toEqual([0, 'A=1\n# @required\nLEDGER_URL=pg://db\n'])
  })

  test('takes the defaults anywhere if the hook says --no-interaction, or a program "interactive: false"', async () => {
    const [first, second] = [checkout(), checkout()]
    await install(first, { CI: 'true' }, '-n')
    const options = { cwd: second.root, processEnv: { ...INSTALL, CI: 'true' } }
    expect((await build(options)).files[0].status).toBe('skipped')
    await build({ ...options, interactive: false })
    expect([first.read('.env'), second.read('.env')]).toEqual([built(), built()])
  })
})

test('an install at a terminal needs no other sign of a developer, even with nothing to ask', async () => {
  const folder = project(ENTRY, { '.env.example': 'A=1\n' })
  expect([await paramsAtTerminal(folder, ['build'], INSTALL).exit, folder.read('.env')]).toEqual([0, 'A=1\n'])
})

test('an absent example is skipped', async () => {
  const skipped = { exitCode: 0, said: 'Skipping the ".env" file: there is no .env.example.\n' }
  expect([await install(project(ENTRY)), await params(project(ENTRY), ['build'])]).toMatchObject([skipped, skipped])
})

describe('a typed build outside dev and test', () => {
  test('leaves sample secrets out, and names the values for development once, in one warning', async () => {
    const folder = checkout()
    const { stderr } = await params(folder, ['build'], { env: PRODUCTION })
    expect(folder.read('.env')).toBe(SHOP.replace('changeme', ''))
    expect(stderr.match(/.*for development.*/g)).toEqual([expect.stringMatching(/but SITE_URL(,| and) SKIP_LOGIN got/)])
    expect((await params(folder, ['build'], { env: PRODUCTION })).stderr).not.toContain('development')
  })

  test('writes no default beneath a real variable, and no file if the host sets them all', async () => {
    const [folder, env] = [checkout(), { ...PRODUCTION, SITE_URL: 'https://shop.test', SESSION_SECRET: 'x' }]
    await params(folder, ['build'], { env: { ...env, SKIP_LOGIN: 'false', PAGE_SIZE: '5' } })
    expect(folder.exists('.env')).toBe(false)
    await params(folder, ['build'], { env })
    expect(folder.read('.env')).toBe('SKIP_LOGIN=true\nPAGE_SIZE=20\n')
  })

  test('follows the finer settings', async () => {
    const folder = checkout({ '.env': 'MINE=1\n' }, { 'sample-secrets': 'everywhere', 'keep-outdated': false })
    await params(folder, ['build'], { env: PRODUCTION })
    expect(folder.read('.env')).toBe(SHOP)
  })
})

describe('a new key with an empty default', () => {
  const EXAMPLE = 'A=1\n# Where alerts go\nPAGER_HOOK=\nlower=""\n'

  test('arrives as a comment in an existing file, once and with no further word', async () => {
    const folder = checkout({ '.env.example': EXAMPLE, '.env': 'A=2\r\n' })
    expect((await params(folder, ['build'])).said).toMatch(/PAGER_HOOK.*lower \(new option, as a comment\)/)
    expect((await params(folder, ['build'])).said).toBe('The ".env" file is up to date.\n')
    expect(folder.read('.env')).toBe('A=2\r\n# Where alerts go\r\n# PAGER_HOOK=\r\n# lower=""\r\n')
    expect(await checked(folder)).toEqual([])
    await params(folder, ['set', 'PAGER_HOOK', 'x'])
    expect(folder.read('.env').match(/^(?:PAGER_HOOK=x|# Where.*)/gm)).toHaveLength(2)
  })

  test('is not added again where the example has the same comment', async () => {
    const folder = checkout({ '.env.example': 'A=1\n# B=\nC=1\nB=\n', '.env': 'A=2\nC=1\n' })
    await params(folder, ['build'])
    expect((await params(folder, ['build'])).said).toBe('The ".env" file is up to date.\n')
  })

  test('is named when it gets a default later', async () => {
    const folder = checkout({ '.env.example': EXAMPLE, '.env': 'A=2\n' })
    await params(folder, ['build'])
    folder.write({ '.env.example': EXAMPLE.replace('HOOK=', 'HOOK=https://pager.test') })
    expect((await params(folder, ['build'])).said).toContain('PAGER_HOOK is commented out')
  })

  test.each([
    ['fig', 'TOKEN=fig'],
    ['', '# TOKEN='],
  ])('that is answered with %j becomes %s', async (answer, line) => {
    const folder = checkout({ '.env.example': 'A=1\n# @secret\nTOKEN=\n', '.env': 'A=2\n' })
    await build({ cwd: folder.root, processEnv: {}, prompt: () => answer })
    expect(folder.read('.env')).toBe(`A=2\n# @secret\n${line}\n`)
  })

  test('is copied as it stands into a new file', async () => {
    const folder = checkout({ '.env.example': EXAMPLE })
    await params(folder, ['build'])
    expect(folder.read('.env')).toBe(EXAMPLE)
  })
})

describe('a YAML or JSON example', () => {
  const NESTED = { file: 'config.yml', example: 'config.example.yml' }
  const loaded = (folder) => load({ cwd: folder.root, processEnv: {} }).all()

  test("is filled leaf by leaf, keeps the owner's keys, and is plain data", async () => {
    const folder = project(NESTED, {
      'config.example.yml': 'db:\n  host: a\n  port: 1\ndate: "%d%m"\n',
      'config.yml': 'db:\n  host: "50%%"\nmine: "%db%"\n',
    })
    await params(folder, ['build'])
    expect(loaded(folder)).toEqual({ db: { host: '50%%', port: 1 }, date: '%d%m', mine: '%db%' })
  })

  test('has its references resolved if it uses any, also where it is not deployed', async () => {
    const text = 'host: a\nurl: "//%host%"\n'
    for (const files of [{ 'config.example.yml': text }, {}])
      expect(loaded(project(NESTED, { ...files, 'config.yml': text })).url).toBe('//a')
  })
})

test('a .env.dist that is an example does not stand in for a missing .env', async () => {
  const valueWith = async (entry) =>
    (await node(project(entry, { '.env.dist': 'A=1\n' }), 'console.log(params.loadEnv().A)')).stdout
  expect([await valueWith({ file: '.env' }), await valueWith({ file: '.env', example: '.env.dist' })]).toEqual([
    '1',
    'undefined',
  ])
})

describe.each([
  ['.env', 'JWT_SECRET=changeme\n', 'JWT_SECRET=\n', 'JWT_SECRET=fig-7\n'],
  ['config.yml', 'JWT_SECRET: changeme\n', "JWT_SECRET: ''\n", 'JWT_SECRET: fig-7\n'],
])('a secret in %s', (file, sample, empty, own) => {
  test.each([
    [sample, PRODUCTION, ['still has the sample']],
    [empty, PRODUCTION, ['is left empty']],
    [own, PRODUCTION, null],
    [sample, {}, null],
  ])('that is %j with %j gets %j, once from run and once from the check at start', async (text, env, words) => {
    const manifest = { 'incenteev-parameters': { file, example: 'sample' }, params: { 'check-at-start': true } }
    const folder = scratch({ 'package.json': manifest, sample, [file]: text })
    const starts = [
      await paramsProcess(folder, ['run', '--', process.execPath, '-e', '0'], { env }),
      await node(folder, 'params.loadEnv(); params.load()', { env }),
    ]
    for (const { exitCode, stderr } of starts)
      expect([exitCode, stderr.match(/(?<="JWT_SECRET" )(?:still has the sample|is left empty)/g)]).toEqual([0, words])
  })
})
