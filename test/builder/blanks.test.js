import { describe, expect, test } from 'vitest'
import { paramsAtTerminal } from '../support/command'
import { checked, params } from '../support/in-process'
import { build, loadEnv } from '../support/library'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const ADOPTED = { file: '.env', ask: 'blanks', 'sample-secrets': 'dev-only' }
const lines = (...rows) => `${rows.join('\n')}\n`
const adopted = (example, files) => project(ADOPTED, { '.env.example': example, ...files })
const many = (count, line) => lines(...Array.from({ length: count }, (_, index) => line(index)))
const PRODUCTION = { NODE_ENV: 'production' }

async function questionsIn(folder, processEnv = {}, answers = {}) {
  const questions = []
  const prompt = (question) =>
    questions.push(question) && (answers[question.name] ?? (question.default === undefined ? 'x' : ''))
  await build({ cwd: folder.root, processEnv, prompt })
  return questions
}

test('only what matters is asked for, and Enter gives a random value where the app makes one up', async () => {
  const folder = adopted(
    lines(
      'PORT=3000',
      'SENTRY_DSN=',
      'GITHUB_TOKEN=MOCK_TOKEN',
      '# (optional)',
      'CODE=your-code',
      '# @required',
      'SHOP=',
      '# Required - the id',
      'ID=',
      'API_KEY=<key>',
      'JWT_SECRET=changeme',
      'SESSION_SECRET=',
    ),
  )
  expect(
    (await questionsIn(folder)).map(({ name, default: offer, defaultKind }) => [name, offer, defaultKind]),
  ).toEqual([
    ['SHOP', undefined, undefined],
    ['ID', "''", undefined],
    ['API_KEY', '<key>', 'placeholder'],
    ['JWT_SECRET', 'a random value', 'random'],
    ['SESSION_SECRET', 'a random value', 'random'],
  ])
  const { JWT_SECRET, SESSION_SECRET, API_KEY } = loadEnv({ cwd: folder.root, processEnv: {} })
  expect([JWT_SECRET, API_KEY]).toEqual([expect.stringMatching(/^[\da-f]{64}$/), '<key>'])
  expect(SESSION_SECRET).not.toBe(JWT_SECRET)
})

test('of many blanks, ten are asked for, the most urgent among them; required keys are never dropped', async () => {
  const names = async (text) => (await questionsIn(adopted(text))).map(({ name, total }) => `${name}/${total}`)
  const asked = await names(`${many(30, (index) => `KEY_${index}=changeme`)}JWT_SECRET=\n# @required\nLAST=\n`)
  expect([asked.length, ...asked.slice(-2)]).toEqual([10, 'JWT_SECRET/10', 'LAST/10'])
  expect(await names(many(12, (index) => `# @required\nKEY_${index}=`))).toHaveLength(12)
})

test('a blank under an optional heading, or in a part that is switched off, is only named', async () => {
  expect(await questionsIn(adopted(lines('# Slack (optional)', 'SLACK_KEY=', 'SLACK_ID=xxxx')))).toEqual([])
  const folder = project({ ask: 'blanks' }, { [DIST]: yaml('azure: { enabled: false, tenant: YOUR_TENANT }') })
  expect(await questionsIn(folder)).toEqual([])
})

test('what replaces a blank in JSON is text, even if it is all digits', async () => {
  const block = { file: 'c.json', 'parameter-key': false, ask: 'blanks' }
  const folder = project(block, { 'c.json.dist': { bot: { id: '<ID>', port: 1 } } })
  await questionsIn(folder, {}, { 'bot.id': '12345' })
  expect(JSON.parse(folder.read('c.json'))).toEqual({ bot: { id: '12345', port: 1 } })
})

test('the summary of 300 keys fits a screen, in production too, and names what is still blank', async () => {
  const example = many(300, (index) => `A_RATHER_LONG_NAME_${index}${index % 5 ? '=1' : '_SECRET=changeme'}`)
  for (const env of [{}, PRODUCTION]) {
    const { said } = await params(adopted(example), ['build'], { env })
    expect(said.split('\n').reduce((rows, line) => rows + Math.ceil(line.length / 80), 0)).toBeLessThan(24)
    expect(said).toMatch(/Still to fill in: A_RATHER_LONG_NAME_0_SECRET, .* and \d+ more/)
  }
})

describe('at a terminal', () => {
  test('Esc takes the defaults for the rest, but a required key is still asked for', async () => {
    const folder = project(
      {},
      { [DIST]: yaml('a: 1', 'b: 2', '# @choices x|y', 'c: y', '# @required', 'd: ~', 'e: 5') },
    )
    const terminal = paramsAtTerminal(folder, ['build'])
    await terminal.answer('1/5 a', '9\r')
    await terminal.answer('2/5 b', '\x1b')
    await terminal.answer('4/5 d', 'typed\r')
    expect(await terminal.exit).toBe(0)
    expect(terminal.screen()).not.toMatch(/[35]\/5/)
    expect(folder.read(LOCAL)).toBe(yaml('a: 9', 'b: 2', '# @choices x|y', 'c: y', '# @required', 'd: typed', 'e: 5'))
  })

  test('a refused answer gets a cross, and no tick', async () => {
    const terminal = paramsAtTerminal(project({}, { [DIST]: yaml('# @type port', 'port: 1') }), ['build'])
    await terminal.answer('1/1 port', 'eighty\r')
    await terminal.waitFor('must be a port')
    expect(terminal.screen()).toMatch(/✖ 1\/1 port/)
    expect(terminal.screen()).not.toContain('✔')
    await terminal.answer('1/1 port', '80\r')
    expect([await terminal.exit, terminal.screen()]).toEqual([0, expect.stringMatching(/✔ 1\/1 port/)])
  })
})

describe('a sample secret', () => {
  const EXAMPLE = lines('TOKEN_TTL=1d', 'JWT_SECRET="sample"', 'MAIL_API_KEY=mock', '# @public', 'MAP_API_KEY=shared')

  test.each([[PRODUCTION], [{ APP_ENV: 'staging' }], [{ npm_config_production: 'true' }]])(
    'is left empty under %j after init, and the install goes on',
    async (env) => {
      const folder = adopted(EXAMPLE)
      const { exitCode, stderr } = await params(folder, ['build'], { env })
      expect([exitCode, stderr.match(/"\w+" is left empty/g)]).toEqual([
        0,
        ['"JWT_SECRET" is left empty', '"MAIL_API_KEY" is left empty'],
      ])
      expect(folder.read('.env')).toBe(EXAMPLE.replace('sample', '').replace('mock', ''))
    },
  )

  test('and check goes on naming it until it is set or commented out', async () => {
    const folder = adopted(EXAMPLE)
    await params(folder, ['build'], { env: PRODUCTION })
    expect(await checked(folder, { env: PRODUCTION })).toEqual(['EMPTY_SECRET JWT_SECRET', 'EMPTY_SECRET MAIL_API_KEY'])
    folder.write({ '.env': folder.read('.env').replace('MAIL_API_KEY', '# $&') })
    const { exitCode } = await params(folder, ['check', '--strict'], { env: { ...PRODUCTION, JWT_SECRET: 'real' } })
    expect(exitCode).toBe(0)
  })

  test('in a YAML file, the advice for a required one and for one that the app does without both work', async () => {
    const dist = (...password) => yaml('api_token: abc123', ...password)
    const folder = project({ 'sample-secrets': 'dev-only' }, { [DIST]: dist('# @required', 'db_password: ~') })
    const [advised] = /'%env\(\w+\)%'/.exec((await params(folder, ['build'], { env: PRODUCTION })).stderr)
    folder.write({ [DIST]: dist(`db_password: ${advised}`) })
    expect((await params(folder, ['build'], { env: PRODUCTION })).stderr).toContain('make it null')
    folder.write({ [LOCAL]: folder.read(LOCAL).replace("''", '~') })
    expect(await checked(folder, { env: { ...PRODUCTION, DB_PASSWORD: 'real' } })).toEqual([])
  })

  test('is not written beneath a real variable either', async () => {
    const folder = adopted('JWT_SECRET=sample\n')
    expect(await params(folder, ['build'], { env: { ...PRODUCTION, JWT_SECRET: 'real' } })).toMatchObject({
      stderr: '',
    })
    expect(folder.read('.env')).toBe('JWT_SECRET=\n')
  })

  test('nor where the new file itself says production', async () => {
    const folder = scratch({ 'package.json': '{}', '.env.example': 'NODE_ENV=production\nJWT_SECRET=sample\n' })
    expect((await params(folder, ['init'])).stdout).toContain('is asked for JWT_SECRET')
    await params(folder, ['build'])
    expect(folder.read('.env')).toBe('NODE_ENV=production\nJWT_SECRET=\n')
  })

  test('nor inside a map or a list', async () => {
    const folder = project(
      { 'sample-secrets': 'dev-only' },
      { [DIST]: yaml('db: { host: h, password: root }', 'app_keys: [a, b]') },
    )
    await params(folder, ['build'], { env: PRODUCTION })
    expect(folder.read(LOCAL)).toBe(yaml("db: { host: h, password: '' }", 'app_keys: []'))
  })

  test('is asked for at a production terminal', async () => {
    const folder = adopted(EXAMPLE)
    await questionsIn(folder, PRODUCTION, { MAIL_API_KEY: 'real' })
    expect(folder.read('.env')).toMatch(/JWT_SECRET="[\da-f]{64}"\nMAIL_API_KEY=real\n/)
  })

  test.each([[{}], [{ NODE_ENV: 'test' }]])('is fine under %j', async (env) => {
    const folder = adopted(EXAMPLE)
    expect(await params(folder, ['build'], { env })).toMatchObject({ stderr: '' })
    expect([folder.read('.env'), await checked(folder, { env })]).toEqual([EXAMPLE, []])
  })

  test.each([
    [
      'a block from before',
      () => project({ file: '.env' }, { '.env.example': 'JWT_SECRET=plum\n' }),
      {},
      ['build', 'build', 'check', 'run', 'dump-env'],
    ],
    [
      'no block',
      () => scratch({ '.env.example': 'JWT_SECRET=plum\n', '.env': 'JWT_SECRET=plum\n' }),
      {},
      ['check', 'run'],
    ],
    [
      'a real variable',
      () => adopted('JWT_SECRET=plum\n', { '.env': 'JWT_SECRET=\n' }),
      { JWT_SECRET: 'plum' },
      ['check', 'run'],
    ],
    ['YAML', () => scratch({ [DIST]: yaml('JWT_SECRET: plum') }), {}, ['build', 'check']],
  ])('that is in force is a warning for everyone: %s', async (_, make, real, commands) => {
    const folder = make()
    for (const command of commands) {
      const args = command === 'run' ? ['run', '--', 'node', '-e', '0'] : [command]
      const { exitCode, said } = await params(folder, args, { env: { ...PRODUCTION, ...real } })
      expect([exitCode, said.match(/"JWT_SECRET" still has the sample/g)?.length, said.includes('plum')]).toEqual([
        0,
        1,
        false,
      ])
    }
  })
})
