import fs from 'node:fs'
import { expect, test } from 'vitest'
import { git } from '../support/command'
import { params } from '../support/in-process'
import { commit, inside, repository } from '../support/repository'

async function withWorktree({ init = true, home = '.' } = {}) {
  const top = repository({
    [`${home}/package.json`]: {},
    [`${home}/.env.example`]: 'HOST=localhost\nTOKEN=\n',
    '.gitignore': '.env\n*.local\n/side\n',
  })
  const main = inside(top, home)
  if (init) await params(main, ['init'])
  else main.write({ 'package.json': { 'incenteev-parameters': { file: '.env' } } })
  main.write({ '.env': 'HOST=mine\nTOKEN=quince-7\n', '.env.local': 'MORE=1\n', '.env.prod.local': 'LIVE=1\n' })
  fs.chmodSync(main.at('.env'), 0o600)
  for (const env of ['dev', 'prod'])
    await params(main, ['secrets', 'set', 'SEALED', '-', '--env', env], { input: 'plum-9' })
  git(commit(top), 'worktree', 'add', 'side')
  return { main, side: inside(top, `side/${home}`) }
}

test.each(['.', 'apps/web'])(
  'a new worktree starts from the values and the dev key of the main checkout, in %s',
  async (home) => {
    const { main, side } = await withWorktree({ home })
    const { said, exitCode } = await params(side.write({ '.env.example': 'HOST=localhost\nTOKEN=\nNEW=1\n' }), [
      'build',
    ])
    expect(exitCode).toBe(0)
    expect(said).toContain('this git worktree starts with copies from')
    expect(said).not.toContain('quince')
    expect([side.read('.env'), side.mode('.env'), side.read('.env.local')]).toEqual([
      'HOST=mine\nTOKEN=quince-7\nNEW=1\n',
      0o600,
      'MORE=1\n',
    ])
    expect(main.read('.env')).toBe('HOST=mine\nTOKEN=quince-7\n')
    expect((await params(side, ['secrets', 'reveal', 'SEALED'])).stdout).toBe('plum-9')
    expect(['.env.prod.local', 'config/secrets/prod/private-key.json'].filter(side.exists)).toEqual([])
    expect(git(side, 'status', '--short')).toBe(' M .env.example')

    fs.rmSync(side.at('.env'))
    await params(side, ['build'])
    expect(side.read('.env')).toContain('HOST=localhost')
  },
)

test.each([
  ['in CI', { CI: '1' }, true],
  ['in production', { NODE_ENV: 'production' }, true],
  ['in a production install', { npm_config_omit: 'dev' }, true],
  ['without the setting', {}, false],
])('not %s', async (_, env, init) => {
  const { side } = await withWorktree({ init })
  await params(side, ['build'], { env })
  expect([side.read('.env'), side.exists('config/secrets/dev/private-key.json')]).toEqual([
    'HOST=localhost\nTOKEN=\n',
    false,
  ])
})

test('a file that the branch does not ignore is named, and not copied', async () => {
  const { side } = await withWorktree()
  const { stderr } = await params(side.write({ '.gitignore': '.env\nprivate-*\n' }), ['build'])
  expect(stderr).toContain('.env.local: git would commit it here')
  expect(side.exists('.env.local')).toBe(false)
})

test('set starts from the copies too', async () => {
  const { side } = await withWorktree()
  await params(side, ['set', 'HOST', 'other'])
  expect(side.read('.env')).toBe('HOST=other\nTOKEN=quince-7\n')
})

const SHARED = { 'incenteev-parameters': { file: '.env' }, params: { 'share-with-worktrees': true } }

test('beside a bare clone, a worktree starts from the sibling whose file changed last', async () => {
  const top = repository({ 'package.json': SHARED, '.env.example': 'A=1\n' })
  git(top, 'clone', '--bare', '.', 'side/shop.git')
  const [first, older, newer] = ['first', 'older', 'newer'].map((name) => {
    git(inside(top, 'side/shop.git'), 'worktree', 'add', `../${name}`)
    return inside(top, `side/${name}`)
  })
  expect((await params(older, ['build'])).stderr).toContain(
    'nothing is copied into this git worktree, since no other checkout has .env.',
  )
  fs.utimesSync(older.at('.env'), 1, 1)
  newer.write({ '.env': 'A=newer\n' })
  await params(first, ['build'])
  expect(first.read('.env')).toBe('A=newer\n')
})

test('the ignored files that the local file needs come along, and no database', async () => {
  const needed = { '.env.keys': 'KEY=1\n', '.env.test': 'A=test\n', 'certs/dev.pem': 'pem', 'robot.json': '{}' }
  const others = { 'data.sqlite': 'rows', 'certs/other.pem': 'pem', '.env.production': 'A=live\n' }
  const main = repository({
    '.gitignore': '.env\n.env.*\n!.env.example\ncerts\nrobot.json\n*.sqlite\n/side\n',
    'package.json': SHARED,
    '.env.example': 'A=1\n',
    '.env': 'A=1\nCERT=./certs/dev.pem\nROBOT="robot.json"\nDB=./data.sqlite\n# OLD=certs/other.pem\n',
    ...needed,
    ...others,
  })
  git(main, 'worktree', 'add', 'side')
  const side = inside(main, 'side')
  await params(side, ['build'])
  expect(Object.keys({ ...needed, ...others }).filter(side.exists)).toEqual(Object.keys(needed))
})

test('what a build remembers comes along, so the value that was set last crosses a rename', async () => {
  const main = repository({ 'package.json': SHARED, '.env.example': 'OLD=\n', '.env': 'OLD=first\n' })
  git(main, 'checkout', '-b', 'topic')
  const block = { file: '.env', 'rename-map': { NEW: 'OLD' } }
  commit(main, { 'package.json': { ...SHARED, 'incenteev-parameters': block }, '.env.example': 'NEW=\n' })
  await params(main, ['build'])
  git(main, 'checkout', 'main')
  await params(main, ['build'])
  await params(main, ['set', 'OLD', 'second'])
  git(main, 'worktree', 'add', 'side', 'topic')
  await params(inside(main, 'side'), ['build'])
  expect(main.read('side/.env')).toContain('NEW=second')
})
