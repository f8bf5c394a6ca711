// The code that the built-in recipes print, against real servers. Needs Debian's postgresql and redis-server.
import fs from 'node:fs'
import { execa } from 'execa'
import { expect, onTestFinished, test, vi } from 'vitest'
import { COMMAND, paramsProcess as params } from '../support/command'
import { installTool, npmEnv } from '../support/install'
import { linkPackage } from '../support/repository'
import { scratch } from '../support/scratch'
import { freePort, sh } from './guide'

const NOBODY = 65534

async function start(file, args, ready, options) {
  const server = execa(file, args, { ...options, reject: false, all: true })
  onTestFinished(async () => {
    server.kill('SIGINT')
    await server
  })
  let said = ''
  server.all.on('data', (data) => (said += data))
  await vi.waitFor(() => expect(said).toMatch(ready), { timeout: 60_000 })
}

async function postgres(port) {
  const bin = `/usr/lib/postgresql/${fs.readdirSync('/usr/lib/postgresql').at(-1)}/bin`
  const folder = scratch({ password: 'p$w%d' })
  fs.chmodSync(folder.root, 0o777)
  // PostgreSQL refuses to run as root.
  const options = { cwd: folder.root, ...(process.getuid() === 0 && { uid: NOBODY, gid: NOBODY }) }
  await execa(
    `${bin}/initdb`,
    ['-D', 'data', '-U', 'postgres', '--pwfile', 'password', '-A', 'scram-sha-256', '--no-sync'],
    options,
  )
  await start(`${bin}/postgres`, ['-D', 'data', '-h', '127.0.0.1', '-p', port, '-k', ''], /ready to accept/, options)
}

const redis = (port) =>
  start('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], /Ready to accept/, {
    cwd: scratch().root,
  })

const add = (folder, name, env) =>
  execa(process.execPath, [COMMAND, 'add', name, '-n'], {
    cwd: folder.root,
    env: { ...npmEnv(), ...env },
    extendEnv: false,
    input: '',
  })

const CASES = [
  {
    name: 'postgres',
    serve: postgres,
    answers: (port) => ({ pg_host: '127.0.0.1', pg_port: port, pg_database: 'postgres', pg_password: 'p$w%d' }),
    fromHost: (port) => ({ DATABASE_URL: `postgres://postgres:p%24w%25d@127.0.0.1:${port}/postgres` }),
    use: 'pool.query("select \'PONG\' as a").then(({ rows }) => console.log(rows[0].a)).then(() => pool.end())',
  },
  ...['redis', 'ioredis'].map((name) => ({
    name,
    serve: redis,
    answers: (port) => ({ redis_url: `redis://127.0.0.1:${port}` }),
    fromHost: (port) => ({ REDIS_URL: `redis://127.0.0.1:${port}` }),
    use: 'client.ping().then(console.log).then(() => client.quit())',
  })),
]

test.each(CASES)("add $name prints code that connects, with the host's variable or your answers", async (sample) => {
  const port = await freePort()
  await sample.serve(port)
  for (const isDotenv of [false, true]) {
    const folder = scratch(
      isDotenv ? { 'package.json': { type: 'module' }, '.env.example': 'PORT=1\n' } : { 'package.json': {} },
    )
    const { stdout } = await add(folder, sample.name)
    const [code] = /(?<=like this:\n)(?:(?: {2}.*)?\n)+/.exec(`${stdout}\n`)
    linkPackage(folder).write({ 'app.js': `${code}${sample.use}` })
    expect((await sh(folder, 'node app.js', { env: sample.fromHost(port), timeout: 30_000 })).all).toBe('PONG')
    for (const [name, value] of Object.entries(sample.answers(port)))
      await params(folder, ['set', isDotenv ? name.toUpperCase() : name, value])
    expect((await sh(folder, 'node app.js', { timeout: 30_000 })).all).toBe('PONG')
  }
})

test.each([
  ['yarn@1', { 'package.json': { private: true, workspaces: ['apps/*'] }, 'yarn.lock': '' }],
  ['pnpm@10', { 'package.json': { private: true }, 'pnpm-workspace.yaml': "packages: ['apps/*']\n" }],
])("add works in a monorepo's root under %s", async (manager, files) => {
  const folder = scratch({ ...files, 'apps/web/package.json': { name: 'web', version: '1.0.0' } })
  const { stdout: registry } = await execa('npm', ['config', 'get', 'registry'])
  await add(folder, 'pg', { PATH: `${await installTool(manager)}:${process.env.PATH}`, YARN_REGISTRY: registry })
  expect(folder.read('parameters.yml')).toContain('pg_host')
})
