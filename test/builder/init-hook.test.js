// The script and the entry that `init` writes, and `init --undo`.
import fs from 'node:fs'
import { execa } from 'execa'
import { describe, expect, test } from 'vitest'
import { COMMAND, git } from '../support/command'
import { params } from '../support/in-process'
import { load } from '../support/library'
import { commit, inside, repository } from '../support/repository'
import { cleanEnv, DIST, LOCAL, scratch, yaml } from '../support/scratch'

const EXAMPLE = { '.env.example': 'A=1\n' }
const DIST_FILE = { [DIST]: yaml('a: 1') }
const PUBLISHED = { name: 'tide', version: '1.0.0', files: ['index.js'] }
const GUARD = '|| test $? = 127'
const manifestOf = (folder) => JSON.parse(folder.read('package.json'))

async function adopted(manifest, files, ...args) {
  const folder = repository({ 'package.json': manifest, ...files })
  const { exitCode, said } = await params(folder, ['init', ...args])
  expect(exitCode, said).toBe(0)
  return folder
}

/** Runs a script of package.json through a shell, as a package manager does. */
function runScript(folder, event, { env, isInstalled = true } = {}) {
  const command = isInstalled ? `params() { "${process.execPath}" "${COMMAND}" "$@"; };` : ''
  const variables = cleanEnv(folder, { npm_lifecycle_event: event, ...env })
  const options = { cwd: folder.root, env: variables, extendEnv: false, input: '', reject: false, all: true }
  return execa('sh', ['-c', `${command} ${manifestOf(folder).scripts[event]}`], options)
}

describe.each([
  ['an app', { name: 'a' }, EXAMPLE, { postinstall: 'params build' }],
  [
    'an app from "npm init"',
    { name: 'a', version: '1.0.0', main: 'index.js' },
    EXAMPLE,
    { postinstall: 'params build' },
  ],
  ['an app with a dist file', { name: 'a' }, DIST_FILE, { postinstall: 'params build --if-present' }],
  ['a private app with "files"', { ...PUBLISHED, private: true }, EXAMPLE, { postinstall: 'params build' }],
  [
    'an app with a script',
    { scripts: { postinstall: 'false || true' } },
    EXAMPLE,
    { postinstall: 'params build && (false || true)' },
  ],
  [
    'a dev dependency',
    { devDependencies: { 'parameter-handler': '*' } },
    EXAMPLE,
    { postinstall: `params build ${GUARD}` },
  ],
  ['a published package', PUBLISHED, EXAMPLE, { prepare: `params build ${GUARD}` }],
  [
    'a published package with scripts',
    { ...PUBLISHED, scripts: { postinstall: 'true', prepare: 'true' } },
    DIST_FILE,
    { postinstall: 'true', prepare: `(params build --if-present ${GUARD}) && true` },
  ],
  [
    'a pnpm monorepo',
    { packageManager: 'pnpm@12.0.0' },
    {
      'pnpm-workspace.yaml': 'packages: [api]\n',
      'api/package.json': { private: true },
      [`api/${DIST}`]: yaml('a: 1'),
      '.gitignore': `${LOCAL}\n`,
    },
    { postinstall: `params build --workspaces --if-present ${GUARD}` },
  ],
])('the hook of %s', (_, manifest, files, scripts) => {
  const event = scripts.prepare ? 'prepare' : 'postinstall'

  test('is written once, and passes with package.json alone', async () => {
    const folder = await adopted(manifest, files)
    expect(manifestOf(folder).scripts).toEqual(scripts)
    expect((await params(folder, ['init'])).stdout).toBe('Everything is set up already.\n')
    const layer = scratch({ 'package.json': folder.read('package.json') })
    expect([(await runScript(layer, event)).exitCode, Object.keys(layer.tree())]).toEqual([0, ['package.json']])
  })

  test('is taken out again by --undo, with the git hooks, and the local file stays', async () => {
    const folder = await adopted(manifest, files, '--git-hooks')
    const { files: built } = JSON.parse((await params(folder, ['build', '--json'])).stdout)
    expect((await params(folder, ['init', '--undo'])).stdout).toMatch(/Left to do:\n.*parameter-handler/)
    expect(git(folder, 'status', '--porcelain')).toBe('')
    expect(fs.readdirSync(folder.at('.git/hooks')).filter((name) => !name.endsWith('.sample'))).toEqual([])
    expect(built.map(({ file }) => folder.exists(file))).toEqual([true])
  })
})

test('a hook that may find no command passes then, but does not hide a failed build', async () => {
  const folder = await adopted(
    { ...PUBLISHED, scripts: { prepare: 'echo next' } },
    { [DIST]: yaml('# @required', 'a: ~') },
  )
  expect(await runScript(folder, 'prepare', { isInstalled: false })).toMatchObject({ exitCode: 0, stdout: 'next' })
  expect(await runScript(folder, 'prepare')).toMatchObject({ exitCode: 1, stdout: '' })
})

test('the hook is silent, and builds nothing, while its package is packed', async () => {
  const folder = await adopted(PUBLISHED, DIST_FILE)
  const { all } = await runScript(folder, 'prepare', { env: { npm_command: 'pack' } })
  expect([all, folder.exists(LOCAL)]).toEqual(['', false])
})

test.each([[{ ...EXAMPLE, '.env': '' }], [{ [DIST]: yaml('# @required', 'a: ~') }]])(
  'inside node_modules the hook does nothing, and no build there touches git hooks: %j',
  async (files) => {
    const manifest = (await adopted({}, files, '--git-hooks')).read('package.json')
    const app = repository({})
    const dependency = inside(app, 'node_modules/tide').write({ 'package.json': manifest, ...files })
    const before = app.tree()
    expect([(await runScript(dependency, 'postinstall')).exitCode, app.tree()]).toEqual([0, before])
    expect((await params(dependency.write({ [LOCAL]: yaml('a: 1') }), ['build'])).exitCode).toBe(0)
    expect(app.exists('.git/hooks/post-merge')).toBe(false)
  },
)

describe('init, run again,', () => {
  const OLD = { ask: 'blanks', 'sample-secrets': 'dev-only' }
  const OLD_NESTED = {
    'dist-file': 'a.example.json',
    'parameter-key': false,
    recursive: true,
    'keep-outdated': true,
    ...OLD,
  }
  const NESTED = { file: 'a.json', example: 'a.example.json' }

  test.each([
    [
      { file: '.env', ...OLD },
      { file: '.env', example: '.env.example' },
    ],
    [{ file: '.env' }, { file: '.env', example: '.env.example' }],
    [
      { file: '.env', ...OLD, 'rename-map': { A: 'B' } },
      { file: '.env', example: '.env.example', 'rename-map': { A: 'B' } },
    ],
    [{ file: 'a.json', ...OLD_NESTED, references: false }, NESTED],
    [
      { file: 'a.json', ...OLD_NESTED, recursive: undefined },
      { ...NESTED, recursive: false, references: true },
    ],
    [
      { file: '.env', 'dist-file': '.env.example' },
      { file: '.env', 'dist-file': '.env.example', 'sample-secrets': 'dev-only' },
    ],
    [
      { file: LOCAL, ...OLD },
      { file: LOCAL, ...OLD },
    ],
  ])('makes %j into %j', async (old, entry) => {
    const files = { ...EXAMPLE, ...DIST_FILE, 'a.example.json': { a: 1 } }
    const folder = await adopted({ 'incenteev-parameters': old }, files)
    expect(manifestOf(folder)['incenteev-parameters']).toEqual(entry)
    expect((await params(folder, ['init'])).stdout).toBe('Everything is set up already.\n')
  })

  test("moves a published package's hook to prepare", async () => {
    const old = {
      ...PUBLISHED,
      scripts: { postinstall: 'params build' },
      'incenteev-parameters': { file: '.env', ...OLD },
    }
    expect(manifestOf(await adopted(old, EXAMPLE)).scripts).toEqual({ prepare: `params build ${GUARD}` })
  })

  test('only adds flags to a hook in a shape of its own, which --undo then names', async () => {
    const folder = await adopted({ scripts: { postinstall: 'node a.js && npx params build --strict' } }, DIST_FILE)
    expect(manifestOf(folder).scripts.postinstall).toBe('node a.js && npx params build --strict --if-present')
    expect((await params(folder, ['init', '--undo'])).stdout).toContain('Take "params build --strict --if-present" out')
  })
})

test('a parameters.json without that key gets an entry that loads it', async () => {
  const folder = await adopted({}, { 'parameters.example.json': { a: 1 } }, 'parameters.json')
  await params(folder, ['build'])
  expect(load({ cwd: folder.root, processEnv: {} }).all()).toEqual({ a: 1 })
})

test.each([
  ['next', 'A=2\n', /Next ranks it above .env.production.* gets A from it/],
  ['expo', 'A=2\n', /Expo ranks it above/],
  ['next', 'B=2\n', /^$/],
  ['vite', 'A=2\n', /^$/],
])('with %s and a committed .env.production of %j, init says %s', async (name, production, words) => {
  const files = { ...EXAMPLE, '.gitignore': '.env*.local\n', '.env.production': production }
  const folder = repository({ 'package.json': { dependencies: { [name]: '*' } }, ...files })
  expect((await params(folder, ['init'])).stderr).toMatch(words)
})

describe('init --undo', () => {
  test.each([
    ['husky', { '.husky/post-merge': 'echo mine\n' }],
    ['lefthook', { 'lefthook.yml': 'post-merge:\n  commands:\n    mine:\n      run: a\npost-checkout:\n  jobs: []\n' }],
  ])("restores %s's files, and deletes the file that it made for pnpm", async (_, files) => {
    const folder = await adopted({ packageManager: 'pnpm@12.0.0' }, { ...EXAMPLE, ...files }, '--git-hooks')
    expect(git(folder, 'status', '--porcelain')).toContain(Object.keys(files)[0])
    await params(folder, ['init', '--undo'])
    expect(git(folder, 'status', '--porcelain')).toBe('')
  })

  test('keeps ignore rules, vaults and what somebody wrote, and says what is left', async () => {
    const folder = await adopted({ params: { 'secrets-dir': 'vaults' } }, { ...EXAMPLE, '.gitignore': '' })
    await params(folder, ['secrets', 'set', 'TOKEN', '-'], { input: 'fig-7' })
    const manifest = manifestOf(folder)
    const entry = { ...manifest['incenteev-parameters'], 'env-map': { A: 'B' } }
    commit(folder, {
      'package.json': { ...manifest, 'incenteev-parameters': entry, dependencies: { 'parameter-handler': '*' } },
      'app.js': "import 'parameter-handler/register'\n",
      'start.sh': 'npx params run node app.js\n',
      'other.js': 'const params = {}\n',
    })
    const { stdout } = await params(folder, ['init', '--undo'])
    expect(git(folder, 'status', '--porcelain')).toBe(' M package.json')
    expect(manifestOf(folder)).toMatchObject({ 'incenteev-parameters': entry, params: { 'secrets-dir': 'vaults' } })
    expect(stdout).toMatch(
      /entry for .env.*\n.*decrypt-to-local --env dev.*\n {2}Change app.js(,| and) start.sh, where/,
    )
  })

  test('changes nothing in a project that never ran init, and takes no file', async () => {
    const folder = scratch({ 'package.json': '{}' })
    expect((await params(folder, ['init', '--undo'])).stdout).toContain('nothing')
    expect([(await params(folder, ['init', '--undo', '.env'])).exitCode, folder.tree()]).toEqual([
      2,
      { 'package.json': '{}' },
    ])
  })
})
