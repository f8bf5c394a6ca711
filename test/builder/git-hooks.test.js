import fs from 'node:fs'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { git, REPOSITORY } from '../support/command'
import { params } from '../support/in-process'
import { installTool } from '../support/install'
import { commit, gitSays, inside, linkPackage, repository } from '../support/repository'
import { cleanEnv, DIST, LOCAL, scratch, yaml } from '../support/scratch'

const TOOLS = { PATH: `${await installTool('lefthook@2')}:${REPOSITORY}/node_modules/.bin:${process.env.PATH}` }
const tool = (folder, ...command) =>
  execa(command[0], command.slice(1), { cwd: folder.root, env: cleanEnv(folder, TOOLS), extendEnv: false })
const script = (folder, name, text) => fs.chmodSync(folder.write({ [name]: text }).at(name), 0o755)

/** On main, with a branch `feature` whose dist file has one more key. */
async function hooked({ files, prepare, home = '.' } = {}) {
  const top = repository({
    [`${home}/package.json`]: {},
    [`${home}/${DIST}`]: yaml('a: 1'),
    '.gitignore': 'node_modules\n',
    ...files,
  })
  const folder = inside(linkPackage(top, home), home)
  await prepare?.(top)
  const init = await params(folder, ['init', '--git-hooks'])
  const quietly = (...args) => git(top, '-c', 'core.hooksPath=/dev/null', ...args)
  const commitQuietly = (more) => {
    top.write(more)
    quietly('add', '-A')
    quietly('commit', '--allow-empty', '-m', 'step')
  }
  commitQuietly({})
  quietly('checkout', '-b', 'feature')
  commitQuietly({ [`${home}/${DIST}`]: yaml('a: 1', 'fresh: 2') })
  quietly('checkout', 'main')
  folder.write({ [LOCAL]: yaml('a: mine') })
  return { top, folder, init, quietly, commitQuietly }
}
const ARRIVED = yaml('a: mine', 'fresh: 2')

test.each([
  ['a checkout', false, ['checkout', 'feature']],
  ['a fast-forward', false, ['merge', 'feature']],
  ['a merge', true, ['merge', 'feature']],
  ['a squashed merge', true, ['merge', '--squash', 'feature']],
  ['a rebase', true, ['rebase', 'feature']],
  ['a rebase that applies patches', true, ['rebase', '--apply', 'feature']],
  ['a rebase with nothing to replay', false, ['rebase', 'feature']],
  ['a pull that rebases', true, ['pull', '--rebase', '.', 'feature']],
])('%s brings the new key', async (_, hasOwnCommit, command) => {
  const { folder, commitQuietly } = await hooked()
  if (hasOwnCommit) commitQuietly({ 'own.txt': '' })
  expect(gitSays(folder, command)).toMatchObject({ exitCode: 0, said: expect.stringContaining('+ fresh') })
  expect(folder.read(LOCAL)).toBe(ARRIVED)
})

test('so does a merge that had conflicts', async () => {
  const { folder, commitQuietly } = await hooked()
  commitQuietly({ [DIST]: yaml('a: 1', 'ours: 1') })
  expect(gitSays(folder, ['merge', 'feature']).exitCode).toBe(1)
  commit(folder, { [DIST]: yaml('a: 1', 'fresh: 2') })
  expect(folder.read(LOCAL)).toBe(ARRIVED)
})

test.each([[[]], [['--apply']]])("a rebase %j leaves the branch's own keys in place", async (options) => {
  const { folder, quietly, commitQuietly } = await hooked()
  commitQuietly({ 'other.txt': '' })
  quietly('checkout', 'feature')
  gitSays(folder.write({ [LOCAL]: yaml('a: mine', 'fresh: mine') }), ['rebase', ...options, 'main'])
  expect(folder.read(LOCAL)).toBe(yaml('a: mine', 'fresh: mine'))
})

test('it builds only when a dist file or the block has changed', async () => {
  const { folder, quietly, commitQuietly } = await hooked()
  const manifest = JSON.parse(folder.read('package.json'))
  quietly('checkout', '-b', 'unrelated')
  commitQuietly({ 'package.json': { ...manifest, version: '2.0.0' } })
  gitSays(folder.write({ [LOCAL]: yaml('extra: 1') }), ['checkout', 'main'])
  expect(folder.read(LOCAL)).toBe(yaml('extra: 1'))
  quietly('checkout', '-b', 'block')
  commitQuietly({ 'package.json': { ...manifest, 'incenteev-parameters': { file: LOCAL, recursive: true } } })
  gitSays(folder, ['checkout', 'main'])
  expect(folder.read(LOCAL)).toBe(yaml('a: 1'))
})

test('a project in a subfolder, in a linked worktree too', async () => {
  const { top, folder } = await hooked({ home: "my app's" })
  gitSays(top, ['worktree', 'add', '-b', 'second', 'side'])
  const side = linkPackage(inside(top, "side/my app's"))
  gitSays(side, ['merge', 'feature'])
  gitSays(top, ['merge', 'feature'])
  expect([folder.read(LOCAL), side.read(LOCAL)]).toEqual([ARRIVED, ARRIVED])
})

test('a failing build does not fail git, and without the package nothing happens', async () => {
  const { folder, quietly, commitQuietly } = await hooked()
  quietly('checkout', 'feature')
  commitQuietly({ [DIST]: yaml('a: 1', '# @required', 'needed: ~') })
  quietly('checkout', 'main')
  expect(gitSays(folder, ['checkout', 'feature'])).toMatchObject({
    exitCode: 0,
    said: expect.stringMatching(/"needed" is required.*No file has been changed/s),
  })
  fs.rmSync(folder.at('node_modules'), { recursive: true })
  expect(gitSays(folder, ['checkout', '-q', 'main'])).toEqual({ exitCode: 0, said: '\n' })
})

test('an existing hook still runs, with its arguments; one that we cannot add to is named; a second init changes nothing', async () => {
  const other = '#!/usr/bin/env node\n'
  const { folder, init } = await hooked({
    prepare(top) {
      script(top, '.git/hooks/post-merge', '#!/bin/sh\necho "theirs $1"\nexit 0\n')
      script(top, '.git/hooks/post-rewrite', other)
    },
  })
  expect(init.stderr).toContain('post-rewrite: this hook is no shell script')
  const before = folder.read('.git/hooks/post-merge')
  expect((await params(folder, ['init', '--git-hooks'])).stdout).toContain('already')
  expect([folder.read('.git/hooks/post-merge'), folder.read('.git/hooks/post-rewrite')]).toEqual([before, other])
  expect(gitSays(folder, ['merge', 'feature']).said).toContain('theirs 0')
  expect(folder.read(LOCAL)).toBe(ARRIVED)
})

const MANAGERS = {
  'plain git': { prepare() {} },
  'core.hooksPath': {
    prepare: (top) => git(top, 'config', 'core.hooksPath', '.githooks'),
    committed: '.githooks/post-merge',
  },
  husky: {
    files: { '.husky/post-merge': 'echo theirs\n' },
    prepare: (top) => tool(top, 'husky'),
    committed: '.husky/post-merge',
  },
  lefthook: {
    files: { 'lefthook.yml': 'post-merge:\n  commands:\n    other:\n      run: echo theirs\n' },
    prepare: (top) => tool(top, 'lefthook', 'install'),
    committed: 'lefthook.yml',
  },
}

test.each(Object.keys(MANAGERS))("with %s, the hooks reach a teammate's clone by its first build", async (name) => {
  const { files, prepare, committed } = MANAGERS[name]
  const { top } = await hooked({ files, prepare })
  if (committed) expect(git(top, 'show', `HEAD:${committed}`)).toContain('git-hook post-merge')
  const clone = scratch()
  git(clone, 'clone', top.root, '.')
  await params(linkPackage(clone).write({ [LOCAL]: yaml('a: mine') }), ['build'])
  await prepare(clone)
  gitSays(clone, ['checkout', 'feature'], TOOLS)
  expect(clone.read(LOCAL)).toBe(ARRIVED)
  gitSays(clone, ['checkout', 'main'], TOOLS)
  expect(clone.read(LOCAL)).toBe(yaml('a: mine'))
  const { said } = gitSays(clone, ['merge', 'feature'], TOOLS)
  expect([clone.read(LOCAL), said.includes('theirs')]).toEqual([ARRIVED, files !== undefined])
  expect(git(clone, 'status', '--short', '--untracked-files=no')).toBe('')
})

test('no hook is installed in CI or into a folder that other repositories share, and false turns them off', async () => {
  const { top, folder } = await hooked()
  const [clone, shared] = [scratch(), scratch()]
  git(clone, 'clone', top.root, '.')
  await params(clone, ['build'], { env: { CI: '1' } })
  git(clone, 'config', 'core.hooksPath', shared.root)
  await params(clone, ['build'])
  expect([clone.exists('.git/hooks/post-merge'), shared.tree()]).toEqual([false, {}])
  gitSays(folder.write({ 'package.json': { params: { 'git-hooks': false } } }), ['merge', 'feature'])
  expect(folder.read(LOCAL)).toBe(yaml('a: mine'))
})

const MARK = "require('fs').writeFileSync('ran', '')"

test.each([
  [
    'a copy of us',
    {
      'node_modules/parameter-handler/dist/params.js': MARK,
      'node_modules/.bin/params': `#!/usr/bin/env node\n${MARK}`,
    },
  ],
  [
    'scripts, commands and imported modules',
    {
      'package.json': {
        scripts: { postinstall: 'touch ran; params build', params: 'touch ran' },
        params: { 'dotenv-commands': true },
        'incenteev-parameters': [{ file: LOCAL, 'env-map': { a: 'B' } }, { file: '.env' }],
      },
      '.env.example': '# @required\nA=$(touch ran)\nC=$(touch ran)\n',
      '.env.local': 'APP_ENV=dev$(touch ran)\nA=$(touch ran)\nB=$(touch ran)\n',
      '.env.dev': 'A=$(touch ran)\n',
      'module.js': MARK,
      [DIST]: `imports: [{ resource: module.js }]\n${yaml('a: 1')}`,
    },
  ],
])("checking out a branch that brings %s runs none of the branch's code", async (_, files) => {
  const { top, folder, quietly } = await hooked()
  quietly('checkout', 'feature')
  fs.rmSync(folder.at('node_modules'), { recursive: true })
  top.write(files)
  quietly('add', '-f', ...Object.keys(files))
  quietly('commit', '-m', 'step')
  quietly('checkout', 'main')
  expect(gitSays(linkPackage(folder), ['checkout', 'feature']).exitCode).toBe(0)
  expect(folder.exists('ran')).toBe(false)
})

test.each(['.git/hooks/pre-push', '../outside', 'node_modules/x/index'])(
  "a branch's block cannot have %s written",
  async (file) => {
    const { folder, quietly, commitQuietly } = await hooked()
    quietly('checkout', 'feature')
    commitQuietly({ 'package.json': { 'incenteev-parameters': { file, 'dist-file': DIST } } })
    quietly('checkout', 'main')
    expect(gitSays(folder, ['checkout', 'feature']).said).toContain(`A git hook does not write ${file}`)
    expect(folder.exists(file)).toBe(false)
  },
)

test('outside a repository, init --git-hooks fails and writes nothing', async () => {
  const folder = scratch({ 'package.json': {} })
  const before = folder.tree()
  expect(await params(folder, ['init', '--git-hooks'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('git init'),
  })
  expect(folder.tree()).toEqual(before)
})
