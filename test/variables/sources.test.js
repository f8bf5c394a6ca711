import { describe, expect, test } from 'vitest'
import { git, node } from '../support/command'
import { checked, params } from '../support/in-process'
import { build, load, loadEnv } from '../support/library'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const dotenvProject = (example, files, settings) =>
  project({ file: '.env', ...settings }, { '.env.example': example, ...files })
const seal = (folder, name, env = 'dev') =>
  params(folder, ['secrets', 'set', name, '-', '--env', env], { input: 'sealed' })
const loaded = (folder, env, processEnv = {}) => loadEnv({ cwd: folder.root, env, processEnv })

/** The names that a build asks for. */
async function asked(folder, options) {
  const names = []
  const prompt = (question) => names.push(question.name) && (question.default === undefined ? 'typed' : '')
  await build({ cwd: folder.root, processEnv: {}, prompt, ...options })
  return names
}

describe.each([
  ['absent', 'A=1\n'],
  ['empty', 'A=1\nTOKEN=\n'],
  ['in no file yet', undefined],
])('a required variable that is %s', (_, local) => {
  const required = (files) => dotenvProject('A=1\n\n# @required\nTOKEN=\n', { '.env': local, ...files })
  const passes = async (folder, env) => {
    expect(await params(folder, ['build'], { env })).toMatchObject({ exitCode: 0, stderr: '' })
    expect(await checked(folder, { env })).toEqual([])
  }

  test('may come from the real environment', () => passes(required(), { TOKEN: 'real' }))
  test('or from .env.local', () => passes(required({ '.env.local': 'TOKEN=mine' })))
  test('or from the vault, even without its key', async () => {
    const folder = required()
    await seal(folder, 'TOKEN')
    await passes(folder)
    expect(loaded(folder).TOKEN).toBe('sealed')
  })
  test('but not from an empty one', async () => {
    const folder = required({ '.env.local': 'TOKEN=' })
    expect((await params(folder, ['check'], { env: { TOKEN: '' } })).exitCode).toBe(1)
  })
})

test('a required key is asked for once its other source is gone, and arrives in its place', async () => {
  const folder = dotenvProject('A=1\n# @required\nTOKEN=\nB=2\n', { '.env': 'A=1\nMINE=x\n' })
  expect(await asked(folder, { processEnv: { TOKEN: 'real' } })).toEqual(['B'])
  expect(folder.read('.env')).toBe('A=1\nB=2\nMINE=x\n')
  expect(await asked(folder)).toEqual(['TOKEN'])
  expect(folder.read('.env')).toBe('A=1\n# @required\nTOKEN=typed\nB=2\nMINE=x\n')
})

test('a required YAML key may come from the vault through env-map, and is not written out', async () => {
  const folder = project(
    { 'env-map': { 'db.password': 'PW' } },
    { [DIST]: yaml('db:', '  host: h', '  # @required', '  password: ~') },
  )
  await seal(folder, 'PW')
  expect(await params(folder, ['build'])).toMatchObject({ exitCode: 0, stderr: '' })
  expect(folder.read(LOCAL)).not.toContain('sealed')
  expect(load({ cwd: folder.root, processEnv: {} }).all()).toEqual({ db: { host: 'h', password: 'sealed' } })
  expect(await checked(folder)).toEqual([])
})

test('a default goes beneath a real variable without a question, and is no drift', async () => {
  const folder = dotenvProject('A=1\nPORT=3000\n', { '.env': 'A=1\n' })
  expect(await checked(folder, { env: { PORT: '80' } })).toEqual([])
  expect(await asked(folder, { processEnv: { PORT: '80' } })).toEqual([])
  expect(folder.read('.env')).toBe('A=1\nPORT=3000\n')
})

test.each([
  ['.env', '.env.local'],
  ['.env.local', '.env'],
])('%s is not made where %s has every key', async (file, other) => {
  const folder = dotenvProject('A=1\nB=2\n', { [other]: 'A=mine\nB=\n' }, { file, ask: 'blanks' })
  expect(await asked(folder)).toEqual([])
  expect([folder.exists(file), await checked(folder)]).toEqual([false, []])
})

test('a block from before still gets its defaults beneath .env.local, which tests do not read', async () => {
  const folder = dotenvProject('A=1\n', { '.env.local': 'A=mine\n' })
  expect([await checked(folder), await asked(folder), loaded(folder, 'test').A]).toEqual([[], [], '1'])
})

test("a dev vault that a file's NODE_ENV leaves behind is named", async () => {
  const folder = scratch({ '.env': 'NODE_ENV=production\n' })
  await seal(folder, 'TOKEN')
  expect(await checked(folder)).toEqual(['OTHER_VAULT NODE_ENV'])
  for (const code of ['require(REGISTER)', 'params.load()'])
    expect((await node(folder.write({ 'parameters.yml': 'parameters: {}' }), code)).stderr).toContain(
      'TOKEN of the dev vault is not loaded',
    )
})

describe('a default in .env.local', () => {
  const layered = () => dotenvProject('A=1\nB=2\n', { '.env': 'A=below\n' }, { file: '.env.local' })

  test("does not hide the developer's own .env", async () => {
    const folder = layered()
    expect(await asked(folder)).toEqual(['B'])
    expect(loaded(folder)).toMatchObject({ A: 'below', B: '2' })
  })

  test('does override a committed one', async () => {
    const folder = layered()
    git(folder, 'init')
    git(folder, 'add', '.env')
    expect(await asked(folder)).toEqual(['A', 'B'])
  })
})

test("an environment's own file overrides .env, which is its point", async () => {
  const folder = project({ file: '.env.test' }, { '.env': 'DB=dev\n', '.env.test.example': 'DB=test\n' })
  await asked(folder)
  expect(loaded(folder, 'test').DB).toBe('test')
})

test('a broken file elsewhere in the cascade does not stop a build', async () => {
  const folder = dotenvProject('A=1\n', { '.env.local': 'B="open\n' })
  expect(await params(folder, ['build'])).toMatchObject({
    exitCode: 0,
    stderr: expect.stringContaining('.env.local:1'),
  })
})

describe('a secret of the vault', () => {
  test.each([
    ['.env', 'changeme', { APP_ENV: 'prod' }],
    ['.env', '%generate(secret)%', { NODE_ENV: 'production' }],
    ['.env.local', 'changeme', { APP_ENV: 'prod', TOKEN: 'for-now' }],
    ['.env.prod', 'changeme', {}],
  ])('is not hidden by what a build writes to %s for %s', async (file, fallback, processEnv) => {
    const folder = dotenvProject(`A=1\nTOKEN=${fallback}\n`, {}, { file, 'dist-file': '.env.example' })
    await seal(folder, 'TOKEN', 'prod')
    expect(await asked(folder, { processEnv })).toEqual(['A'])
    expect(loaded(folder, 'prod').TOKEN).toBe('sealed')
  })

  test.each([
    [{ '.env': 'TOKEN=changeme' }, 'dev', true],
    [{ '.env': 'TOKEN=', '.env.local': 'TOKEN=changeme' }, 'dev', true],
    [{ '.env': 'TOKEN=an-older-sample' }, 'prod', true],
    [{ '.env': 'TOKEN=', '.env.dev': 'TOKEN=committed' }, 'dev', true],
    [{ '.env': 'TOKEN=mine' }, 'dev', false],
    [{ '.env': 'TOKEN=changeme', '.env.prod.local': 'TOKEN=mine' }, 'prod', false],
  ])('behind %j in %s is named: %s', async (files, env, isNamed) => {
    const folder = dotenvProject('TOKEN=changeme\n', files)
    await seal(folder, 'TOKEN', env)
    for (const args of [['check'], ['build'], ['secrets', 'check'], ['run', '--', 'node', '-e', '0']]) {
      const { exitCode, stderr } = await params(folder, args, { env: { APP_ENV: env } })
      expect([exitCode, stderr.includes(`hides the secret in the ${env} vault`)]).toEqual([0, isNamed])
    }
  })
})

describe('%generate(secret)%', () => {
  test.each([
    { '.env.dist': 'KEY=%generate(secret)%' },
    { '.env': 'KEY=base64:%generate(secret, 32)%' },
    { '.env': 'KEY=%generate(password)%' },
  ])('never reaches the app from %j', (files) => expect(() => loaded(scratch(files))).toThrow(/"KEY" still holds/))

  test('nor from a YAML file', () => {
    const parameters = load({
      cwd: scratch({ [LOCAL]: yaml("key: '%generate(secret)%'", 'a: 1') }).root,
      processEnv: {},
    })
    expect(parameters.get('a')).toBe(1)
    expect(() => parameters.get('key')).toThrow(/params build/)
  })

  test('makes way for a real variable and for the vault', async () => {
    const folder = scratch({ '.env.dist': 'A=%generate(secret)%\nB=%generate(secret)%' })
    await seal(folder, 'B')
    expect(loaded(folder, 'dev', { A: 'real' })).toMatchObject({ A: 'real', B: 'sealed' })
  })

  test.each([
    ['a new file', undefined],
    ['a file that was copied by hand', 'HOST=h\nURL="pg://u:%generate(secret, 4)%@${HOST}" # note\n'],
  ])('is filled in inside a longer value, in %s', async (_, local) => {
    const folder = dotenvProject('HOST=h\nURL="pg://u:%generate(secret, 4)%@${HOST}" # note\n', { '.env': local })
    expect(await asked(folder)).not.toContain('URL')
    expect(folder.read('.env')).toMatch(/^HOST=h\nURL="pg:\/\/u:[\da-f]{8}@\$\{HOST\}" # note\n$/)
  })

  test('is named by the build if it is misspelt', async () => {
    const { findings } = await build({ cwd: dotenvProject('KEY=%generate(secret, 0)%\n').root, processEnv: {} })
    expect(findings).toMatchObject([{ code: 'NOT_GENERATED', name: 'KEY' }])
  })
})

test('a build says when a dump keeps the files from the app, and only then', async () => {
  const folder = dotenvProject('A=1\n', { '.env': 'A=1\n' })
  const warns = async () => (await params(folder, ['build'])).stderr.includes('params dump-env prod')
  await params(folder, ['dump-env', 'prod'])
  expect(await warns()).toBe(false)
  folder.write({ '.env.example': 'A=1\nB=2\n' })
  expect([await warns(), await warns()]).toEqual([true, true])
})
