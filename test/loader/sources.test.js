// Files by environment, files from packages, and a deploy without dist files.
import fs from 'node:fs'
import { expect, test } from 'vitest'
import { git } from '../support/command'
import { checked, params } from '../support/in-process'
import { load } from '../support/library'
import { inside } from '../support/repository'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const allIn = (folder, options) => load({ cwd: folder.root, processEnv: {}, ...options }).all()

test('{env} in "file" gives each environment a file of its own, which git does not get', async () => {
  const folder = project(
    { file: 'config/{env}.yml', 'dist-file': 'config/base.yml' },
    { 'config/base.yml': yaml('a: 1') },
  )
  git(folder, 'init')
  await params(folder, ['init'])
  await params(folder, ['build'])
  await params(folder, ['set', 'a', '2', '--env', 'prod'])
  await params(folder, ['build'], { env: { NODE_ENV: 'production' } })
  expect(fs.readdirSync(folder.at('config'))).toEqual(['base.yml', 'dev.yml', 'prod.yml'])
  expect([allIn(folder), allIn(folder, { env: 'production' })]).toEqual([{ a: 1 }, { a: 2 }])
  expect(() => allIn(folder, { env: 'stage' })).toThrow(/config\/stage.yml: .* build --env stage/)
  expect(git(folder, 'ls-files', '-o', '--exclude-standard', 'config')).toBe('config/base.yml')
  await params(folder, ['build', '--env', 'stage'])
  expect(await checked(folder)).toEqual(['NOT_IGNORED'])
})

test('by default its dist file is per environment too', async () => {
  const folder = project({ file: '.env.{env}.local' }, { '.env.test.local.example': 'A=1\n' })
  for (const env of ['dev', 'test']) expect((await params(folder, ['build', '--env', env])).exitCode).toBe(0)
  expect([folder.exists('.env.dev.local'), folder.read('.env.test.local')]).toEqual([false, 'A=1\n'])
})

test('a dist file and imports come from a package that is installed above', async () => {
  const imports = "imports:\n  - resource: '@acme/base/more/*.yml'\n  - resource: kit/named\n  - resource: own/a.yml\n"
  const folder = scratch({
    'node_modules/@acme/base/base.yml': yaml('a: 1'),
    'node_modules/@acme/base/more/b.yml': yaml('b: 2'),
    'node_modules/kit/package.json': { exports: { './named': './c.json' } },
    'node_modules/kit/c.json': { parameters: { c: 3 } },
    'node_modules/own/a.yml': yaml('d: theirs'),
    'web/config/own/a.yml': yaml('d: mine'),
    'web/config/services.yaml': imports,
    'web/package.json': { 'incenteev-parameters': { file: LOCAL, 'dist-file': '@acme/base/base.yml' } },
    '.gitignore': 'node_modules\n',
  })
  git(folder, 'init')
  const web = inside(folder, 'web')
  await params(web, ['init'])
  await params(web, ['build'])
  expect(allIn(web)).toEqual({ a: 1, b: 2, c: 3, d: 'mine' })
  expect([await checked(web), web.read('.gitignore')]).toEqual([[], expect.not.stringContaining('node_modules')])
})

test("where no dist file is deployed, the local file's own @type counts", () => {
  const dotenv = project({ file: '.env' }, { '.env': '# @type bool\n# @required\nSSL=false\n# @required\nB=\n' })
  expect(allIn(dotenv)).toEqual({ SSL: false, B: '' })
  expect(allIn(dotenv.write({ '.env.example': 'SSL=\nB=\n' })).SSL).toBe('false')
  const mapped = project({ 'env-map': { name: 'NAME' } }, { [LOCAL]: yaml('# @type string', 'name: ~') })
  expect(allIn(mapped, { processEnv: { NAME: '2024' } })).toEqual({ name: '2024' })
})

const SECTIONED = {
  [DIST]: yaml('host: db'),
  [LOCAL]: yaml('host: db'),
  'config/packages/db.yaml': "db: { host: '%host%', port: '%env(int:PORT)%', password: quince }\n",
  '.env': 'PORT=1\nURL=http://${HOST}:${PORT}\nHOST=a\nTOKEN=quince\n',
  '.env.local': 'HOST=b\n',
}

test('get, explain, export and types cover sections', async () => {
  const folder = scratch(SECTIONED)
  const said = async (...args) => (await params(folder, args)).said
  expect(await said('get', '--section', 'db.port')).toBe('1\n')
  expect(await said('get', 'db.port')).toContain('use --section')
  expect(await said('explain', '--section', 'db')).toMatch(
    /^(?![\s\S]*quince)[\s\S]*reference host: from parameters.yml:2/,
  )
  expect(await said('export', '--section', 'db', '--format', 'dotenv')).toBe('HOST=db\nPORT=1\nPASSWORD=quince\n')
  expect(await said('types')).toMatch(
    /interface SectionTypes \{\n {4}"db": \{.*\n {4}"db.host": string\n {4}"db.port": number\n/,
  )
})

test('explain takes a variable', async () => {
  const folder = scratch(SECTIONED)
  expect((await params(folder, ['explain', 'URL'])).said).toBe(
    'URL = "http://b:1"\n  from .env:2\n  variable HOST: from .env.local:1, over .env:3\n  variable PORT: from .env:1\n',
  )
  expect((await params(folder, ['explain', 'TOKEN'])).said).toBe('TOKEN = ******\n  from .env:4\n')
})

test("init takes a package's dist file, whose imports stay its own, and which no recipe writes to", async () => {
  const folder = scratch({
    'package.json': {},
    'node_modules/@acme/base/base.yml': `imports: [more.yml]\n${yaml('a: 1')}`,
    'node_modules/@acme/base/more.yml': yaml('b: 2'),
    'kit/manifest.json': { container: { c: 3 } },
  })
  await params(folder, ['init', LOCAL, '--dist-file', '@acme/base/base.yml'])
  await params(folder, ['build'])
  expect(allIn(folder)).toEqual({ a: 1, b: 2 })
  const { stderr } = await params(folder, ['recipes', 'install', 'kit', '--from', 'kit', '--yes'])
  expect([stderr, folder.exists('params.lock')]).toEqual([expect.stringContaining('a file of your own'), false])
})
