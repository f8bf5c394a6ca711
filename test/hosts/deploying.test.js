// Real installs in folders that stand for an image's stages, and the steps of docs/guides/deploy.md.
import fs from 'node:fs'
import path from 'node:path'
import { execa } from 'execa'
import { describe, expect, onTestFinished, test } from 'vitest'
import { git } from '../support/command'
import { INSTALL, installTool, npm, npmEnv, packInto } from '../support/install'
import { commit, inside, repository } from '../support/repository'
import { DIST, LOCAL, scratch, yaml } from '../support/scratch'
import { blocksOf } from './guide'

const TARBALL = 'parameter-handler-0.1.0.tgz'
const US = { 'parameter-handler': `file:${TARBALL}` }
const EXAMPLE = 'SITE_URL=http://localhost:3000\nSESSION_SECRET=changeme\n'
const OFFLINE_FIRST = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', TURBO_TELEMETRY_DISABLED: '1' }
const NOBODY = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {}
const codeOf = (title, language) =>
  blocksOf('guides/deploy.md', title)
    .filter(([, kind]) => kind === language)
    .map(([, , code]) => code)

/** With no terminal and no git identity, as in an image. */
function shell(folder, script, { tools, env, ...options } = {}) {
  const PATH = [tools, process.env.PATH].filter(Boolean).join(':')
  const variables = {
    ...npmEnv(),
    ...OFFLINE_FIRST,
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_CONFIG_NOSYSTEM: '1',
    PATH,
    ...env,
  }
  return execa('sh', ['-ec', script], {
    cwd: folder.root,
    env: variables,
    extendEnv: false,
    input: '',
    all: true,
    ...options,
  })
}

/** A repository in which we are installed and `init` has run. */
async function adopted(manifest, files, { manager = 'npm', tools } = {}) {
  const folder = repository({
    'package.json': { name: 'app', private: true, dependencies: US, ...manifest },
    '.gitignore': 'node_modules\n',
    [TARBALL]: fs.readFileSync(await packInto(scratch())),
    ...files,
  })
  await shell(folder, `${manager} install && ${manager} exec params init`, { tools })
  return commit(folder)
}

const copy = (from, to, names) =>
  to.write(Object.fromEntries(names.map((name) => [name, fs.readFileSync(from.at(name))])))
const tracked = (folder) => git(folder, 'ls-files').split('\n')
const filesIn = (folder) =>
  fs
    .readdirSync(folder.root, { recursive: true })
    .filter((name) => !name.includes('node_modules') && fs.statSync(folder.at(name)).isFile())
    .sort()

/** Follows a Dockerfile's COPY and RUN lines, and returns a function that starts its CMD as another user, read-only. */
async function imageOf(context, dockerfile) {
  const image = scratch()
  const lines = dockerfile.split('\n').map((line) => /^(\w+) (.*)/.exec(line) ?? [])
  for (const [, word, rest] of lines) {
    const isCopied = (name) =>
      rest
        .split(' ')
        .slice(0, -1)
        .some((glob) => glob === '.' || path.matchesGlob(name, glob))
    if (word === 'COPY') copy(context, image, tracked(context).filter(isCopied))
    if (word === 'RUN') await shell(image, rest)
  }
  await execa('chmod', ['-R', 'a+rX,a-w', image.root])
  onTestFinished(() => execa('chmod', ['-R', 'u+w', image.root]))
  const start = (script, env) => shell(image, script, { env: { NODE_ENV: 'production', ...env }, ...NOBODY })
  return { image, start, command: JSON.parse(lines.find(([, word]) => word === 'CMD')[2]).join(' ') }
}

describe('Docker', () => {
  const [dockerfile, buildLine] = codeOf('Docker', 'dockerfile')
  const BUILD = 'node_modules/.bin/params build --no-interaction'

  test('an app with an example gets no file, and starts on its variables in a read-only folder', async () => {
    const server =
      "require('parameter-handler/register'); console.log(process.env.SITE_URL, process.env.SESSION_SECRET)"
    const app = await adopted({}, { '.env.example': EXAMPLE, 'server.js': server })
    const { image, start, command } = await imageOf(app, dockerfile)
    expect(filesIn(image)).toEqual(tracked(app).sort())
    const env = { SITE_URL: 'https://shop.test' }
    expect((await start(command, env)).all).toBe('https://shop.test undefined')
    expect((await start(BUILD, { ...env, SESSION_SECRET: 'fig' })).all).toContain('every key is set in the environment')
  })

  test('an app with a dist file gets its defaults in the image, and its variables at start', async () => {
    const app = await adopted(JSON.parse(codeOf('A file of parameters', 'json')[0]), {
      [DIST]: yaml('database_url: pg://localhost', 'port: 80', 'size: 20'),
      'server.js': "console.log(JSON.stringify(require('parameter-handler').load().all()))",
    })
    const { start, command } = await imageOf(app, dockerfile.replace('COPY . .\n', `COPY . .\n${buildLine}`))
    const { all } = await start(command, { DATABASE_URL: 'pg://db', PORT: '81' })
    expect(JSON.parse(all)).toEqual({ database_url: 'pg://db', port: 81, size: 20 })
    expect((await start('npm_lifecycle_event=postinstall node_modules/.bin/params build --if-present')).all).toContain(
      'up to date',
    )
  })

  test('a .env with a dist file need not be writable if every variable is set', async () => {
    const app = await adopted({ 'incenteev-parameters': { file: '.env' } }, { '.env.dist': 'A=1\n', 'server.js': '' })
    const { start } = await imageOf(app, dockerfile)
    expect((await start(BUILD, { A: '2' })).all).toContain('every key is set elsewhere')
    await expect(start(BUILD)).rejects.toMatchObject({ exitCode: 1 })
  })
})

test('CI: the install makes no file, and the steps after it do', async () => {
  const job = scratch()
  git(job, 'clone', (await adopted({}, { '.env.example': EXAMPLE })).root, '.')
  const [install, ...steps] = codeOf('CI', 'sh')[0].trim().split('\n')
  expect((await shell(job, install, { env: { CI: 'true' } })).all).toContain(codeOf('CI', 'text')[0].trim())
  expect(job.exists('.env')).toBe(false)
  await shell(job, steps.join('\n'), { env: { CI: 'true' } })
  expect(job.read('.env').replace(/[\da-f]{64}/, 'changeme')).toBe(EXAMPLE)
})

test("a developer's install with no terminal makes the file", async () => {
  const app = await adopted({}, { '.env.example': EXAMPLE })
  const settings = scratch({ config: '[user]\n\temail = a@example.test\n' })
  await shell(app, 'npm ci', { env: { GIT_CONFIG_GLOBAL: settings.at('config') } })
  expect(app.read('.env').replace(/[\da-f]{64}/, 'changeme')).toBe(EXAMPLE)
})

const MEMBERS = {
  'apps/web/package.json': { name: 'web', private: true },
  'apps/web/.env.example': EXAMPLE,
  'apps/api/package.json': { name: 'api', private: true },
  [`apps/api/${DIST}`]: yaml('a: 1'),
}

test.each([9, 10, 12])(
  'under pnpm %i, every command still works, and so does each layer of an image',
  async (major) => {
    const tools = await installTool(`pnpm@${major}`, { scripts: true })
    const app = await adopted({}, { '.env.example': EXAMPLE }, { manager: 'pnpm', tools })
    expect(app.exists('pnpm-workspace.yaml')).toBe(major > 10)
    await shell(app, 'pnpm add is-number@7', { tools })
    const files = { ...MEMBERS, 'pnpm-workspace.yaml': 'packages: [apps/*]\n' }
    const monorepo = await adopted({}, files, { manager: 'pnpm', tools })
    const manifests = (folder) => tracked(folder).filter((name) => /package\.json$|^pnpm-|\.tgz$/.test(name))
    for (const [context, names, options] of [
      [app, ['package.json', 'pnpm-lock.yaml', TARBALL], '--prod'],
      [app, tracked(app), ''],
      [monorepo, manifests(monorepo), ''],
      [monorepo, manifests(monorepo), '--filter web --prod'],
    ]) {
      const layer = copy(context, scratch(), names)
      await shell(layer, `pnpm install --frozen-lockfile ${options}`, { tools })
      expect(filesIn(layer)).toEqual([...names].sort())
    }
  },
)

test('a monorepo installs after turbo prune, and with npm ci for one member', async () => {
  const tools = await installTool('turbo@2')
  const manifest = { workspaces: ['apps/*'], packageManager: 'npm@11.0.0' }
  const app = await adopted(manifest, { ...MEMBERS, 'turbo.json': { tasks: {} } })
  expect(JSON.parse(app.read('package.json'))).toMatchObject(JSON.parse(codeOf('Monorepos', 'json')[0]))
  await shell(app, 'turbo prune web --docker', { tools })
  const layer = copy(app, scratch(), [TARBALL])
  fs.cpSync(app.at('out/json'), layer.root, { recursive: true })
  const before = filesIn(layer)
  expect((await shell(layer, 'npm ci')).all).toContain('there is no apps/web/.env.example')
  await shell(layer, 'npm ci --workspace web')
  expect(filesIn(layer)).toEqual(before)
  fs.cpSync(app.at('out/full'), layer.root, { recursive: true })
  await shell(layer, 'npm ci')
  expect(layer.exists('apps/web/.env')).toBe(false)
})

test("a published package's users need not have us, and its release tools read npm pack as before", async () => {
  const manifest = {
    name: 'tide',
    version: '1.0.0',
    private: false,
    files: ['index.js', DIST],
    dependencies: {},
    devDependencies: US,
  }
  const tide = await adopted(manifest, { 'index.js': '', [DIST]: yaml('a: 1') })
  const [{ filename }] = JSON.parse((await shell(tide, 'npm pack --json')).stdout)
  const user = repository({ 'package.json': {} })
  await npm(user, [...INSTALL, '--ignore-scripts=false', tide.at(filename)])
  expect(fs.readdirSync(user.at('node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['tide'])
  expect(inside(user, 'node_modules/tide').exists(LOCAL)).toBe(false)
  await shell(tide, 'npm ci --omit=dev')
  expect(tide.exists(LOCAL)).toBe(false)
  await shell(tide, 'npm ci')
  expect(tide.exists(LOCAL)).toBe(true)
})
