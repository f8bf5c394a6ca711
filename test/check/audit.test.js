import { expect, test } from 'vitest'
import { scriptsIn } from '../../src/check/audit/code/parse'
import { readsIn } from '../../src/check/audit/code/reads'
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
    readsIn(file, scriptsIn(file, text), { exportsOf: () => undefined, handovers: [] })
      .reads.map(({ name }) => name)
      .join(''),
  ).toBe(names)
})

const namesIn = async (files, manifest) => {
  const folder = repository({
    'package.json': { ...DOTENV['package.json'], ...manifest },
    '.env.example': '',
    ...files,
  })
  const { undeclared, notFollowed, skipped } = await reportOf(folder)
  return [
    ...undeclared.map(({ name }) => name).sort(),
    ...[...notFollowed, ...skipped].map(({ file, line }) => `${file}:${line}`),
  ].join(' ')
}

test.each([
  [
    't3-env',
    {
      'env.ts':
        'import { createEnv } from "@t3-oss/env-nextjs"; const client = { B: z }; export const env = createEnv({ server: { A: z, MADE: z }, client, runtimeEnv: { MADE: process.env.C } })',
    },
    'A B C',
  ],
  [
    'zod, with a schema in another file',
    {
      'src/schema.ts':
        'const base = z.object({ A: z.string() }); export const schema = base.extend({ B: z.enum({ X: 1 }) }).refine(f); export const form = z.object({ Y: z })',
      'src/index.ts': 'export * from "./schema.js"',
      'app/env.ts': 'import { schema } from "../src"; schema.safeParse({ ...process.env })',
    },
    'A B',
  ],
  [
    'valibot',
    { 'a.js': 'import * as v from "valibot"; v.parse(v.pipe(v.object({ A: v.string() }), check), process.env)' },
    'A',
  ],
  [
    'envalid',
    {
      'a.js':
        'const { cleanEnv } = require("envalid"); const spec = { A: str(), ...{ B: num() } }; cleanEnv(process.env, spec)',
    },
    'A B',
  ],
  [
    "Nest's service, through a class of the project",
    {
      'src/settings.ts': `import { ConfigService } from "@nestjs/config"
        export class Settings { constructor(private config: ConfigService) {}
          text(key: string) { return this.config.getOrThrow(key) }
          number(key: string) { return Number(this.text(key)) }
          get a() { return [this.number("A"), this.config.get("db.host"), this.cache.get("X")] } }`,
      'src/use.ts': `import { Settings } from "@/settings"; import { ConfigService } from "@nestjs/config"
        class Use { constructor(private readonly settings: Settings) {} b() { this.settings.text("B") } }
        app.get(ConfigService).get("C"); const factory = (config: ConfigService) => config.get<string>(Keys.D)`,
    },
    'A B C D',
  ],
  [
    "Nest's validation",
    {
      'valid.ts':
        'class Variables { @IsUrl() A: string }; export function validate(config) { return plainToInstance(Variables, config) }',
      'app.ts':
        'import { ConfigModule } from "@nestjs/config"; import { validate } from "./valid"; ConfigModule.forRoot({ validate, validationSchema: Joi.object({ B: Joi.string() }) })',
    },
    'A B',
  ],
  [
    'Adonis',
    {
      'start/env.ts':
        'import { Env } from "@adonisjs/core/env"; export default await Env.create(root, { A: Env.schema.string() })',
      'config/a.ts': 'import env from "#start/env"; env.get("B")',
    },
    'A B',
  ],
  ['Strapi', { 'config/a.ts': 'export default ({ env }) => [env("A", "X"), env.int("B")]' }, 'A B'],
  ['Prisma', { 'a.prisma': '// env("X")\ndatasource db {\n  url = env("A")\n}' }, 'A'],
  ['convict', { 'a.js': 'convict({ port: { default: 1, env: "A" } })' }, 'A'],
  [
    'Astro',
    {
      'a.astro':
        '---\nimport { A } from "astro:env/server"\nconst b: string = import.meta.env.B\n---\n<a href={import.meta.env.C}>import.meta.env.X</a><script>import.meta.env.D</script>',
    },
    'A B C D',
  ],
  ['standard decorators', { 'a.ts': 'export @sealed class A { @logged accessor a = process.env.A }' }, 'A'],
  [
    "a project's own functions",
    {
      'lib/env.js':
        'function raw(fallback, name) { return process.env[`APP_${name}`] ?? fallback }\nmodule.exports = { flag: (name) => raw("X", name) === "1" }',
      'a.js':
        'const { flag } = require("./lib/env"); flag("A"); require("./lib/env").flag(on ? "B" : "C"); other.flag("X")',
    },
    'APP_A APP_B APP_C',
  ],
  [
    "a project's own object",
    {
      'server/base.ts': 'const wrap = (all) => new Proxy(all, {}); export default wrap({ ...process.env })',
      'server/a.ts': 'import base from "@server/base"; base.A; const { B } = base',
      'other/base.ts': 'export default { X: 1 }',
      'other/a.ts': 'import base from "./base"; base.X',
    },
    'A B',
  ],
  [
    'a list of names',
    {
      'a.js':
        'const needed = ["A", "B"]; for (const name of needed) process.env[name]; ["C"].filter((name) => !process.env[name])',
    },
    'A B C',
  ],
  [
    'a function that is handed them',
    { 'a.js': 'import { read } from "./b"; read(1, process.env)', 'b.js': 'export const read = (x, { A }) => x.X' },
    'A',
  ],
  [
    'what cannot be followed',
    {
      'a.js':
        'process.env[`${kind}_ID`]\nlibrary(process.env)\nObject.keys(process.env)\nspawn(a, { env: { ...process.env } })',
    },
    'a.js:1 a.js:2 a.js:3',
  ],
  [
    'tests, but not a route of that name',
    {
      ...Object.fromEntries(
        ['a.spec.ts', 'e2e/a.js', 'src/__tests__/a.js', 'playwright.config.ts'].map((name) => [name, 'process.env.X']),
      ),
      'app/api/test/route.ts': 'process.env.A',
    },
    'A',
  ],
  [
    'what a bundler defines',
    {
      'next.config.js': 'module.exports = { env: { BUILT_AT: Date.now(), A: process.env.A } }',
      'vite.config.js': 'export default { define: { "import.meta.env.VERSION": "1" } }',
      'a.js': 'process.env.BUILT_AT, import.meta.env.VERSION',
    },
    'A',
  ],
])('it reads %s', async (_, files, names) => {
  expect(await namesIn(files)).toBe(names)
})

test('a place that cannot be followed takes the all-clear away, and fails nothing', async () => {
  const { exitCode, said } = await params(
    repository({ ...DOTENV, '.env.example': '', 'a.js': 'library(process.env)' }),
    ['audit'],
  )
  expect([exitCode, said.includes('declare all'), said.includes('a.js:1')]).toEqual([0, false, true])
})

test('audit-ignore leaves out names, folders and globs, and a failure mentions it', async () => {
  const files = {
    'a.js': 'process.env.A, process.env.OLD_X',
    'tools/a/b.js': 'f(process.env), process.env.X',
    'b.gen.js': 'process.env.Y',
  }
  expect(await namesIn(files, { params: { 'audit-ignore': ['OLD_*', 'tools/', '*.gen.js'] } })).toBe('A')
  expect((await params(repository({ ...DOTENV, ...files }), ['audit'])).stderr).toContain('"audit-ignore"')
})

test("--fix puts a name into the example of the package that reads it, and never into another's", async () => {
  const block = ['web', 'api'].map((name) => ({ file: `${name}/.env`, example: `${name}/.env.example` }))
  const packages = ['web', 'api', 'lib'].map((name) => ({
    [`${name}/package.json`]: {},
    [`${name}/a.js`]: `process.env.OF_${name}`,
  }))
  const folder = repository(
    Object.assign(
      { 'package.json': { 'incenteev-parameters': block }, 'web/.env.example': '', 'api/.env.example': '' },
      ...packages,
    ),
  )
  const { exitCode } = await params(folder, ['audit', '--fix'])
  expect([exitCode, ...block.map(({ example }) => folder.read(example))]).toEqual([1, '# OF_web=\n', '# OF_api=\n'])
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
  expect(stderr).toContain('note: .env.example: no other tracked file mentions STALE.')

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
