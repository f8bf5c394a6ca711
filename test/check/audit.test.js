import { expect, test } from 'vitest'
import { readsIn } from '../../src/check/audit/reads'
import { scriptsIn } from '../../src/check/audit/scripts'
import { params } from '../support/in-process'
import { repository } from '../support/repository'
import { DIST, yaml } from '../support/scratch'

const DOTENV = { 'package.json': { 'incenteev-parameters': { file: '.env' } } }
const reportOf = async (folder) => JSON.parse((await params(folder, ['audit', '--json'])).stdout)
const undeclaredIn = async (folder) =>
  (await reportOf(folder)).undeclared.map(
    ({ name, places }) => `${name} ${places.map(({ file, line }) => `${file}:${line}`)}`,
  )

test.each([
  [
    'a.js',
    'process.env.A; process.env["B"]; process.env[`C`]; process?.env?.D; globalThis.process.env.E; process.env[name]',
    'ABCDE',
  ],
  [
    'a.cjs',
    'const { A, B: b = 1, "C": c, ...rest } = process.env; const { env: { D } } = process; return "E" in process.env',
    'ABCDE',
  ],
  [
    'a.mjs',
    'import { env } from "node:process"; import p from "process"; env.A; p.env.B; const e = process.env; e.C; e.other',
    'ABC',
  ],
  [
    'a.js',
    'process.env.X = 1; delete process.env.Y; process.env.A ??= 1; process.env.hasOwnProperty("Z"); other.env.X',
    'A',
  ],
  [
    'a.js',
    '// process.env.X\n/* process.env.X */ "process.env.X"; `process.env.X ${process.env.A}`; /process.env.X/',
    'A',
  ],
  ['a.js', 'import { env } from "node:process"; function f(env) { return env.X }; env.A', 'A'],
  ['a.js', "function f(a: ?string) { return <p>it's process.env.X {process.env.A}</p> }", 'A'],
  [
    'a.ts',
    '<string>process.env.A; process.env!.B; (process.env as any).C; @Module({ a: process.env.D }) class X { constructor(@Inject() a) {} }',
    'ABCD',
  ],
  [
    'a.tsx',
    'const A = <T,>() => <p title="process.env.X">{import.meta.env.A}</p>; const { B } = import.meta.env',
    'AB',
  ],
  [
    'a.vue',
    '<template><!-- {{ process.env.X }} --><a :b="import.meta.env.A" c="process.env.X">process.env.X {{ process.env.B }}</a></template>\n<script setup lang="ts" generic="T extends A<B>">const a: T = process.env.C</script>',
    'ABC',
  ],
  [
    'a.svelte',
    '<script>import { A } from "$env/static/private"; import { env } from "$env/dynamic/public"; $: b = env.B</script>{#if import.meta.env.C}<a href={env.D}>env.X</a>{/if}<style>a { top: env(x) }</style>',
    'ABCD',
  ],
  [
    'a.ts',
    'import { load as l } from "parameter-handler"; const p = l(); p.get("a"); l({}).get("b"); new Map().get("x"); p.has("x")',
    'ab',
  ],
  [
    'a.js',
    'const h = require("parameter-handler"); const { load } = await import("parameter-handler"); h.load().get("a"); load().get("b")',
    'ab',
  ],
])('%s: %s', (file, text, names) => {
  expect(
    readsIn(scriptsIn(file, text))
      .reads.map(({ name }) => name)
      .join(''),
  ).toBe(names)
})

test('it lists what tracked code reads and nothing declares; --fix changes nothing for the app', async () => {
  const example = 'PORT=1\r\nSTALE=1\r\nIN_SCHEMA=1\r\n# OPTION=x'
  const folder = repository({
    ...DOTENV,
    '.env.example': example,
    '.env.production': 'COMMITTED=1\n',
    'src/a.ts':
      'const { PORT, QUEUE_URL, OPTION, COMMITTED, NODE_ENV, VERCEL_URL, npm_package_version, GITHUB_SHA } = process.env\nz.object({ IN_SCHEMA })',
    'src/b.vue':
      '<template></template>\r\n<script>\r\nimport.meta.env.BASE_URL, process.env.BASE_URL, process.env.QUEUE_URL, process.env.GITHUB_CLIENT_ID</script>',
    'src/broken.js': '\nprocess.env.SKIPPED (((',
    'src/a.test.js': 'process.env.OWN = "1"; vi.stubEnv("STUBBED", "1"); use(process.env.OWN, process.env.STUBBED)',
    'lib/node_modules/a.js': 'process.env.IN_A_DEPENDENCY',
  }).write({ 'untracked.js': 'process.env.UNTRACKED' })
  expect(await undeclaredIn(folder)).toEqual([
    'QUEUE_URL src/a.ts:1,src/b.vue:3',
    'BASE_URL src/b.vue:3',
    'GITHUB_CLIENT_ID src/b.vue:3',
  ])
  const { exitCode, stderr } = await params(folder, ['audit'])
  expect(exitCode).toBe(1)
  expect(stderr).toContain('warning: src/broken.js:2: it does not parse, so it is skipped.')
  expect(stderr).toContain('note: .env.example: no other tracked file names STALE.')

  const loaded = async () => {
    await params(folder, ['build'])
    return (await params(folder, ['export', '--env-vars'])).stdout
  }
  const before = await loaded()
  expect((await params(folder, ['audit', '--fix'])).exitCode).toBe(0)
  expect(folder.read('.env.example')).toBe(`${example}\r\n# QUEUE_URL=\r\n# BASE_URL=\r\n# GITHUB_CLIENT_ID=\r\n`)
  expect([(await params(folder, ['audit'])).exitCode, await loaded()]).toEqual([0, before])
})

test('get() is followed into the modules that import what load() gave', async () => {
  const folder = repository({
    'package.json': { 'incenteev-parameters': { file: 'parameters.yml', 'env-map': { a: 'MAPPED' } } },
    [DIST]: yaml("a: '%env(int:USED)%'", 'db: {host: x}', '# off: 1'),
    'src/config/index.ts':
      'import { load } from "parameter-handler"\nexport const settings = load()\nexport const cache = new Map()',
    'src/a.ts':
      'import { settings, cache } from "@/config"\nsettings.get("db.host"), settings.get("off"), settings.get("kernel.debug")\nsettings.get("db.port"), cache.get("x")',
    'old.js':
      'module.exports = require("parameter-handler").load(); process.env.MAPPED; process.env.USED; process.env.OTHER',
    'src/b.js': 'const old = require("../old.js"), app = require("express")\nold.get("size"); app.get("x")',
  })
  expect(await undeclaredIn(folder)).toEqual(['OTHER old.js:1', 'db.port src/a.ts:3', 'size src/b.js:2'])
  await params(folder, ['audit', '--fix'])
  expect(await undeclaredIn(folder)).toEqual([])
})

test("in a monorepo, a member's code needs its own or the root's dist file, and a shared library any", async () => {
  const member = (name) => ({
    [`apps/${name}/package.json`]: DOTENV['package.json'],
    [`apps/${name}/.env.example`]: `${name}=1\n`,
    [`apps/${name}/a.js`]: 'process.env.WEB, process.env.ROOT',
  })
  const folder = repository({
    'package.json': { workspaces: ['apps/*'], ...DOTENV['package.json'] },
    '.env.example': 'ROOT=1\n',
    ...member('WEB'),
    ...member('API'),
    'apps/lib/package.json': {},
    'apps/lib/a.js': 'process.env.API',
  })
  expect((await reportOf(folder)).undeclared).toMatchObject([{ name: 'WEB', distFile: 'apps/API/.env.example' }])
})
