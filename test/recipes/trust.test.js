import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { git, paramsAtTerminal } from '../support/command'
import { params } from '../support/in-process'
import { DIST, LOCAL, scratch, yaml } from '../support/scratch'
import { app, edit, install, installArgs, installed, recipe, succeed, updateArgs } from './support'

const MANIFEST = { gitignore: ['/kit'], 'composer-scripts': { "node -e \"fs.writeFileSync('ran', '')\"": 'script' } }
const withKit = (settings) =>
  app(
    {
      [DIST]: yaml('a: 1'),
      ...installed('kit', '1.0.0', { 'recipe/manifest.json': MANIFEST }, { params: { recipe: 'recipe' } }),
    },
    { dependencies: { kit: '1' }, params: settings },
  )

describe('consent', () => {
  test('a build never applies a recipe', async () => {
    const folder = withKit({ 'allow-recipes': ['*'] })
    await succeed(folder, ['build'])
    expect(['.gitignore', 'ran', 'params.lock'].filter(folder.exists)).toEqual([])
  })

  test('without a terminal the answer is no, whatever is piped in', async () => {
    const folder = withKit()
    const before = folder.tree()
    const { exitCode, stdout, stderr } = await params(folder, ['recipes', 'install'], { input: 'y\n' })
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('Run again with --yes')])
    expect(stdout).toMatch(/\+\/kit\n[\s\S]*It runs: node -e/)
    expect(folder.tree()).toEqual(before)
  })

  test.each([
    [['--yes'], undefined],
    [[], { 'allow-recipes': ['k*'] }],
  ])('%j with %j is a yes', async (flags, settings) => {
    const folder = withKit(settings)
    await succeed(folder, ['recipes', 'install', ...flags])
    expect(['.gitignore', 'ran'].every(folder.exists)).toBe(true)
  })

  test.each([
    ['y\r', 0, true],
    ['\r', 0, false],
    ['no\r', 0, false],
    ['\x03', 130, false],
  ])('at a terminal, %j exits %d', async (keys, exitCode, applied) => {
    const folder = withKit()
    const terminal = paramsAtTerminal(folder, ['recipes', 'install'])
    await terminal.waitFor('+/kit')
    await terminal.waitFor('(y/N)')
    // Nothing is locked while a person reads.
    await succeed(folder, ['build'])
    await terminal.answer('', keys)
    expect(await terminal.exit).toBe(exitCode)
    expect(['.gitignore', 'ran', 'params.lock'].map(folder.exists)).toEqual([applied, applied, applied])
  })

  test('an update needs it too', async () => {
    const folder = withKit()
    await succeed(folder, ['recipes', 'install', '--yes'])
    edit(folder, 'node_modules/kit/recipe/manifest.json', '/kit', '/other')
    expect((await params(folder, ['recipes', 'update'])).exitCode).toBe(1)
    expect(folder.read('.gitignore')).toContain('/kit')
  })

  test('a repository cannot pass for the built-in set', async () => {
    const files = { 'built-in/pg/8.0/manifest.json': MANIFEST, ...installed('pg', '8.1.0') }
    const folder = app(files, { dependencies: { pg: '8' }, params: { 'recipe-repositories': ['built-in'] } })
    expect((await params(folder, ['recipes', 'install'])).stdout).toContain('The recipe for pg (./built-in 8.0) would')
    expect(folder.exists('params.lock')).toBe(false)
  })
})

/** A project beside a folder that nothing may touch. */
function fenced() {
  const outside = scratch({ 'private.txt': 'OUTSIDE' })
  const folder = app({
    '.git/config': 'x',
    'config/secrets/prod/key': 'x',
    '.params/a': 'x',
    ...installed('kit', '1.0.0', { a: 'x' }),
  })
  fs.symlinkSync(outside.root, folder.at('out'))
  fs.symlinkSync('.git', folder.at('hidden'))
  fs.symlinkSync(outside.at('absent'), folder.at('dangling'))
  const snapshot = () => [folder.tree(), outside.tree(), fs.readdirSync(folder.at('.git'))]
  const before = snapshot()
  const expectRefusal = async (args, message = 'so no recipe may use it') => {
    const { exitCode, said } = await params(folder, args)
    expect([exitCode, said]).toEqual([1, expect.stringContaining(message)])
    expect(said).not.toContain('OUTSIDE')
    if (args[1] === 'remove') fs.rmSync(folder.at('params.lock'))
    expect(snapshot()).toEqual(before)
  }
  return { folder, outside, expectRefusal }
}

describe('reach', () => {
  const TARGETS = [
    '../x',
    'a/../../x',
    'ABSOLUTE',
    'a\\..\\..\\x',
    'C:/x',
    'out/x',
    'dangling',
    '.git/hooks/x',
    '.GIT/x',
    'a/.git/x',
    'hidden/x',
    'node_modules/x',
    '.params/x',
    'config/secrets/prod/x',
    'params.lock',
  ]

  test.each(TARGETS)('a recipe cannot write %s', async (target) => {
    const { outside, expectRefusal } = fenced()
    const copies = { a: 'fine', b: target.replace('ABSOLUTE', outside.at('x')) }
    await expectRefusal(installArgs('kit', recipe({ 'copy-from-recipe': copies }, { a: '', b: '' })))
  })

  test.each([
    { 'add-lines': [{ file: 'out/private.txt', position: 'top', content: 'x' }] },
    { 'add-lines': [{ file: '.git/config', position: 'top', content: 'x' }] },
    { 'docker-compose': { '../compose.yaml': { services: ['a:'] } } },
    { 'copy-from-package': { a: '../x' } },
    { 'copy-from-package': { '../../package.json': 'x' } },
    { 'copy-from-recipe': { '../': 'x/' } },
  ])('nor with %j', (manifest) => fenced().expectRefusal(installArgs('kit', recipe(manifest))))

  test.each(['a.txt', 'lib/a.txt', 'post-install.txt', 'Makefile'])(
    'a recipe cannot read through a link at %s',
    async (name) => {
      const { outside, expectRefusal } = fenced()
      const from = recipe({ 'copy-from-recipe': { 'a.txt': 'a.txt', 'lib/': 'lib/' } }, { 'a.txt': '', 'lib/b': '' })
      fs.rmSync(from.at(name), { force: true })
      fs.symlinkSync(outside.at('private.txt'), from.at(name))
      await expectRefusal(installArgs('kit', from))
    },
  )

  test('a linked package cannot read the project inside it', async () => {
    const home = scratch({ 'package.json': { name: 'kit' }, 'app/package.json': {}, 'app/.env': 'A=1' })
    fs.mkdirSync(home.at('app/node_modules'))
    fs.symlinkSync(home.root, home.at('app/node_modules/kit'))
    const from = recipe({ 'copy-from-package': { 'app/.env': 'public/env' } })
    expect((await params(home, [...installArgs('kit', from), '--cwd', 'app'])).stderr).toContain(
      'is a file of the project itself',
    )
  })

  test('a package cannot name a recipe outside itself', async () => {
    const folder = app(installed('kit', '1.0.0', {}, { params: { recipe: '../../mine' } }), {
      dependencies: { kit: '1' },
    })
    folder.write({ 'mine/manifest.json': {} })
    expect((await params(folder, ['recipes', 'install', '--yes'])).stderr).toContain('holds ".."')
  })

  test('a loop of links ends', async () => {
    const from = recipe({ 'copy-from-recipe': { 'lib/': 'lib/' } }, { 'lib/a': '' })
    fs.symlinkSync('.', from.at('lib/again'))
    await fenced().expectRefusal(installArgs('kit', from), 'a loop of links')
  })

  test.each([
    'ABSOLUTE',
    '../x',
    'out/private.txt',
    '.git/config',
    'node_modules/kit/a',
    '.params/a',
    'config/secrets/prod/key',
  ])('a lock entry cannot delete %s', async (name) => {
    const { folder, outside, expectRefusal } = fenced()
    const file = name.replace('ABSOLUTE', outside.at('private.txt'))
    const hash = `sha256-${createHash('sha256')
      .update(file.endsWith('.txt') ? 'OUTSIDE' : 'x')
      .digest('hex')}`
    folder.write({
      'params.lock': {
        version: 1,
        recipes: { kit: { source: 'folder', hash, changes: [{ kind: 'file', file, hash }] } },
      },
    })
    await expectRefusal(['recipes', 'remove', 'kit'])
  })

  test.each([
    [{ env: { 'A=1\nB': 'x' } }, '"env" in the manifest must be'],
    [{ dotenv: { '/../../x': { A: '1' } } }, '"dotenv" in the manifest must be'],
    [{ gitignore: ['a\n!.env'] }, '"gitignore" in the manifest must be'],
    [{ gitignore: ['###< kit ###'] }, 'looks like a ###> marker ###'],
    [{ 'add-lines': [{ file: 'a', position: 'after_target', content: 'x' }] }, 'needs "target"'],
    [{ gitignore: ['a'], 'copy-from-recipe': { absent: 'a' } }, 'there is no'],
    [{ 'copy-from-recipe': { 'manifest.json': 'package.json/a' } }, 'is a file, not a folder'],
    [{ 'copy-from-recipe': { 'manifest.json': 'config' } }, 'is in the way'],
  ])('%j is refused whole', (manifest, message) =>
    fenced().expectRefusal(installArgs('kit', recipe(manifest)), message),
  )

  test.each(['../x', 'a b', 'a ###\nx', '$(id)', '__proto__'])('%j is no name', async (name) => {
    expect((await params(app(), installArgs(name, recipe({})))).exitCode).toBe(2)
  })
})

test('no command prints or records a line of a local file, or a generated secret', async () => {
  const marker = 'planted-7f3a9c'
  const folder = app({
    '.env': `OWN=${marker}`,
    '.npmrc': `token=${marker}`,
    [LOCAL]: yaml(`a: ${marker}`),
    '.env.dist': '',
  })
  git(folder, 'init', '-q')
  const version = (word) =>
    recipe({
      env: { OWN: 'x', HOST: word, KEY: '%generate(secret)%' },
      'add-lines': ['.npmrc', LOCAL].map((file) => ({ file, position: 'bottom', content: `# ${word}` })),
    })
  const [old, fresh] = [version('old'), version('new')]
  let seen = ''
  const run = async (args) => {
    seen += (await params(folder, args)).said + (folder.exists('params.lock') ? folder.read('params.lock') : '')
  }
  const eachWay = async (args) => {
    for (const words of [[...args, '--dry-run'], args.slice(0, -1), args]) await run(words)
  }
  await eachWay(installArgs('kit', old))
  const [, secret] = /KEY=(\w+)/.exec(folder.read('.env'))
  expect(seen).toContain('+KEY=******')
  expect(seen).toContain('.env now holds a generated secret, and git does not ignore it')
  await run(['recipes', 'remove', 'kit', '--dry-run'])
  edit(folder, '.env', 'HOST=old', `HOST=${marker}`)
  await eachWay(updateArgs('kit', fresh))
  expect(folder.read('.env')).toContain(`<<<<<<< yours\nHOST=${marker}`)
  await run(['recipes', 'list', '--json'])
  await eachWay(['recipes', 'remove', 'kit', '--yes'])
  for (const hidden of [marker, secret]) expect(seen + folder.read('.env.dist')).not.toContain(hidden)
})

test('a warning names an unknown key of the manifest', async () => {
  expect((await install(app(), 'kit', recipe({ gitignroe: [] }))).stderr).toContain('Did you mean "gitignore"?')
})
