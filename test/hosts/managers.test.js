// The README's steps under the package managers that treat a hook differently from npm.
import xterm from '@xterm/headless'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { atTerminal, git } from '../support/command'
import { installTool, npm, npmEnv, packInto } from '../support/install'
import { commit, gitSays, repository } from '../support/repository'
import { scratch } from '../support/scratch'

const SLOW = { timeout: 240_000 }
const EXAMPLE = 'PORT=1\nAPI_KEY=changeme\n'

async function installedWith(spec, command, more) {
  const tools = await installTool(spec, { scripts: true })
  const env = { ...npmEnv(), PATH: `${tools}:${process.env.PATH}`, TERM: 'xterm', ...more }
  const folder = repository({
    'package.json': {
      name: 'app',
      private: true,
      dependencies: { 'parameter-handler': `file:${await packInto(scratch())}` },
    },
    '.env.example': EXAMPLE,
    '.gitignore': 'node_modules\n.pnp.*\n.yarn\n',
  })
  const run = (...args) => execa(command, args, { cwd: folder.root, env, extendEnv: false, input: '' })
  await run('install')
  return { folder, env, run }
}

/** What a person sees, after every redraw. */
async function visible(session) {
  const terminal = new xterm.Terminal({ cols: 120, rows: 40, allowProposedApi: true })
  await new Promise((resolve) => terminal.write(session.raw(), resolve))
  const { active } = terminal.buffer
  return Array.from({ length: active.length }, (_, row) => active.getLine(row).translateToString(true)).join('\n')
}

test(
  'under pnpm 12, a repeated install runs the hook, and its question and report outlast the spinner',
  SLOW,
  async () => {
    const { folder, env, run } = await installedWith('pnpm@12', 'pnpm')
    await run('exec', 'params', 'init')
    const session = atTerminal(folder, ['pnpm', 'install'], env)
    await session.waitFor('1/1 API_KEY')
    // A whole turn of the spinner.
    for (const frame of '⠋⠋') await session.waitFor(frame)
    expect(await visible(session)).toContain('1/1 API_KEY (placeholder: changeme)')
    await session.answer('⠙', 'quince-7\r')
    expect(await session.exit).toBe(0)
    expect(await visible(session)).toMatch(/Creating the ".env" file\n {2}\+ API_KEY \(your answer\)\n {2}\+ PORT/)

    folder.write({ '.env.example': `${EXAMPLE}FRESH=1\n` })
    await run('install')
    expect(folder.read('.env')).toBe('PORT=1\nAPI_KEY=quince-7\nFRESH=1\n')
  },
)

test("under yarn 4 with Plug'n'Play, git hooks bring what no install does", SLOW, async () => {
  const registry = (await npm(scratch(), ['config', 'get', 'registry'])).stdout
  const { folder, run } = await installedWith('@yarnpkg/cli-dist@4', 'yarn', {
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
  })
  expect((await run('params', 'init')).stderr).toContain('params init --git-hooks')
  await run('params', 'init', '--git-hooks')
  await run('params', 'build')
  git(commit(folder), 'checkout', '-b', 'feature')
  commit(folder, { '.env.example': `${EXAMPLE}FRESH=1\n` })
  git(folder, 'checkout', 'main')
  expect(gitSays(folder, ['merge', 'feature']).said).toContain('+ FRESH')
  expect(folder.read('.env')).toBe(`${EXAMPLE}FRESH=1\n`)
})
