// An app that has the package installed, and the code of docs/reference/frameworks.md to run in it.

import { once } from 'node:events'
import fs from 'node:fs'
import net from 'node:net'
import { execa } from 'execa'
import { expect, onTestFinished, vi } from 'vitest'
import { paramsProcess as params, REPOSITORY } from '../support/command'
import { INSTALL, npm, packInto } from '../support/install'
import { cleanEnv, DIST, scratch, yaml } from '../support/scratch'

/** The code blocks of one section of the manual, each as `[whole, language, code]`. */
export function blocksOf(page, title) {
  const sections = fs.readFileSync(`${REPOSITORY}/docs/${page}`, 'utf8').split(/^## /m)
  return [
    ...sections.find((text) => text.replace(/^\d\. /, '').startsWith(`${title}\n`)).matchAll(/```(\w+)\n(.*?)```/gs),
  ]
}

/** A section's shell blocks, and its other blocks as the files that their first lines name. */
export function guide(title) {
  const blocks = blocksOf('reference/frameworks.md', title)
  const files = blocks.filter(([, kind]) => kind !== 'sh').map(([, , code]) => [/^\/\/ ([\w./]+)/.exec(code)[1], code])
  return {
    files: Object.fromEntries(files),
    steps: blocks.filter(([, kind]) => kind === 'sh').map(([, , code]) => code),
  }
}

/** It takes YAML, JSON, a module, a .env file and the environment's vault to make this. */
export const greetingIn = (environment) => `json module pa$word vault-${environment}`

export async function appWith(packages, files) {
  const folder = scratch({
    'package.json': { name: 'app', private: true },
    [DIST]: yaml(
      'host: 127.0.0.1',
      "port: '%env(int:PORT)%'",
      "greeting: '%a% %b% %env(WORD)% %env(TOKEN)%'",
      'env(PORT): 80',
    ),
    'config/services.yaml': 'imports:\n  - { resource: a.json }\n  - { resource: "*.cjs" }\n',
    'config/a.json': '// A comment\n{ "parameters": { "a": "json" } }',
    'config/b.cjs': 'module.exports = { parameters: { b: "module" } }',
    '.env': "WORD='pa$word'\n",
    ...files,
  })
  await npm(folder, [...INSTALL, '--ignore-scripts=false', await packInto(scratch()), ...packages])
  for (const env of ['dev', 'test', 'prod'])
    await params(folder, ['secrets', 'set', 'TOKEN', '-', '--env', env], { input: `vault-${env}` })
  expect((await params(folder, ['init'])).exitCode).toBe(0)
  expect((await params(folder, ['build'])).exitCode).toBe(0)
  return folder
}

const QUIET_TOOLS = {
  NEXT_TELEMETRY_DISABLED: '1',
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NO_COLOR: '1',
  npm_config_update_notifier: 'false',
}

export function sh(folder, script, { env, ...options } = {}) {
  const PATH = `${folder.at('node_modules/.bin')}:${process.env.PATH}`
  const settings = { cwd: folder.root, env: cleanEnv(folder, { PATH, ...QUIET_TOOLS, ...env }), extendEnv: false }
  return execa('sh', ['-ec', script], { ...settings, input: '', all: true, ...options })
}

export async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  return String(port)
}

/** Starts a server on a free port of 127.0.0.1, and gives its answer to `/`. */
export async function answerOf(folder, script, { env, ...options } = {}) {
  const port = await freePort()
  const settings = {
    ...options,
    env: { PORT: port, HOSTNAME: '127.0.0.1', ...env },
    detached: true,
    reject: false,
  }
  const server = sh(folder, script, settings)
  let ended
  server.then(({ all }) => (ended = `The server ended: ${all}`))
  const stop = () => ended ?? process.kill(-server.pid, 'SIGKILL')
  onTestFinished(() => void stop())
  const ask = async () => ended ?? (await fetch(`http://127.0.0.1:${port}/`)).text()
  const answer = await vi.waitFor(ask, { timeout: 120_000, interval: 200 })
  stop()
  await server
  return answer
}
