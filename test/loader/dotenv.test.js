import fs from 'node:fs'
import { execa } from 'execa'
import { describe, expect, test } from 'vitest'
import { git, REPOSITORY } from '../support/command'
import { params } from '../support/in-process'
import { loadEnv, ParamsError, parseDotenv } from '../support/library'
import { cleanEnv, scratch } from '../support/scratch'

describe('parseDotenv', () => {
  test.each([
    ['A = two words  # note', 'two words'],
    ['export A=x#y', 'x#y'],
    ['A: x', 'x'],
    ['A=#fff', ''],
    ["A=O'Brien", "O'Brien"],
    ['A={"k":"a\\"b"}', '{"k":"a\\"b"}'],
    ['A=say "hi" now', 'say "hi" now'],
    ['A=a"b c"\'$S\'', 'ab c$S'],
    ['A=`it\'s "x"`', 'it\'s "x"'],
    ['A="1\\n2\\t\\\\n\\$S"', '1\n2\\t\\n$S'],
    ['\ufeffA="1\r\n2"\r\n', '1\n2'],
    ['A=C:\\new', 'C:\\new'],
    ['A=pa$$word$1${}$', 'pa$$word$1${}$'],
    ['A=$S/${S}x/${U}/$constructor', 's/sx//$constructor'],
    ['A=${E:-d}|${E-d}|${U-${S:+alt}}|${E+set}|${E:+no}', 'd||alt|set|'],
    ['A=${U:=d}$U', 'dd'],
    ['A=1\nA=$A:2\nA=$A:3', '1:2:3'],
    ['A=$B\nB=1\nB=2', '2'],
    ['A=$(echo "a b") #c', '$(echo "a b")'],
  ])('%j', (text, value) => expect(parseDotenv(text, { env: { S: 's', E: '' } }).A).toBe(value))

  const doubling = Array.from({ length: 40 }, (_, i) => `V${i + 1}=$V${i}$V${i}`).join('\n')
  test.each([
    ['A', /not NAME=value/],
    ['A="x" y', /follows the closing quote/],
    ['B=1\nA=${S:1}', /:2:3: .*form other than/],
    ['A=${U:?set it in .env.local}', /A needs U, which is not set \(set it in .env.local\)/],
    ['A=$B\nB=$A', /circle: A -> B -> A/],
    [`V0=x\n${doubling}`, /limit of 16 MB/],
    [`A=${'${U:-'.repeat(5000)}`, /limit of 100/],
  ])('%.30j is refused', (text, message) => {
    expect(() => parseDotenv(text)).toThrow(ParamsError)
    expect(() => parseDotenv(text)).toThrow(message)
  })

  test('__proto__ is an ordinary name', () => expect(Object.keys(parseDotenv('__proto__=1'))).toEqual(['__proto__']))
})

describe('loadEnv', () => {
  const FILES = ['.env', '.env.local', '.env.dev', '.env.development.local', '.env.test', '.env.prod']
  const cascade = () => scratch(Object.fromEntries(FILES.map((name) => [name, `SEEN="\${SEEN} ${name}"\n`])))

  test.each([
    [{}, undefined, 'dev', '.env .env.local .env.dev .env.development.local'],
    [{ NODE_ENV: 'test' }, undefined, 'test', '.env .env.test'],
    [{ NODE_ENV: 'test', APP_ENV: 'production' }, undefined, 'production', '.env .env.local .env.prod'],
    [{ APP_ENV: 'dev' }, 'prod', 'prod', '.env .env.local .env.prod'],
    [{ SEEN: 'real' }, undefined, 'dev', 'real'],
  ])('%j with env %s', (real, env, name, seen) => {
    const processEnv = { ...real }
    const loaded = loadEnv({ cwd: cascade().root, env, processEnv })
    expect([processEnv.APP_ENV, processEnv.SEEN.trim()]).toEqual([name, seen])
    expect(loaded).toEqual({ APP_ENV: name, SEEN: processEnv.SEEN })
  })

  test('.env.dist stands in for .env, may name the environment, and sees later overrides', () => {
    const folder = scratch({
      '.env.dist': 'APP_ENV=${STAGE:-qa}\nHOST=a\nURL=//$HOST',
      '.env.qa': 'HOST=b',
      '.env/bin/python': '',
    })
    expect(loadEnv({ cwd: folder.root, processEnv: {} })).toEqual({ APP_ENV: 'qa', HOST: 'b', URL: '//b' })
  })

  test('a failure leaves the environment as it was', () => {
    const processEnv = {}
    expect(() => loadEnv({ cwd: scratch({ '.env': 'A=1\nB=${U:?}' }).root, processEnv })).toThrow(ParamsError)
    expect(processEnv).toEqual({})
  })

  test("an environment's name cannot leave the project", () => {
    expect(() => loadEnv({ cwd: scratch().root, processEnv: { APP_ENV: '/../x' } })).toThrow(/only letters/)
  })

  test('commands run only where the project turns them on, and values stay text in them', () => {
    const folder = scratch({ '.env': 'N=\'a; touch hit\'\nA=<$(echo "$N")>' })
    const run = () => loadEnv({ cwd: folder.root, processEnv: { PATH: process.env.PATH } }).A
    expect(run()).toBe('<$(echo "$N")>')
    folder.write({ 'package.json': { params: { 'dotenv-commands': true } } })
    expect([run(), folder.exists('hit')]).toEqual(['<a; touch hit>', false])
    folder.write({ '.env': 'A=$(false)' })
    expect(run).toThrow(/the command in A failed/)
  })

  test.each(['--require', '--import'])('register works with %s, silently', async (flag) => {
    const folder = scratch({ '.env': 'A=1' })
    const result = await execa(process.execPath, [flag, `${REPOSITORY}/dist/register.js`, '-p', 'process.env.A'], {
      cwd: folder.root,
      env: cleanEnv(folder),
      extendEnv: false,
    })
    expect(result).toMatchObject({ stdout: '1', stderr: '' })
  })
})

describe('dump-env', () => {
  test('the dump is private, ignored, read in place of the files, and checked for staleness', async () => {
    const folder = scratch({ '.env': 'HOST=a\nURL=//${HOST}\nKEY=dev-only', '.env.prod': 'KEY=k' })
    git(folder, 'init')
    await params(folder, ['dump-env', 'prod'], { env: { HOST: 'build-machine' } })
    expect([folder.mode('.env.local.json'), git(folder, 'check-ignore', '.env.local.json')]).toEqual([
      0o600,
      '.env.local.json',
    ])
    expect(folder.read('.env.local.json')).not.toMatch(/build-machine|dev-only/)
    expect((await params(folder, ['check'])).exitCode).toBe(0)

    folder.write({ '.env.prod': 'KEY=changed' })
    expect(loadEnv({ cwd: folder.root, processEnv: { HOST: 'real' } })).toEqual({
      APP_ENV: 'prod',
      HOST: 'real',
      URL: '//real',
      KEY: 'k',
    })
    expect(loadEnv({ cwd: folder.root, processEnv: { APP_ENV: 'test' } }).KEY).toBe('dev-only')
    expect(await params(folder, ['check'])).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('stale') })
  })

  test('format 1 still opens', () => {
    const folder = scratch({ '.env.local.json': fs.readFileSync(`${REPOSITORY}/fixtures/dump-v1/env.local.json`) })
    expect(loadEnv({ cwd: folder.root, processEnv: {} })).toEqual({
      APP_ENV: 'prod',
      HOST: 'db',
      URL: 'pg://db/app',
      LIST: 'a,b',
      PRICE: '$5 ${X}',
    })
  })
})
