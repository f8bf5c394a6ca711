import fs from 'node:fs'
import { expect, test } from 'vitest'
import { params } from '../support/in-process'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const faulty = () =>
  scratch({
    [DIST]: yaml('# @type port', 'port: 1', 'fresh: 1', 'link: 1'),
    [LOCAL]: yaml('port: x', "link: '%nothing%'"),
    '.env': 'COLOUR=#fff\n',
  })

test('the JSON has every finding, and its older fields are views of them', async () => {
  const report = JSON.parse((await params(faulty(), ['check', '--json'])).stdout)
  expect(report.findings).toMatchObject([
    { code: 'MISSING_KEY', severity: 'error', name: 'fresh', file: LOCAL, fix: 'Run "params build".' },
    {
      code: 'INVALID_VALUE',
      severity: 'error',
      name: 'port',
      line: 2,
      cause: '"port" must be a port, from 1 to 65535.',
    },
    { code: 'UNKNOWN_PARAMETER', severity: 'error', name: 'link', line: 3, fix: expect.stringMatching(/^Define it/) },
    { code: 'SPELLING', severity: 'warning', name: 'COLOUR', file: '.env', line: 1, column: 1 },
  ])
  expect(report).toMatchObject({
    ok: false,
    files: [{ changes: [{ name: 'fresh' }], problems: [{ name: 'port', fatal: false }] }],
    problems: [{ name: 'link', message: expect.stringMatching(/^parameters\.yml:3:3: "link" refers/) }],
    warnings: [expect.stringMatching(/^\.env:1:1: COLOUR/)],
  })
})

test('--strict fails on a warning, and not on what cannot be checked', async () => {
  const exitCodes = (folder) =>
    Promise.all([[], ['--strict']].map(async (more) => (await params(folder, ['check', ...more])).exitCode))
  expect(await exitCodes(scratch({ '.env': 'COLOUR=#fff\n' }))).toEqual([0, 1])
  const folder = project({}, { [DIST]: yaml('a: 1', 'b: 1'), [LOCAL]: yaml("a: '%env(mine:A)%'", "b: '%env(B)%'") })
  await params(folder, ['secrets', 'set', 'B', '--random'])
  fs.rmSync(folder.at('config/secrets/dev/private-key.json'))
  expect(await exitCodes(folder)).toEqual([0, 0])
})

test("in GitHub Actions, findings are annotations too, which a user's text cannot break out of", async () => {
  const home = 'apps/a,b'
  const folder = scratch({
    [`${home}/${DIST}`]: yaml('"5%\\n::error::x": 1'),
    [`${home}/${LOCAL}`]: 'parameters:\n',
    [`${home}/.env`]: 'A=#1',
  })
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: folder.root }
  const { stdout, stderr } = await params(folder, ['check', '--cwd', home], { env })
  expect(stdout.split('\n')).toEqual([
    '::error file=apps/a%2Cb/parameters.yml,title=MISSING_KEY::"5%25%0A::error::x" is missing. Run "params build".',
    expect.stringMatching(/^::warning file=apps\/a%2Cb\/\.env,line=1,col=1,title=SPELLING::A is empty/),
    '',
  ])
  expect(stderr).not.toMatch(/^\s*::/m)
  const json = await params(folder, ['check', '--json', '--cwd', home], { env })
  expect([JSON.parse(json.stdout).ok, json.stderr]).toEqual([false, stdout])
})

test('so is a file that does not parse', async () => {
  const { stdout } = await params(scratch({ [DIST]: 'a: [' }), ['check'], { env: { GITHUB_ACTIONS: 'true' } })
  expect(stdout).toMatch(/^::error file=parameters\.yml\.dist,line=1,/)
})

test("a @secret with a browser's prefix is a warning, and no other key is", async () => {
  const example = '# @secret\nNEXT_PUBLIC_DB_PASSWORD=\n# @secret\nDB_PASSWORD=\nVITE_MAP_KEY=\n'
  const folder = project({ file: '.env' }, { '.env.example': example, '.env': example.replaceAll('=', '=quince') })
  const { exitCode, stderr } = await params(folder, ['check'])
  expect([exitCode, stderr]).toEqual([
    0,
    expect.stringMatching(/^warning: \.env:2:1: NEXT_PUBLIC_DB_PASSWORD is a secret.*\n$/),
  ])
})
