import fs from 'node:fs'
import { createServer } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import { paramsProcess as params } from '../support/command'
import { checked } from '../support/in-process'
import { linkPackage } from '../support/repository'
import { scratch, yaml } from '../support/scratch'

const PRIVATE = [
  'web/config/app (1).yml',
  'web/.params/removed.json',
  'web/config/secrets/dev/private-key.json',
  'web/config/secrets/dev/private-keyring.json',
  'api/local.json',
]
const VITES_OWN = ['web/.env', 'web/server.pem']
const configWith = (options) => `import params from 'parameter-handler/vite'\nexport default { ${options} }`

async function monorepo(config) {
  const folder = linkPackage(
    scratch({
      'package.json': { workspaces: ['web', 'api'] },
      'web/package.json': { 'incenteev-parameters': { file: 'config/app (1).yml' } },
      'api/package.json': { 'incenteev-parameters': { file: 'local.json' } },
      'web/config/app (1).yml.dist': yaml('a: 1'),
      'web/vite.config.mjs': config,
      ...Object.fromEntries([...VITES_OWN, 'web/plain.txt', 'web/theirs.txt'].map((name) => [name, 'A=1'])),
      'api/local.json': '{}',
      'web/config/app (1).yml': yaml('a: 1', 'old: 1'),
    }),
  )
  fs.symlinkSync(fs.realpathSync('node_modules/vite'), folder.at('node_modules/vite'))
  for (const args of [['build'], ['secrets', 'generate-keys']]) await params(folder, [...args, '--cwd', 'web'])
  return folder
}

/** Those of the files that a real dev server hands over, in any of the ways to ask. */
async function served(folder, files) {
  const server = await createServer({
    root: folder.at('web'),
    logLevel: 'silent',
    server: { host: '127.0.0.1', port: 0, watch: null, ws: false },
  })
  onTestFinished(() => server.close())
  await server.listen()
  const answers = async (file) => {
    const paths = [`/@fs${folder.at(file)}`, file.replace(/^web/, '')].filter((path) => path.startsWith('/'))
    const urls = paths
      .flatMap((path) => [path, `${path}?raw`, `${path}?import&raw`])
      .map((path) => `http://127.0.0.1:${server.httpServer.address().port}${encodeURI(path)}`)
    return (await Promise.all(urls.map((url) => fetch(url)))).some(({ ok }) => ok)
  }
  const results = await Promise.all(files.map(answers))
  return files.filter((_, index) => results[index])
}

test('without the plug-in Vite serves the private files, and init and check say so', async () => {
  const folder = await monorepo('export default {}')
  expect(await served(folder, [...PRIVATE, ...VITES_OWN])).toEqual(PRIVATE)
  expect(await checked(folder, { args: ['--cwd', 'web'] })).toContain('SERVED_BY_VITE')
  expect((await params(folder, ['init'])).stderr).toContain('"parameter-handler/vite"')
})

test("with it they are refused, as is all on Vite's own list", async () => {
  const folder = await monorepo(configWith('plugins: [params()]'))
  expect(await served(folder, [...PRIVATE, ...VITES_OWN, 'web/plain.txt'])).toEqual(['web/plain.txt'])
  expect(await checked(folder, { args: ['--cwd', 'web'] })).not.toContain('SERVED_BY_VITE')
})

test("the project's own list stays", async () => {
  const folder = await monorepo(configWith("plugins: [params()], server: { fs: { deny: ['theirs.txt'] } }"))
  expect(await served(folder, [...PRIVATE, 'web/.env', 'web/theirs.txt', 'web/plain.txt'])).toEqual(['web/plain.txt'])
})

test('a file that the page itself imports is still served', async () => {
  const folder = await monorepo(configWith('plugins: [params()]'))
  folder.write({ 'web/src/main.js': "import text from '../config/app (1).yml?raw'" })
  expect(await served(folder, PRIVATE)).toEqual(['web/config/app (1).yml'])
})

test('a .env project with Vite hears nothing', async () => {
  const folder = scratch({ 'package.json': {}, '.env.example': 'A=1\n', '.env': 'A=1\n', 'vite.config.ts': '' })
  expect([(await params(folder, ['init'])).stderr, await checked(folder)]).toEqual(['', []])
})
