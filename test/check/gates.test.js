// `audit`, `diff` and `check --staged` where they gate a commit or a pull request.
import fs from 'node:fs'
import { execa } from 'execa'
import { describe, expect, test } from 'vitest'
import { COMMAND, git, REPOSITORY } from '../support/command'
import { params } from '../support/in-process'
import { commit, gitSays, inside, repository } from '../support/repository'
import { cleanEnv, scratch } from '../support/scratch'

const BLOCK = { 'package.json': { 'incenteev-parameters': { file: '.env', example: '.env.example' } } }
const SECRET = 'Heron-81x77Lm2'

describe('a pull request', () => {
  /** As actions/checkout leaves it: detached at the merge commit, with the branches only if the depth is 0. */
  function checkout(changes, depth) {
    const origin = repository({ ...BLOCK, '.env.example': 'PORT=1\n' })
    git(origin, 'branch', '-m', 'develop')
    git(origin, 'checkout', '-b', 'topic')
    commit(origin, changes)
    git(origin, 'checkout', 'develop')
    git(commit(origin, { '.env.example': 'MEANWHILE=1\n\nPORT=1\n' }), 'checkout', '--detach')
    git(origin, 'merge', 'topic', '--no-edit')
    git(origin, 'update-ref', 'refs/pull/7/merge', 'HEAD')
    const job = scratch()
    git(job, 'init')
    git(job, 'remote', 'add', 'origin', `file://${origin.root}`)
    const what = depth ? [`--depth=${depth}`, 'origin'] : ['origin', '+refs/heads/*:refs/remotes/origin/*']
    git(job, 'fetch', '--no-tags', ...what, '+refs/pull/7/merge:refs/remotes/pull/7/merge')
    git(job, 'checkout', 'refs/remotes/pull/7/merge')
    return job
  }

  function shell(job, script, env) {
    const tools = scratch({ npx: `#!/bin/sh\nshift\nexec node ${COMMAND} "$@"\n` })
    fs.chmodSync(tools.at('npx'), 0o755)
    const variables = { CI: 'true', GITHUB_BASE_REF: 'develop', PATH: `${tools.root}:${process.env.PATH}`, ...env }
    return execa('sh', ['-ec', script], {
      cwd: job.root,
      env: cleanEnv(job, variables),
      extendEnv: false,
      reject: false,
      all: true,
    })
  }

  /** The steps of the manual's job that come after the install. */
  async function manualsJob(changes) {
    const job = /```yaml\n(name: Settings[^`]+)/.exec(
      fs.readFileSync(`${REPOSITORY}/docs/guides/pull-requests.md`, 'utf8'),
    )[1]
    const steps = job.match(/(?<=run: ).+/g).filter((step) => step !== 'npm ci')
    const summary = scratch()
    const folder = checkout(changes, Number(/fetch-depth: (\d+)/.exec(job)[1]))
    const { exitCode, all } = await shell(folder, steps.join('\n'), { GITHUB_STEP_SUMMARY: summary.at('summary.md') })
    return { exitCode, said: all + summary.read('summary.md') }
  }
  const NEW_KEY = { '.env.example': 'PORT=1\n# @required\nLEDGER_URL=\n', 'a.js': 'process.env.LEDGER_URL' }

  test.each([
    ['passes with a new key, and lists only that', NEW_KEY, 0, /^(?!.*MEANWHILE` in).*`LEDGER_URL` in/s],
    ['fails on a name that no example has', { 'a.js': 'process.env.QUEUE_URL' }, 1, /QUEUE_URL/],
    ['fails on a local file', { '.gitignore': '', '.env': `TOKEN=${SECRET}\n` }, 1, /a local file is staged/],
  ])("the manual's job %s", async (_, changes, exitCode, said) => {
    expect(await manualsJob(changes)).toEqual({ exitCode, said: expect.stringMatching(said) })
  })

  test.each([
    ['the base that CI names', '', {}],
    ['no base at all', '', { GITHUB_BASE_REF: '' }],
    [
      'a base that was fetched without its history',
      'git fetch -q --depth=1 origin develop:refs/remotes/origin/develop;',
      {},
    ],
  ])('in a shallow checkout with %s, diff fails with a command that mends it', async (_, before, env) => {
    const job = checkout(NEW_KEY, 1)
    const { exitCode, stdout, stderr } = await shell(job, `${before} npx params diff`, env)
    expect([exitCode, stdout]).toEqual([1, ''])
    const mended = await shell(job, `${/run: (git fetch.*)/.exec(stderr)[1]}; npx params diff develop`)
    expect(mended.stdout).toMatch(/deploy\n {2}LEDGER_URL in .env$/)
  })
})

test("diff uses today's entries for revisions from before init, and shows an option's comment", async () => {
  const folder = repository({ 'package.json': {}, '.env.sample': 'A=1\n' })
  git(folder, 'mv', '.env.sample', '.env.example')
  commit(commit(folder, { '.env.example': 'A=1\n# Rows on a page\n# PAGE_SIZE=20\n' }), BLOCK)
  expect((await params(folder, ['diff', 'HEAD~2..HEAD~1'])).stdout).toMatch(
    /HEAD~2\nNew\n {2}PAGE_SIZE in .env: optional; Rows on a page\n$/,
  )
})

describe('check --staged', () => {
  const withSecret = (files) =>
    repository({ ...BLOCK, '.env.example': 'TOKEN=\n', '.env': `TOKEN=${SECRET}\n`, ...files })
  async function staging(folder, files, ...names) {
    git(folder.write(files), 'add', '-A')
    return (await params(folder, ['check', '--staged', ...names])).exitCode
  }

  test('passes what has been committed already, also in a file that changes', async () => {
    const tracked = withSecret({ '.gitignore': '' })
    expect(await staging(withSecret({ 'a.js': SECRET }), { 'a.js': `more\n${SECRET}` })).toBe(0)
    expect([await staging(tracked, { 'b.js': '' }), await staging(tracked, { '.env': 'TOKEN=other\n' })]).toEqual([
      0, 1,
    ])
  })

  test('takes file names, and judges the whole commit all the same', async () => {
    expect(await staging(withSecret(), { 'a.js': '' }, 'a.js')).toBe(0)
    expect(await staging(withSecret(), { 'a.js': '', 'b.txt': SECRET }, 'a.js')).toBe(1)
  })

  test("finds its checkout and the commit's own index from a subfolder, in a worktree's hook", () => {
    const main = repository({
      '.gitignore': '.env\n/side\n',
      'app/package.json': BLOCK['package.json'],
      'app/.env.example': 'TOKEN=plover8plover\n',
      'a.txt': '',
    })
    main.write({ '.git/hooks/pre-commit': `#!/bin/sh\ncd app && node ${COMMAND} check --staged\n` })
    fs.chmodSync(main.at('.git/hooks/pre-commit'), 0o755)
    git(main, 'worktree', 'add', 'side')
    const committing = (value) =>
      gitSays(inside(main, 'side').write({ 'app/.env': `TOKEN=${value}\n`, 'a.txt': value }), ['commit', '-am', 'step'])
    expect(committing('plover8plover').exitCode).toBe(0)
    expect(committing(SECRET)).toEqual({
      exitCode: 1,
      said: expect.stringContaining('../a.txt:1: the staged text holds TOKEN'),
    })
  })
})
