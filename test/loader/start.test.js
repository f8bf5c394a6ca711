import { expect, test } from 'vitest'
import { git, node, paramsProcess } from '../support/command'
import { params } from '../support/in-process'
import { load, loadEnv } from '../support/library'
import { commit, repository } from '../support/repository'
import { DIST, LOCAL, scratch, yaml } from '../support/scratch'

const app = (block, files) =>
  scratch({ 'package.json': { 'incenteev-parameters': block, params: { 'check-at-start': true } }, ...files })
const RUN = ['run', '--', 'node', '-p', '"started"']
const EXAMPLE = '# @required\nDB_NAME=\n# @required\nDB_USER=\n# @type port\nPORT=1\nOPTIONAL=\n'

/** The lines of the refusal. */
function refusal(folder, processEnv = {}, start = loadEnv) {
  try {
    start({ cwd: folder.root, processEnv })
    return []
  } catch (error) {
    return error.message.split('\n')
  }
}

test('after init and a pull, every way to start refuses, and the command that it names mends that', async () => {
  const folder = repository({ 'package.json': {}, [DIST]: yaml('a: 1') })
  await params(folder, ['init'])
  await params(folder, ['build'])
  git(commit(folder), 'checkout', '-b', 'teammate')
  commit(folder, { [DIST]: yaml('a: 1', 'page_size: 25') })
  const message = 'parameters.yml: it lacks page_size. Run "npx params build".'
  for (const code of ['params.load()', 'params.loadEnv()', 'require(REGISTER)'])
    expect(await node(folder, code)).toMatchObject({ exitCode: 1, stderr: expect.stringContaining(message) })
  expect(await paramsProcess(folder, RUN)).toMatchObject({ exitCode: 1, stdout: '', stderr: `error: ${message}\n` })
  expect(await paramsProcess(folder, RUN, { env: { PARAMS_SKIP_CHECK: '1' } })).toMatchObject({
    stdout: 'started\n',
    stderr: '',
  })
  expect((await params(folder, ['get', 'a'])).stdout).toBe('1\n')
  expect((await params(folder, ['get', 'page_size'])).stderr).toContain(
    'It has a committed default: run "params build".',
  )
  await params(folder, ['build'])
  expect(await paramsProcess(folder, RUN)).toMatchObject({ stdout: 'started\n', stderr: '' })
})

test('every problem is in the one message, without a value, and the environment stays as it was', () => {
  const folder = app([{ file: '.env' }, { file: LOCAL }], {
    '.env.example': EXAMPLE,
    '.env': 'DB_USER=\nPORT=quince\n',
    [DIST]: yaml('a: 1'),
  })
  const processEnv = { npm_config_user_agent: 'pnpm/10.0.0' }
  const expected = [
    'DB_NAME is required and not set. Run "pnpm exec params build".',
    'DB_USER is required and empty. Run "pnpm exec params set DB_USER".',
    'PORT must be a port, from 1 to 65535. Run "pnpm exec params set PORT".',
    'parameters.yml: the file does not exist. Run "pnpm exec params build".',
  ]
  expect([refusal(folder, processEnv), refusal(folder, processEnv, load)]).toEqual([expected, expected])
  expect(Object.keys(processEnv)).toEqual(['npm_config_user_agent'])
})

test('without the setting, run warns and the library is silent', async () => {
  const files = { '.env.example': `${EXAMPLE}FRESH=1\nOFF=1\n`, '.env': 'DB_USER=a\nPORT=abc\n# OFF=2\n' }
  const folder = scratch({ 'package.json': { 'incenteev-parameters': { file: '.env' } }, ...files })
  const { exitCode, stdout, stderr } = await paramsProcess(folder, RUN)
  expect([exitCode, stdout]).toEqual([0, 'started\n'])
  expect(stderr.match(/^warning: (?:\.env: )?\w+/gm)).toEqual([
    'warning: DB_NAME',
    'warning: PORT',
    'warning: .env: OPTIONAL',
  ])
  expect(stderr).toContain('.env: OPTIONAL, FRESH are missing.')
  expect(refusal(folder)).toEqual([])
})

test('a server lives on real variables and its vault, and is told where to set one', async () => {
  const folder = app({ file: '.env' }, { '.env.example': EXAMPLE })
  await params(folder, ['secrets', 'set', 'DB_USER', '-', '--env', 'prod'], { input: 'u' })
  expect(refusal(folder, { NODE_ENV: 'production', DB_NAME: 'a' })).toEqual([])
  expect(refusal(folder, { NODE_ENV: 'production', PORT: 'x' })).toEqual([
    'DB_NAME is required and not set. Set it in the environment, in .env or in the vault.',
    'PORT must be a port, from 1 to 65535. Correct it in the environment.',
  ])
})

test.each([
  ['the file of another program', { file: 'docker/.env' }, { 'docker/.env.example': EXAMPLE }],
  ['the file of another environment', { file: '.env.test' }, { '.env.test.example': EXAMPLE }],
  ['a dev-only file in production', { file: LOCAL, 'dev-only': true }, { [DIST]: yaml('a: 1') }],
  ['a deploy without dist files', { file: LOCAL }, { [LOCAL]: yaml('a: 1') }],
  ['an outdated key', { file: LOCAL }, { [DIST]: yaml('a: 1'), [LOCAL]: yaml('a: 1', 'b: 1') }],
  [
    'a key that a variable sets',
    { file: LOCAL, 'env-map': { b: 'B' } },
    { [DIST]: yaml('a: 1', 'b: 1'), [LOCAL]: yaml('a: 1') },
  ],
])('%s is no reason to refuse', (_, block, files) => {
  expect(refusal(app(block, files), { NODE_ENV: 'production', B: '2' })).toEqual([])
})

test('a key that its owner has commented out stays off', () => {
  const block = { file: 'a.yml', 'parameter-key': false, ask: 'blanks', 'keep-outdated': true }
  expect(refusal(app(block, { 'a.yml.dist': 'a: 1\nb: 1\n', 'a.yml': 'a: 1\n# b: 2\n' }))).toEqual([])
})

test('the preload prints just the message, and can still be caught', async () => {
  const folder = app({ file: '.env' }, { '.env.example': '# @required\nA=\n', '.env': 'A=1\n', '.env.test': 'A=\n' })
  const env = { APP_ENV: 'test' }
  expect(await node(folder, 'require(REGISTER)', { env })).toMatchObject({
    exitCode: 1,
    stderr: 'A is required and has no value. Correct it in .env.test:1.',
  })
  expect(
    (await node(folder, 'try { require(REGISTER) } catch (error) { console.log(error.code) }', { env })).stdout,
  ).toBe('INVALID_VALUE')
})
