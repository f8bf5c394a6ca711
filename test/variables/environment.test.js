import { execa } from 'execa'
import { describe, expect, test } from 'vitest'
import { receiptFor } from '../../src/variables/receipt'
import { node, paramsProcess, REPOSITORY } from '../support/command'
import { checked, params } from '../support/in-process'
import { build, load, loadEnv } from '../support/library'
import { cleanEnv, DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const BY_ENVIRONMENT = Object.fromEntries(
  ['development', 'production', 'test', 'staging'].map((name) => [`.env.${name}`, `DB=${name}\n`]),
)
const loaded = (folder, processEnv = {}) => loadEnv({ cwd: folder.root, processEnv })

test.each([
  [{ '.env': 'NODE_ENV=production' }, {}, 'production'],
  [{ '.env': 'NODE_ENV=development', '.env.local': 'NODE_ENV=production' }, {}, 'production'],
  [{ '.env': 'NODE_ENV=development' }, {}, 'dev'],
  [{ '.env': 'NODE_ENV=development | production' }, {}, 'dev'],
  [{ '.env': 'NODE_ENV=production\nAPP_ENV=staging' }, {}, 'staging'],
  [{ '.env': 'NODE_ENV=production' }, { NODE_ENV: 'test' }, 'test'],
  [{}, { NODE_ENV: 'production ' }, 'production'],
  [{}, { APP_ENV: ' ', NODE_ENV: 'test' }, 'test'],
])('%j under %j is %s', (files, real, name) => {
  const { APP_ENV, DB } = loaded(scratch({ ...BY_ENVIRONMENT, ...files }), { ...real })
  expect([APP_ENV, DB]).toEqual([name, name === 'dev' ? 'development' : name])
})

describe("a file's APP_ENV that loses to NODE_ENV", () => {
  test.each([
    ['staging', 'production', ['ENVIRONMENT_OVERRULED APP_ENV']],
    ['local', 'production', ['ENVIRONMENT_OVERRULED APP_ENV']],
    ['local', 'development', []],
    ['dev', 'production', []],
    ['prod', 'test', []],
    ['staging', 'staging', []],
  ])('%s under %s', async (name, NODE_ENV, findings) => {
    expect(await checked(scratch({ '.env.local': `APP_ENV=${name}` }), { env: { NODE_ENV } })).toEqual(findings)
  })

  test('is told by each command, and by a build with the file that it wrote for good', async () => {
    const files = { [DIST]: yaml('host: base'), 'prod.dist': yaml('host: live'), '.env.local': 'APP_ENV=staging' }
    const folder = project({ 'dist-file': [DIST, '{env}.dist'] }, files)
    const stderrOf = async (...args) => (await params(folder, args, { env: { NODE_ENV: 'production' } })).stderr
    expect(await stderrOf('build')).toMatch(/NODE_ENV wins.*"production" defaults in parameters\.yml/)
    for (const args of [
      ['run', '--', 'node', '-e', '0'],
      ['export'],
      ['get', 'host'],
      ['secrets', 'list'],
      ['dump-env'],
    ])
      expect(await stderrOf(...args)).toContain('NODE_ENV wins')
    expect(await stderrOf('export', '--env', 'staging')).toBe('')
  })

  test('and the other way round, where both are in the files', async () => {
    const folder = scratch({ '.env': 'APP_ENV=dev', '.env.local': 'NODE_ENV=production' })
    expect(await checked(folder)).toEqual(['ENVIRONMENT_OVERRULED NODE_ENV'])
  })
})

describe('a child that sets NODE_ENV and loads through us', () => {
  const tool = (first = '') => `${first}; process.env.NODE_ENV = 'test'; require('${REPOSITORY}/dist/register.js')
    console.log([process.env.APP_ENV, process.env.DB, process.env.MINE].join())`
  const run = async (files, options, code, env) => {
    const folder = scratch({ ...BY_ENVIRONMENT, '.env.local': 'MINE=laptop\n', ...files })
    return (await paramsProcess(folder, ['run', ...options, '--', 'node', '-e', code], { env })).stdout.trim()
  }

  test.each([
    ['our default', {}, [], {}, 'test,test,'],
    ['APP_ENV=dev in .env', { '.env': 'APP_ENV=dev' }, [], {}, 'test,test,'],
    ["the shell's NODE_ENV", {}, [], { NODE_ENV: 'development' }, 'test,test,'],
    ['a real variable', {}, [], { DB: 'development' }, 'test,development,'],
    ['--env', {}, ['--env', 'dev'], {}, 'dev,development,laptop'],
    ['a real APP_ENV', {}, [], { APP_ENV: 'dev' }, 'dev,development,laptop'],
    ['APP_ENV=staging in .env', { '.env': 'APP_ENV=staging' }, [], {}, 'staging,staging,laptop'],
  ])('under %s', async (_, files, options, env, seen) => expect(await run(files, options, tool(), env)).toBe(seen))

  test('keeps a value that was set in between', async () => {
    expect(await run({}, [], tool("process.env.DB = 'between'"))).toBe('test,between,')
  })

  test('is not pinned by the preload in its parent either', async () => {
    const folder = scratch({ ...BY_ENVIRONMENT, 'tool.cjs': tool() })
    const code =
      "require(REGISTER); params.loadEnv(); require('node:child_process').spawnSync('node', ['tool.cjs'], { stdio: 'inherit' })"
    expect((await node(folder, code)).stdout).toBe('test,test,')
  })

  test('starts under more variables than the receipt lists, which stays short enough for Windows', async () => {
    const pairs = (length) => Array.from({ length }, (_, index) => [`V${index}`, '1'])
    const lines = pairs(5000).map((pair) => `${pair.join('=')}\n`)
    expect(await run({ '.env': lines.join('') }, [], tool())).toMatch(/^test,/)
    expect(receiptFor('/app', 'dev', pairs(30_000)).length).toBeLessThan(32_767)
  })
})

describe("a host's copy of .env", () => {
  const FILES = {
    ...BY_ENVIRONMENT,
    '.env': 'APP_ENV=dev\nDB=toy\nPORT=3000\nPW=a#b\n',
    '.env.prod': 'PORT=80\nPW=real\n',
  }
  const DOTENV = `require('${REPOSITORY}/node_modules/dotenv').config({ quiet: true });`
  const PRINT = 'require(REGISTER); console.log([process.env.DB, process.env.PORT, process.env.PW].join())'
  const inProduction = (code, env) => node(scratch(FILES), code, { env: { NODE_ENV: 'production', ...env } })

  test("does not beat the environment's own file", async () => {
    expect((await inProduction(DOTENV + PRINT)).stdout).toBe('production,80,real')
  })

  test('is told from a real variable that has the same value', async () => {
    expect((await inProduction(DOTENV + PRINT, { PORT: '3000' })).stdout).toBe('production,3000,real')
  })

  const SAME = { APP_ENV: 'dev', DB: 'toy', PORT: '3000', PW: 'a' }
  const WITHOUT_PROC = `const { readFileSync } = require('fs')
    require('fs').readFileSync = (name, ...rest) => readFileSync(String(name).replace('/proc/', '/absent/'), ...rest);`

  test('is none if one variable has another value, and the doubt is said', async () => {
    const { stdout, stderr } = await inProduction(
      `Object.assign(process.env, ${JSON.stringify({ ...SAME, PORT: '1', APP_ENV: 'prod', PW: 'a#b' })});${PRINT}`,
    )
    const doubted = await inProduction(`${DOTENV}process.env.APP_ENV = 'prod';${PRINT}`)
    expect([stdout, stderr]).toEqual(['toy,1,a#b', ''])
    expect([doubted.stdout, doubted.stderr]).toEqual([
      'toy,3000,a',
      expect.stringContaining('DB is not taken from here'),
    ])
  })

  test('is none if Node was given another file, even one with the same values', async () => {
    const folder = scratch({ '.env': 'DB=toy\nPORT=1\n', 'e2e.env': 'DB=toy\nPORT=1\n', '.env.local': 'DB=mine\n' })
    const started = (file) =>
      execa(process.execPath, [`--env-file=${file}`, '-r', `${REPOSITORY}/dist/register.js`, '-p', 'process.env.DB'], {
        cwd: folder.root,
        env: cleanEnv(folder),
        extendEnv: false,
      })
    expect([(await started('e2e.env')).stdout, (await started('.env')).stdout]).toEqual(['toy', 'mine'])
  })

  test('is not the environment that a worker is given', async () => {
    const worker = JSON.stringify(`require('${REPOSITORY}/dist/register.js'); console.log(process.env.DB)`)
    const env = JSON.stringify({ ...SAME, APP_ENV: 'prod', PORT: '1' })
    expect(
      (await inProduction(`new (require('worker_threads').Worker)(${worker}, { eval: true, env: ${env} })`)).stdout,
    ).toBe('toy')
  })

  test('without /proc, is told only by every variable having the value of the file', async () => {
    const single = scratch({ '.env': 'DB=toy\n', '.env.local': 'DB=mine\n' })
    expect((await inProduction(WITHOUT_PROC + DOTENV + PRINT)).stdout).toBe('production,80,real')
    expect((await inProduction(WITHOUT_PROC + PRINT, { ...SAME, PORT: '1' })).stdout).toBe('toy,1,a')
    expect((await node(single, WITHOUT_PROC + PRINT, { env: { DB: 'toy' } })).stdout).toBe('toy,,')
  })

  test('is not what a program sets after our own load', async () => {
    const code = "params.loadEnv(); process.env.PORT = '3000'; console.log(params.loadEnv().PORT)"
    expect((await inProduction(code)).stdout).toBe('3000')
  })

  test('is found in a worker of Next, which starts with it', async () => {
    const copies = { __NEXT_PROCESSED_ENV: 'true', APP_ENV: 'staging', DB: 'production', PORT: '3000', PW: 'a' }
    const folder = scratch({
      '.env': 'PORT=3000\nPW=a\n',
      '.env.production': 'DB=production\nPW=a\n',
      '.env.staging': 'DB=staging\nPORT=81\n',
    })
    expect((await node(folder, PRINT, { env: copies })).stdout).toBe('staging,81,a')
  })

  test('stays real, with a warning, where the process was started with it', async () => {
    const env = { APP_ENV: 'prod', DB: 'toy', PORT: '8080', PW: 'mine' }
    expect((await inProduction(PRINT, env)).stdout).toBe('toy,8080,mine')
    const warnings = async (env) => (await paramsProcess(scratch(FILES), ['check'], { env })).stderr
    expect(await warnings(env)).toContain('DB is not taken from here')
    expect(await warnings({ APP_ENV: 'prod', DB: 'toy' })).not.toContain('DB is not taken from here')
  })
})

describe('APP_RUNTIME_ENV', () => {
  const withVaults = async (...names) => {
    const folder = scratch({ '.env': 'APP_ENV=prod\n' })
    for (const name of names)
      await params(folder, ['secrets', 'set', 'TOKEN', '-', '--env', name], { input: `of-${name}` })
    return folder
  }
  const env = { APP_RUNTIME_ENV: 'staging' }

  test('picks the vault for the app and for the commands, but for --env', async () => {
    const folder = await withVaults('prod', 'staging')
    expect(loaded(folder, { ...env })).toMatchObject({ APP_ENV: 'prod', TOKEN: 'of-staging' })
    expect((await params(folder, ['secrets', 'reveal', 'TOKEN'], { env })).said).toBe('of-staging')
    expect((await params(folder, ['secrets', 'reveal', 'TOKEN', '--env=prod'], { env })).said).toBe('of-prod')
    await params(folder.write({ '.env.local': 'APP_RUNTIME_ENV=staging' }), ['secrets', 'decrypt-to-local'])
    expect(folder.read('.env.prod.local')).toBe('TOKEN=of-staging\n')
  })

  test('that could be no name of a vault is only a variable', async () => {
    const folder = await withVaults('prod')
    const other = { APP_RUNTIME_ENV: 'aws lambda' }
    expect([loaded(folder, { ...other }).TOKEN, await checked(folder, { env: other })]).toEqual(['of-prod', []])
  })

  test("that names no vault leaves the environment's own, and is a finding", async () => {
    const folder = await withVaults('prod')
    expect(loaded(folder, { ...env }).TOKEN).toBe('of-prod')
    expect(await checked(folder, { env })).toEqual(['NO_RUNTIME_VAULT APP_RUNTIME_ENV'])
  })
})

describe('dev-only', () => {
  test.each([
    [{ NPM_CONFIG_OMIT: 'dev' }, 'skipped'],
    [{ NPM_CONFIG_PRODUCTION: 'true' }, 'skipped'],
    [{ APP_ENV: 'prod' }, 'skipped'],
    [{ NODE_ENV: 'production ' }, 'skipped'],
    [{ NODE_ENV: 'production', NPM_CONFIG_PRODUCTION: 'false' }, 'created'],
    [{ NODE_ENV: 'production', NPM_CONFIG_INCLUDE: 'dev' }, 'created'],
    [{}, 'created'],
  ])('under %j, the file is %s', async (processEnv, status) => {
    const folder = project({ 'dev-only': true }, { [DIST]: yaml('a: 1') })
    expect((await build({ cwd: folder.root, processEnv })).files[0].status).toBe(status)
  })

  test('a file that is there all the same is not loaded in production', () => {
    const block = [{ file: LOCAL }, { file: 'dev.yml', 'dev-only': true }, { file: '.env.local', 'dev-only': true }]
    const folder = project(block, {
      [LOCAL]: yaml('db: live'),
      'dev.yml': yaml('db: toy'),
      '.env': 'A=base',
      '.env.local': 'A=toy',
    })
    const seen = (env) => [
      load({ cwd: folder.root, env, processEnv: {} }).get('db'),
      loadEnv({ cwd: folder.root, env, processEnv: {} }).A,
    ]
    expect([seen('prod'), seen('dev')]).toEqual([
      ['live', 'base'],
      ['toy', 'toy'],
    ])
    expect(loaded(folder.write({ '.env.local': 'A=toy\nAPP_ENV=prod' })).A).toBe('toy')
  })
})

test.each([
  [{}, 'mine'],
  [{ NODE_ENV: 'test' }, 'mine'],
  [{ APP_ENV: 'qa' }, 'qa'],
])('under %j, env-prefix APP_ makes the key "env" %s', (processEnv, value) => {
  const folder = project({ 'env-prefix': 'APP_' }, { [DIST]: yaml('env: none'), [LOCAL]: yaml('env: mine') })
  expect(load({ cwd: folder.root, processEnv }).get('env')).toBe(value)
})

test('nor does the APP_ENV that run made up reach that key', async () => {
  const folder = project({ 'env-prefix': 'APP_' }, { [DIST]: yaml('env: none'), [LOCAL]: yaml('env: mine') })
  const inner = (...args) => paramsProcess(folder, ['run', '--', 'node', `${REPOSITORY}/dist/params.js`, ...args])
  await inner('build')
  expect((await inner('get', 'env')).stdout).toBe('mine\n')
})

test('NODE_ENV=test in .env keeps .env.local', () => {
  expect(loaded(scratch({ '.env': 'NODE_ENV=test\nA=base', '.env.local': 'A=mine' })).A).toBe('mine')
})

test("run says when a file's NODE_ENV will keep a test runner out of the test environment", async () => {
  const folder = scratch({ '.env': 'NODE_ENV=development' })
  expect((await paramsProcess(folder, ['run', '--', 'jest'])).stderr).toContain('Pass --env test')
  expect((await paramsProcess(folder, ['run', '--env', 'test', '--', 'jest'])).stderr).not.toContain('--env')
})
