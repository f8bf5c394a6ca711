import fs from 'node:fs'
import { expect, test } from 'vitest'
import { git } from '../support/command'
import { params } from '../support/in-process'
import { build } from '../support/library'
import { DIST, LOCAL, project, yaml } from '../support/scratch'

const SHELF = '.params/removed.json'
const run = (folder, processEnv = {}) => build({ cwd: folder.root, processEnv })

test('an outdated value is named, not shown, and hidden from git and other users', async () => {
  const folder = project({}, { [DIST]: yaml('a: 1'), [LOCAL]: yaml('a: 1', 'old: only-copy'), '.gitignore': LOCAL })
  git(folder, 'init')
  const { said } = await params(folder, ['build'])
  expect(said).toContain('- old (outdated')
  expect(said).not.toContain('only-copy')
  expect(JSON.parse(folder.read(SHELF))).toMatchObject({ version: 1, values: [{ text: 'old: only-copy\n' }] })
  expect([folder.mode('.params'), folder.mode(SHELF)]).toEqual([0o700, 0o600])
  expect(git(folder, 'status', '--porcelain', '-uall')).not.toContain('.params')
})

test.each([
  [
    'YAML',
    LOCAL,
    {},
    yaml('a: 1', 'b: 1', 'c: 1'),
    yaml('a: 1', 'c: 1'),
    yaml('a: 5', '# mine', 'b: |  # why', '  text', 'c: 6'),
  ],
  [
    'a section of its own',
    LOCAL,
    {},
    yaml('a: 1', '', '# Help', 'b: 1', '', 'c: 1'),
    yaml('a: 1', 'c: 1'),
    yaml('a: 5', '', '# mine', 'b: 0777', '', 'c: 6'),
  ],
  [
    'a nested leaf',
    LOCAL,
    { recursive: true },
    yaml('m: {a: 1, b: 1}'),
    yaml('m: {a: 1}'),
    yaml('m:', '  a: 5', '  b: "x"'),
  ],
  ['.env', '.env', { 'keep-outdated': false }, 'A=1\nB=1\n', 'A=1\n', 'A=5\n# mine\nB="l1\nl2" # why\n'],
  [
    'JSON',
    'c.json',
    { 'parameter-key': false },
    '{"a": 1, "b": 1}',
    '{"a": 1}',
    '{\n    "a": 5,\n    "b": [\n        12345678901234567890\n    ]\n}\n',
  ],
])('%s: a branch switch and back gives the same file', async (_, file, config, full, reduced, local) => {
  const folder = project({ file, ...config }, { [`${file}.dist`]: reduced, [file]: local })
  await run(folder)
  expect(folder.read(file)).not.toBe(local)
  const report = await run(folder.write({ [`${file}.dist`]: full }))
  expect(report.files[0].changes).toMatchObject([{ action: 'restore' }])
  expect(folder.read(file)).toBe(local)
  expect(JSON.parse(folder.read(SHELF)).values).toEqual([])
})

test('a rollback undoes a rename', async () => {
  const folder = project({ 'rename-map': { b: 'a' } }, { [DIST]: yaml('b: 0'), [LOCAL]: yaml('a: mine') })
  await run(folder)
  await run(folder.write({ [DIST]: yaml('a: 0'), 'package.json': {} }))
  expect(folder.read(LOCAL)).toBe(yaml('a: mine'))
})

test('a value that a variable replaces is kept, and does not come back by itself', async () => {
  const folder = project({ 'env-map': { a: 'A' } }, { [DIST]: yaml('a: 0'), [LOCAL]: yaml('a: mine') })
  await run(folder, { A: 'env' })
  expect(folder.read(SHELF)).toContain('a: mine')
  await run(folder.write({ [LOCAL]: 'parameters:\n' }))
  expect(folder.read(LOCAL)).toBe(yaml('a: 0'))
})

test.each([
  ['{"version": 2, "values": {}}', 'NEWER_FORMAT'],
  ['{"version": 1, "values": [7]}', 'DAMAGED'],
  ['{"version": 1, "val', 'DAMAGED'],
])('a shelf that cannot be read is never overwritten: %s', async (text, code) => {
  const folder = project({}, { [DIST]: yaml('a: 1'), [LOCAL]: yaml('a: 1', 'old: 2'), [SHELF]: text })
  const before = folder.tree()
  await expect(run(folder)).rejects.toMatchObject({ code, file: SHELF })
  expect(folder.tree()).toEqual(before)
})

test('format 1 still opens', async () => {
  const shelf = fs.readFileSync(new URL('../../fixtures/removed-v1/removed.json', import.meta.url))
  const folder = project({}, { [DIST]: yaml('host: x', 'api_token: ~'), [LOCAL]: yaml('host: y'), [SHELF]: shelf })
  await run(folder)
  expect(folder.read(LOCAL)).toBe(yaml('host: y', '# From the account page', 'api_token: "sample-0123"'))
})

test('a visit to a branch from before a rename does not cost the value', async () => {
  const renamed = {
    'package.json': { 'incenteev-parameters': { file: LOCAL, 'rename-map': { b: 'a' } } },
    [DIST]: yaml('b: 0'),
  }
  const folder = project({}, { [DIST]: yaml('a: 0'), [LOCAL]: yaml('b: mine') })
  await run(folder)
  await run(folder.write(renamed))
  expect(folder.read(LOCAL)).toBe(yaml('b: mine'))
})

test('renaming back carries the present value, not the one from before the first rename', async () => {
  const folder = project({ 'rename-map': { b: 'a' } }, { [DIST]: yaml('b: 0'), [LOCAL]: yaml('a: stale') })
  await run(folder)
  const block = { 'incenteev-parameters': { file: LOCAL, 'rename-map': { a: 'b' } } }
  await run(folder.write({ 'package.json': block, [DIST]: yaml('a: 0'), [LOCAL]: yaml('b: fresh') }))
  expect(folder.read(LOCAL)).toBe(yaml('a: fresh'))
})

test('a shelf past the size of any other file is read, and its replaced values move to a file of their own', async () => {
  const item = (reason, name, text) => ({
    file: LOCAL,
    path: ['parameters', name],
    reason,
    date: '',
    format: 'yaml',
    text: `${name}: ${text}\n`,
  })
  const values = [
    item('outdated', 'old', 'mine'),
    ...Array.from({ length: 17 }, (_, index) => item('replaced', 'a', String(index).padEnd(2 ** 20, 'x'))),
  ]
  const folder = project({}, { [DIST]: yaml('a: 1'), [LOCAL]: yaml('a: 1', 'b: 1'), [SHELF]: { version: 1, values } })
  await run(folder)
  const shelves = fs.readdirSync(folder.at('.params')).filter((name) => name.startsWith('removed'))
  expect(shelves.flatMap((name) => JSON.parse(folder.read(`.params/${name}`)).values)).toHaveLength(19)
  expect(folder.read(SHELF).length).toBeLessThan(8 * 2 ** 20)
  await run(folder.write({ [DIST]: yaml('a: 1', 'old: ~') }))
  expect(folder.read(LOCAL)).toBe(yaml('a: 1', 'old: mine'))
})
