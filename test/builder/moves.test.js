import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runBuild } from '../../src/builder/run'
import { editDocument } from '../../src/formats/edit-document'
import { formatOfName, parseDocument } from '../../src/formats/registry'
import { nodeAt, scalarOf } from '../../src/formats/tree'
import { git } from '../support/command'
import { seeded } from '../support/generators'
import { checked, params } from '../support/in-process'
import { commit, repository } from '../support/repository'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const build = (folder) => runBuild({ cwd: folder.root, processEnv: {} })
const blockOf = (block) => ({ 'package.json': { 'incenteev-parameters': block } })
const documentOf = (folder, file) => parseDocument(formatOfName(file), folder.read(file), file)

/** A branch: its committed files, and where the one value that is followed lives on it. */
const inYaml = (lines, keys, settings) => ({
  files: { ...blockOf({ file: LOCAL, ...settings }), [DIST]: yaml('other: 1', ...lines) },
  place: keys && [LOCAL, ['parameters', ...keys]],
})
const inDotenv = (name, settings) => ({
  files: { ...blockOf({ file: '.env', ...settings }), '.env.example': `OTHER=1\n${name ? `${name}=default\n` : ''}` },
  place: name && ['.env', [name]],
})
const inOneOf = (files, holder) => {
  const isDotenv = (file) => file.includes('.env')
  const line = (file, text) => (isDotenv(file) ? `${text.replace(': ', '=')}\n` : `  ${text}\n`)
  const dist = (file, index) =>
    (isDotenv(file) ? '' : 'parameters:\n') +
    line(file, `own${index}: 1`) +
    (file === holder ? line(file, 'pass: default') : '')
  return {
    files: {
      ...blockOf(files.map((file) => ({ file }))),
      ...Object.fromEntries(files.map((file, index) => [`${file}.dist`, dist(file, index)])),
    },
    place: holder && [holder, isDotenv(holder) ? ['pass'] : ['parameters', 'pass']],
  }
}
const nesting = (settings) => [
  inYaml(['db.host: default'], ['db.host'], settings),
  inYaml(['db:', '  host: default', '  port: 1'], ['db', 'host'], settings),
  inYaml([], undefined, settings),
]
const intoMap = (settings) => [
  inYaml(['db: default'], ['db'], settings),
  inYaml(['db:', '  host: default', '  port: 1'], ['db', 'host'], { ...settings, 'rename-map': { 'db.host': 'db' } }),
  inYaml([], undefined, settings),
]
const renames = (settings) => [
  inYaml(['a: default'], ['a'], settings),
  inYaml(['b: default'], ['b'], { ...settings, 'rename-map': { b: 'a' } }),
  inYaml(['c: default'], ['c'], { ...settings, 'rename-map': { b: 'a', c: 'b' } }),
  inYaml([], undefined, settings),
]
const between = (files) => [...files, undefined].map((holder) => inOneOf(files, holder))

const FAMILIES = {
  renames: renames({}),
  'renames where outdated keys stay': renames({ 'keep-outdated': true }),
  'renames in a .env file': [
    inDotenv('A'),
    inDotenv('B', { 'rename-map': { B: 'A' } }),
    inDotenv('C', { 'rename-map': { B: 'A', C: 'B' } }),
    inDotenv(undefined),
  ],
  'dotted and nested keys': nesting({}),
  'dotted and nested keys, recursive': nesting({ recursive: true }),
  'dotted and nested keys where outdated keys stay': nesting({ recursive: true, 'keep-outdated': true }),
  'a value that becomes a map': intoMap({}),
  'a value that becomes a map, recursive': intoMap({ recursive: true }),
  'two YAML files': between([LOCAL, 'db.yml']),
  'two .env files': between(['.env', 'db.env']),
  'a YAML file and a .env file': between([LOCAL, '.env']),
  'a file that only some branches have': [
    inOneOf([LOCAL], LOCAL),
    inOneOf([LOCAL, 'db.yml'], 'db.yml'),
    inOneOf([LOCAL], undefined),
  ],
}

test.each(Object.keys(FAMILIES))('over any history of %s, the value that was set last is in force', async (family) => {
  const branches = FAMILIES[family]
  const step = fc.record({ branch: fc.nat(branches.length - 1), edits: fc.boolean() })
  const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 9, size: 'max' }), async (steps) => {
    const folder = scratch()
    // An old branch can follow a rename only once a build has seen it.
    const start = /only some|two |and a /.test(family)
      ? [0, 1]
      : family.includes('renames') || family.includes('becomes')
        ? [branches.length - 2]
        : []
    let expected = 'default'
    for (const [index, { branch, edits }] of [...start.map((branch) => ({ branch })), ...steps].entries()) {
      const { files, place } = branches[branch]
      await build(folder.write(files))
      const after = folder.tree()
      await build(folder)
      expect(folder.tree()).toEqual(after)
      if (!place) continue
      const [file, path] = place
      expect(nodeAt(documentOf(folder, file).root, path)?.value).toBe(expected)
      if (!edits) continue
      expected = `mine-${index}`
      folder.write({
        [file]: editDocument(documentOf(folder, file), [{ kind: 'set', path, value: scalarOf(expected) }]).text,
      })
    }
  })
  await fc.assert(property, seeded(25))
})

test('with real branches, a password that was changed under the old name is the one after the rename', async () => {
  const folder = repository({ ...blockOf({ file: '.env' }), '.env.example': 'DB_PASS=\n', '.env': 'DB_PASS=first\n' })
  git(folder, 'checkout', '-b', 'renamed')
  commit(folder, {
    ...blockOf({ file: '.env', 'rename-map': { DB_PASSWORD: 'DB_PASS' } }),
    '.env.example': 'DB_PASSWORD=\n',
  })
  const visit = (branch) => {
    git(folder, 'checkout', branch)
    return params(folder, ['build'])
  }
  await visit('renamed')
  await visit('main')
  await params(folder, ['set', 'DB_PASS', 'second'])
  const { said } = await visit('renamed')
  expect(said).toContain('DB_PASSWORD (renamed from DB_PASS; the old value is kept')
  expect(said).not.toMatch(/first|second/)
  expect(folder.read('.env')).toBe('DB_PASSWORD=second\nDB_PASS=second\n')
  expect(folder.read('.params/seen.json')).not.toMatch(/first|second/)
})

test('a new name that was filled in by hand is not overwritten', async () => {
  const folder = project({ file: '.env' }, { '.env.example': 'A=\n', '.env': 'A=old\n' })
  const renamed = { ...blockOf({ file: '.env', 'rename-map': { B: 'A' } }), '.env.example': 'B=\n' }
  await build(folder)
  await build(folder.write(renamed))
  await build(folder.write({ ...blockOf({ file: '.env' }), '.env.example': 'A=\n' }))
  await build(folder.write({ ...renamed, '.env': 'A=other\nB=by-hand\n' }))
  expect(folder.read('.env')).toBe('A=other\nB=by-hand\n')
})

test('rename-map finds an old name among the removed values', async () => {
  const folder = project({}, { [DIST]: yaml('a: 1'), [LOCAL]: yaml('a: 1', 'db_pass: mine') })
  await build(folder)
  await build(
    folder.write({
      ...blockOf({ file: LOCAL, 'rename-map': { db_password: 'db_pass' } }),
      [DIST]: yaml('a: 1', 'db_password: ~'),
    }),
  )
  expect(folder.read(LOCAL)).toBe(yaml('a: 1', 'db_password: mine'))
})

test('the other keys of a map are back after a visit to the branch where it is a single value', async () => {
  const [single, map] = intoMap({ recursive: true })
  const folder = scratch({ ...map.files, [LOCAL]: yaml('other: 1', 'db:', '  host: mine', '  port: 99') })
  for (const { files } of [map, single, map]) await build(folder.write(files))
  expect(folder.read(LOCAL)).toBe(yaml('other: 1', 'db:', '  host: mine', '  port: 99'))
})

test('a value that was copied to two keys stays two values', async () => {
  const split = inYaml(['read: default', 'write: default'], [], { 'rename-map': { read: 'host', write: 'host' } })
  const folder = scratch({ ...split.files, [LOCAL]: yaml('other: 1', 'read: r', 'write: w') })
  for (const { files } of [split, inYaml(['host: default']), split]) await build(folder.write(files))
  expect(folder.read(LOCAL)).toBe(yaml('other: 1', 'read: r', 'write: w'))
})

test('a move to another file is named by check and by build, and may change name and format', async () => {
  const folder = project([{ file: LOCAL }, { file: '.env', 'rename-map': { DB_PORT: 'db_port' } }], {
    [DIST]: yaml('a: 1'),
    [LOCAL]: yaml('a: 1', 'db_port: 0777'),
    '.env.example': 'A=1\nDB_PORT=1\n',
    '.env': 'A=1\n',
  })
  expect(await checked(folder)).toContain('RENAMED_KEY DB_PORT')
  expect((await params(folder, ['build'])).stdout).toContain('DB_PORT (moved from db_port in parameters.yml)')
  expect(folder.read('.env')).toBe('A=1\nDB_PORT=0777\n')
})

test.each([
  ['into the file for tests', '.env.test', 'A=1\nURL=x\n'],
  ["that was always its owner's own", 'worker.env', 'A=1\n'],
])('no value moves %s', async (_, file, example) => {
  const folder = project([{ file: '.env' }, { file }], {
    '.env.dist': example,
    '.env': 'A=1\nURL=mine\n',
    [`${file}.dist`]: 'B=1\n',
  })
  await build(folder)
  await build(folder.write({ '.env.dist': 'A=1\n', [`${file}.dist`]: 'B=1\nURL=default\n' }))
  expect(folder.read(file)).toBe('B=1\nURL=default\n')
})

test('a reference does not move into a format that would read it as text', async () => {
  const folder = project([{ file: LOCAL }, { file: '.env' }], {
    [DIST]: yaml('a: 1'),
    [LOCAL]: yaml('a: 1', "url: '%a%/x'"),
    '.env.example': 'url=default\n',
  })
  expect((await params(folder, ['build'])).stdout).toContain('url (outdated; kept in .params/removed.json)')
  expect(folder.read('.env')).toBe('url=default\n')
})

test.each([
  ['.env', FAMILIES['renames in a .env file']],
  ['YAML', FAMILIES.renames],
])('in %s, a value that is set on the old branch counts though no build ran there', async (_, [old, renamed]) => {
  const folder = scratch()
  for (const { files } of [old, renamed]) await build(folder.write(files))
  await params(folder.write(old.files), ['set', old.place[1].at(-1), 'last'])
  await build(folder.write(renamed.files))
  expect(nodeAt(documentOf(folder, renamed.place[0]).root, renamed.place[1]).value).toBe('last')
})

test('a key that has moved out of a .env file does not stay to hide the new one', async () => {
  const [inYamlFile, inDotenvFile] = between([LOCAL, '.env'])
  const folder = scratch({ ...inDotenvFile.files, '.env': 'pass=mine\n' })
  for (const { files } of [inDotenvFile, inYamlFile]) await build(folder.write(files))
  await params(folder, ['set', 'pass', 'later'])
  expect((await params(folder, ['get', 'pass'])).stdout).toBe('later\n')
})

test('the values follow when the block names another file, and its dist file has moved too', async () => {
  const folder = project({}, { [DIST]: yaml('host: x'), [LOCAL]: yaml('host: mine') })
  await build(folder)
  fs.rmSync(folder.at(DIST))
  await build(folder.write({ ...blockOf({ file: `config/${LOCAL}` }), [`config/${DIST}`]: yaml('host: x') }))
  expect(folder.read(`config/${LOCAL}`)).toBe(yaml('host: mine'))
})

test.each([
  ['was never in the first dist file', [['own: 1'], ['own: 1']]],
  ['left the first dist file in an earlier change', [['pass: default'], ['own: 1'], ['own: 1']]],
])('a value stays out of another file if its key %s', async (_, versions) => {
  const block = blockOf(['a.yml', 'b.yml'].map((file) => ({ file, 'keep-outdated': true })))
  const folder = scratch({ ...block, 'a.yml': yaml('pass: mine') })
  for (const [index, lines] of versions.entries()) {
    const arrives = index === versions.length - 1 ? ['pass: default'] : []
    await build(folder.write({ 'a.yml.dist': yaml(...lines), 'b.yml.dist': yaml('other: 1', ...arrives) }))
  }
  expect(['a.yml', 'b.yml'].map((file) => folder.read(file).includes('mine'))).toEqual([true, false])
})
