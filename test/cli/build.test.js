import fs from 'node:fs'
import { expect, test } from 'vitest'
import { COMMANDS } from '../../src/cli/commands'
import { git, paramsProcess as params } from '../support/command'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const drifted = () =>
  project(
    { 'env-map': { api_token: 'T', url: 'U' } },
    {
      [DIST]: yaml('# @type int', 'size: 1', 'fresh: [2]', 'api_token: ~', 'url: ~'),
      [LOCAL]: yaml('size: hunter1', 'old: hunter2', 'url: ~'),
    },
  )
const env = { T: 'hunter3', U: 'pg://u:hunter4@h' }

test('--dry-run shows the plan in colour, masks secrets and writes nothing', async () => {
  const folder = drifted()
  const before = folder.tree()
  const plain = await params(folder, ['build', '--dry-run'], { env })
  expect(plain.stdout).toBe(
    `Would update the "parameters.yml" file
  + fresh: [2] (default)
  - old (outdated; kept in .params/removed.json)
  + api_token: ****** (from T)
  ~ url: 'pg://u:******@h' (from U)
`,
  )
  expect((await params(folder, ['build', '--dry-run'], { env: { ...env, FORCE_COLOR: '1' } })).stdout).toContain(
    '\x1b[32m+',
  )
  expect(folder.tree()).toEqual(before)
})

test('check reports missing, outdated and invalid values at once, and writes nothing', async () => {
  const folder = drifted()
  const before = folder.tree()
  const { exitCode, stderr } = await params(folder, ['check'], { env })
  expect(exitCode).toBe(1)
  expect(stderr).toMatch(
    /"fresh" is missing.*"old" is outdated.*"url" differs from U.*parameters.yml:2:3: "size" must be a whole number/s,
  )
  expect(stderr).not.toContain('hunter')
  expect(JSON.parse((await params(folder, ['check', '--json'])).stdout)).toMatchObject({
    ok: false,
    files: [{ status: 'updated' }],
  })
  expect(folder.tree()).toEqual(before)
})

test('--json prints only JSON, for a failure too', async () => {
  const folder = drifted()
  const { stdout } = await params(folder, ['build', '--json'], { env })
  expect(JSON.parse(stdout).files[0].changes).toContainEqual({
    action: 'add',
    name: 'api_token',
    source: 'environment',
    variable: 'T',
  })
  expect(stdout).not.toContain('hunter')
  const failed = await params(folder.write({ [LOCAL]: 'oops' }), ['build', '--json'])
  expect(JSON.parse(failed.stdout).error).toMatchObject({ code: 'NOT_A_MAP', file: LOCAL, line: 1, column: 1 })
})

test('--strict names every missing value and writes nothing', async () => {
  const folder = project({ 'env-map': { c: 'C' } }, { [DIST]: yaml('a: 1', 'b: 2', 'c: 3') })
  const { exitCode, stderr } = await params(folder, ['build', '--strict'], { env: { C: '4' } })
  expect([exitCode, stderr.match(/"\w" has no value/g), folder.exists(LOCAL)]).toEqual([
    1,
    ['"a" has no value', '"b" has no value'],
    false,
  ])
})

test.each([
  [[], {}, 1, /parameters.yml.dist: the dist file does not exist/],
  [['--if-present'], {}, 0, /Skipping/],
  [[], { PARAMS_SKIP: '1' }, 0, /PARAMS_SKIP/],
  [[], { PARAMS_SKIP: '0' }, 1, /does not exist/],
  [['--if-present', '-q'], {}, 0, /^$/],
])('without a dist file, %j and %j exit %i', async (args, variables, exitCode, message) => {
  expect(await params(project({}), ['build', ...args], { env: variables })).toMatchObject({
    exitCode,
    said: expect.stringMatching(message),
  })
})

test('nothing to change means no write', async () => {
  const folder = project({}, { [DIST]: yaml('a: 1'), [LOCAL]: yaml('a: 2') })
  const stampOf = (name) => fs.statSync(folder.at(name), { bigint: true }).mtimeNs
  const untouched = stampOf(LOCAL)
  // The first build only notes what the dist file has.
  await params(folder, ['build'])
  const before = ['.', '.params', '.params/seen.json'].map(stampOf)
  expect((await params(folder, ['build'])).stdout).toContain('up to date')
  expect([LOCAL, '.', '.params', '.params/seen.json'].map(stampOf)).toEqual([untouched, ...before])
})

test('creating a file that git would commit warns', async () => {
  const folder = project([{ file: 'seen.yml' }, { file: 'hidden.yml' }], {
    'seen.yml.dist': yaml('a: 1'),
    'hidden.yml.dist': yaml('a: 1'),
    '.gitignore': 'hid*.yml',
  })
  git(folder, 'init')
  expect((await params(folder, ['build'])).stderr).toMatch(/^warning: seen.yml: it is not ignored by git[^\n]*\n$/)
})

test.each([
  [['biuld'], 2, 'Did you mean "build"?'],
  [['build', '--dryrun'], 2, 'Did you mean "--dry-run"?'],
  [['build', '--cwd'], 2, 'needs a DIR'],
  [['build', '--reask'], 2, 'at least one NAME'],
  [['check', 'x'], 2, 'only for --staged'],
  [[], 2, 'Usage: params COMMAND'],
  [['build', '--reask', 'hots'], 1, 'Did you mean "host"?'],
  [['build', '--reask', 'host'], 1, 'needs a terminal'],
])('params %j exits %i', async (args, exitCode, message) => {
  const folder = project({}, { [DIST]: yaml('host: 1'), [LOCAL]: yaml('host: 2') })
  expect(await params(folder, args)).toMatchObject({ exitCode, stdout: '', stderr: expect.stringContaining(message) })
})

test.each(COMMANDS.map(({ name }) => name))('params %s --help has an example of itself', async (name) => {
  const { exitCode, stdout } = await params(scratch(), [...name.split(' '), '--help'])
  expect(exitCode).toBe(0)
  expect(stdout).toMatch(new RegExp(`Example:\\n.*params ${name}`))
})

test('the overview fits a screen, begins with the builder, and leads to every command', async () => {
  const { stdout } = await params(scratch(), ['--help'])
  const lines = stdout.trimEnd().split('\n')
  expect([lines.length <= 24, lines.filter((line) => line.length > 80)]).toEqual([true, []])
  expect(stdout.match(/^ {2}\w+/gm).slice(0, 3)).toEqual(['  init', '  build', '  check'])
  const words = COMMANDS.map(({ name }) => name.split(' ')[0])
  expect(words.filter((word) => !new RegExp(`(?:^ {2}|, )${word}\\b`, 'm').test(stdout))).toEqual(['git-hook'])
  expect((await params(scratch(), ['secrets', '--help'])).stdout).toContain('secrets reseal')
})

test('a build names a setting that is in the wrong block', async () => {
  const folder = scratch({ 'package.json': { params: { 'rename-map': { b: 'a' } } }, [DIST]: yaml('b: 1') })
  expect((await params(folder, ['build'])).stderr).toMatch(/^[^\n]*"rename-map" .* under "incenteev-parameters"\.\n$/)
})

test.each([
  ['npm/11.0.0', 'npx params'],
  ['pnpm/10.0.0', 'pnpm exec params'],
])('under %s, a message advises the command as it can be pasted', async (agent, command) => {
  const folder = project({}, { [DIST]: yaml('a: 1') })
  const { stderr } = await params(folder, ['check'], { env: { npm_config_user_agent: agent } })
  expect(stderr).toContain(`Run "${command} build".`)
})
