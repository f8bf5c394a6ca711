// Runs the commands of each guide at a terminal, and looks for the lines that the guide shows below them.
import fs from 'node:fs'
import xterm from '@xterm/headless'
import { expect, test } from 'vitest'
import { atTerminal, git, REPOSITORY } from '../support/command'
import { npmEnv, packInto } from '../support/install'
import { commit, inside, repository } from '../support/repository'
import { scratch, yaml } from '../support/scratch'

const TARBALL = 'parameter-handler-0.1.0.tgz'
const page = (name) => fs.readFileSync(`${REPOSITORY}/docs/guides/${name}.md`, 'utf8')
const blockOf = (name, language) => page(name).split(`\`\`\`${language}\n`)[1].split('```')[0]
const words = (text) => text.replace(/\s+/g, ' ').trim()

/** A line such as `✔ question · answer` is answered. Stars stand for hidden input, and `...` for any word. */
async function play(folder, command, shown, env) {
  const variables = { ...npmEnv(), ...env, TERM: 'xterm', npm_config_prefer_offline: 'true', npm_config_audit: 'false' }
  const identity = {
    GIT_CONFIG_GLOBAL: scratch({ config: '[user]\n\tname = a\n\temail = a@example.test\n' }).at('config'),
  }
  const terminal = atTerminal(folder, ['sh', '-c', command], { ...variables, ...identity })
  for (const [, question, answer] of shown.join('\n').matchAll(/^✔ (.+) ·(.*)/gm))
    await terminal.answer(question.slice(0, 40), `${answer.trim().replaceAll('*', 'k')}\r`)
  await terminal.exit

  const screen = new xterm.Terminal({ cols: 120, rows: 200, allowProposedApi: true })
  await new Promise((resolve) => screen.write(terminal.raw(), resolve))
  const { active } = screen.buffer
  const rows = Array.from({ length: active.length }, (_, row) => active.getLine(row))
  const text = words(rows.map((row) => (row.isWrapped ? '' : '\n') + row.translateToString()).join(''))
  const patterns = shown.map((line) =>
    words(line)
      .replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
      .replaceAll('\\.\\.\\.', '\\S+'),
  )
  expect(text, command).toMatch(new RegExp(patterns.join('.*')))
  expect(await terminal.exit, text).toBe(shown.some((line) => line.startsWith('error:')) ? 1 : 0)
}

/** `folders` has a checkout for each person that the guide names before its `$`, or under `''`. */
async function follow(name, folders) {
  const homes = Object.fromEntries(Object.keys(folders).map((person) => [person, scratch().root]))
  const blocks = [...page(name).matchAll(/```console\n(.*?)```/gs)].map(([, text]) => text).join('')
  const steps = [...blocks.matchAll(/^(\w*)\$ (.+)\n((?:(?!\w*\$ ).*\n)*)/gm)]
  expect(steps.length).toBeGreaterThan(2)
  for (const [, person, command, shown] of steps)
    await play(folders[person], command, shown.split('\n').filter(Boolean), { XDG_CONFIG_HOME: homes[person] })
}

const appWith = async (files) =>
  repository({
    'package.json': { name: 'shop', private: true },
    '.gitignore': 'node_modules\n',
    [TARBALL]: fs.readFileSync(await packInto(scratch())),
    ...files,
  })

async function adopted(files, more = 'true') {
  const folder = await appWith(files)
  await play(folder, `npm install ./${TARBALL} && npx params init -n && ${more}`, [])
  return commit(folder)
}

test('adopt an example', async () => {
  const folder = await appWith({ '.env.example': blockOf('adopt', 'ini') })
  await follow('adopt', { '': folder })
  expect(folder.read('.env')).toBe('PORT=3000\n# From the Stripe dashboard\nSTRIPE_API_KEY=kkkkkkkkkk\nPAGE_SIZE=20\n')
})

test('move from Composer', async () => {
  const files = {
    'composer.json': blockOf('from-composer', 'json'),
    'app/config/parameters.yml.dist': yaml('database_host: localhost'),
  }
  await follow('from-composer', { '': await appWith(files) })
})

test('gate pull requests', async () => {
  await follow('pull-requests', {
    '': await adopted({ '.env.example': 'PORT=1\n', 'src/queue.js': 'process.env.QUEUE_URL' }),
  })
})

test('share secrets, join and leave', async () => {
  const top = scratch()
  git(top, 'clone', '--bare', (await adopted({ '.env.example': 'PAY_KEY=\n' })).root, 'server')
  const [ada, ben] = ['ada', 'ben'].map((name) => inside(top, name))
  for (const folder of [ada, ben]) {
    git(top, 'clone', 'server', folder.root)
    await play(folder, 'PARAMS_SKIP=1 npm ci', [])
  }
  await follow('share-secrets', { ada, ben })
  expect(ben.read('.env')).toBe('PAY_KEY=kkkkkkkkkk\n')
})

test('remove the tool', async () => {
  const folder = await adopted(
    { '.env.example': 'PORT=1\n' },
    'npx params build && npx params secrets set TOKEN --random',
  )
  await follow('remove', { '': folder })
  expect([JSON.parse(folder.read('package.json')), folder.read('.env')]).toEqual([
    { name: 'shop', private: true },
    'PORT=1\n',
  ])
})
