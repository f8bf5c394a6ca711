import { expect, test } from 'vitest'
import { params } from '../support/in-process'
import { DIST, yaml } from '../support/scratch'
import { app, block, edit, install, recipe, remove, succeed, update, updateArgs } from './support'

const copying = (text) => recipe({ 'copy-from-recipe': { 'a.txt': 'a.txt' } }, { 'a.txt': text })

test("the recipe's change and the user's are merged, in the file's own line ends", async () => {
  const folder = app()
  await install(folder, 'kit', copying('1\n2\n3\n4\n5\n'))
  folder.write({ 'a.txt': 'mine\r\n2\r\n3\r\n4\r\n5\r\n' })
  await update(folder, 'kit', copying('1\n2\n3\n4\ntheirs\n'))
  expect(folder.read('a.txt')).toBe('mine\r\n2\r\n3\r\n4\r\ntheirs\r\n')
  expect((await remove(folder, 'kit')).stderr).toContain('kept a.txt: you edited it')
})

const conflict = (yours, theirs) => `<<<<<<< yours\n${yours}\n=======\n${theirs}\n>>>>>>> recipe`
test.each([
  ['a.txt', (word) => copying(`${word}\n`), `${conflict('mine', 'new')}\n`],
  ['.env', (word) => recipe({ env: { A: word } }), block('kit', conflict('A=mine', 'A=new'))],
  [DIST, (word) => recipe({ container: { a: word } }), `parameters:\n${conflict('  a: mine', '  a: new')}\n`],
])('a conflict in %s gets markers and exit 1', async (file, version, expected) => {
  const folder = app()
  await install(folder, 'kit', version('old'))
  edit(folder, file, 'old', 'mine')
  const { exitCode, stderr } = await params(folder, updateArgs('kit', version('new')))
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining(`${file}: you and the recipe changed the same lines`)])
  expect(folder.read(file)).toBe(expected)

  folder.write({ [file]: expected.replace(/<{7}[^=]*(?:=mine\n)?={7}\n|>{7}.*\n/g, '') })
  expect((await update(folder, 'kit', version('new'))).stdout).toBe('No recipe is outdated.\n')
  await remove(folder, 'kit')
  expect(Object.keys(folder.tree())).toEqual(['package.json'])
})

test('a generated secret is kept, and a new one is made', async () => {
  const folder = app()
  await install(folder, 'kit', recipe({ env: { KEY: '%generate(secret)%', A: '1' } }))
  const [key] = /KEY=\w+/.exec(folder.read('.env'))
  await update(folder, 'kit', recipe({ env: { KEY: '%generate(secret)%', A: '2', SALT: '%generate(secret, 20)%' } }))
  expect(folder.read('.env')).toMatch(new RegExp(`^${key}\nA=2\nSALT=[\\da-f]{40}$`, 'm'))
  await remove(folder, 'kit')
  expect(folder.exists('.env')).toBe(false)
})

test('what the user deleted stays deleted, and what they edited stays when the recipe drops it', async () => {
  const folder = app({ [DIST]: yaml('own: 1'), '.gitignore': '' })
  const copies = { 'copy-from-recipe': { 'lib/': 'lib/' } }
  await install(folder, 'kit', recipe({ ...copies, container: { a: 1, b: 1 }, gitignore: ['x'] }, { 'lib/a': '1' }))
  folder.write({ [DIST]: yaml('own: 1', 'b: 7'), '.gitignore': '', 'lib/a': 'mine' })
  const { stderr } = await update(
    folder,
    'kit',
    recipe({ ...copies, container: { a: 2, b: 1 }, gitignore: ['y'] }, { 'lib/b': '2' }),
  )
  expect(stderr).toContain('kept lib/a: you edited it')
  expect(folder.tree()).toMatchObject({
    [DIST]: yaml('own: 1', 'b: 7'),
    '.gitignore': '',
    'lib/a': 'mine',
    'lib/b': '2',
  })
})

test('an edited binary file is kept', async () => {
  const folder = app()
  await install(folder, 'kit', copying('\0old'))
  const { stderr } = await update(folder.write({ 'a.txt': '\0mine' }), 'kit', copying('\0new'))
  expect([folder.read('a.txt'), stderr]).toEqual(['\0mine', expect.stringContaining('kept your a.txt')])
})

test("a shared file follows its first writer's updates alone, and still goes with the last", async () => {
  const folder = app()
  await install(folder, 'one', copying('one'))
  await install(folder, 'two', copying('two'))
  await update(folder, 'two', copying('two, again'))
  expect(folder.read('a.txt')).toBe('one')
  await update(folder, 'one', copying('one, again'))
  expect(folder.read('a.txt')).toBe('one, again')
  await remove(folder, 'one')
  await remove(folder, 'two')
  expect(folder.exists('a.txt')).toBe(false)
})

test('--dry-run shows the diff and writes nothing', async () => {
  const folder = app()
  await install(folder, 'kit', copying('same\nold\n'))
  const before = folder.tree()
  const { stdout } = await succeed(folder, [...updateArgs('kit', copying('same\nnew\n')), '--dry-run'])
  expect(stdout).toBe('Would update kit (folder)\n--- a/a.txt\n+++ b/a.txt\n@@ -2,1 +2,1 @@\n-old\n+new\n')
  const removal = await succeed(folder, ['recipes', 'remove', 'kit', '--dry-run'])
  expect(removal.stdout).toContain('--- a/a.txt\n+++ /dev/null\n@@ -1,2 +0,0 @@\n-same\n-old\n')
  expect(folder.tree()).toEqual(before)
})

test("a conflict does not keep the recipe's other changes out of the same file", async () => {
  const folder = app({}, { 'incenteev-parameters': { file: '.env' } })
  await install(folder, 'kit', recipe({ env: { A: 'old' } }))
  edit(folder, '.env.dist', 'old', 'mine')
  const { exitCode } = await params(folder, updateArgs('kit', recipe({ env: { A: 'new' }, container: { b: 2 } })))
  expect([exitCode, folder.read('.env.dist')]).toEqual([1, expect.stringMatching(/<{7} yours\nA=mine[\s\S]*B=2/)])
})

test('a map that one recipe made, and others emptied and filled again, still goes in the end', async () => {
  const folder = app()
  const before = folder.tree()
  const script = recipe({ 'composer-scripts': { warm: 'php-script' } })
  for (const name of ['one', 'two']) await install(folder, name, script)
  await update(folder, 'one', recipe({ 'composer-commands': { lint: 'x' } }))
  await remove(folder, 'two')
  await install(folder, 'three', script)
  await remove(folder, 'one', 'three')
  expect(folder.tree()).toEqual(before)
})
