import fs from 'node:fs'
import { execaSync } from 'execa'
import { expect, test } from 'vitest'
import { params } from '../support/in-process'
import { build } from '../support/library'
import { DIST, LOCAL, project, yaml } from '../support/scratch'

const bomb = Array.from({ length: 9 }, (_, i) => `l${i + 1}: &l${i + 1} [${`*l${i}, `.repeat(9)}*l${i}]`)

test.each([
  ['conflict markers', LOCAL, `${yaml('a: hunter2')}<<<<<<< HEAD\n`, /:3:1: merge conflict markers/],
  ['a tab', LOCAL, 'parameters:\n  a: 1\n\tb: hunter2\n', /:3:1: a tab/],
  ['a duplicate key', LOCAL, yaml('a: hunter2', 'b: 1', '"a": 2'), /:4:3: duplicate key "a", on lines 2 and 4/],
  ['a bad escape', LOCAL, yaml('a: "hunter2\\q"'), /:2:15: bad escape.*single quotes/],
  ['an open quote', LOCAL, yaml('a: "hunter2', 'b: 1'), /:3:3: a quote or bracket above/],
  ['a password that looks like an alias', LOCAL, yaml('a: *hunter2'), /:2:6: this alias.*quote it/],
  ['a password that looks like a tag', LOCAL, yaml('a: !hunter2^'), /:2:\d+: .*Quote it/],
  ['an alias inside its anchor', LOCAL, yaml('a: &x [*x]'), /:2:10: this alias/],
  ['a template', LOCAL, yaml('a: {{ hunter2 }}'), /:2:7: a key is a list or a map/],
  ['no-break spaces', LOCAL, 'parameters:\n\u00a0\u00a0a: hunter2\n', /:2:1: no-break spaces/],
  ['a no-break space after a colon', LOCAL, yaml('a:\u00a0hunter2', 'b: 1'), /:2:5: a no-break space/],
  ['a code fence', LOCAL, '```yaml\na: hunter2\n```', /:1:1: a Markdown code fence/],
  ['two documents', LOCAL, `${yaml('a: 1')}---\nb: hunter2\n`, /:4:1: a second YAML document/],
  ['one word', LOCAL, 'hunter2\n', /:1:1: the file holds a single value/],
  ['a value under the top-level key', LOCAL, 'parameters: hunter2\n', /:1:1: "parameters" holds a value/],
  ['depth', LOCAL, yaml(`a: ${'['.repeat(99)}${']'.repeat(99)}`), /limit of 100 levels/],
  ['great depth', LOCAL, yaml(`a: ${'['.repeat(100_000)}`), /limit of 100 levels/],
  ['an alias bomb', LOCAL, yaml('l0: &l0 x', ...bomb), /limit of 1,000,000 nodes/],
  ['size', LOCAL, `#${' '.repeat(16 * 1024 * 1024)}`, /limit of 16 MB/],
  ['very many values', LOCAL, yaml(`a: [${'1,'.repeat(1_000_000)}]`), /limit of 1,000,000 lines, commas/],
  ['binary', LOCAL, Buffer.from([0x50, 0x4b, 3, 4, 0, 0]), /binary or UTF-32/],
  ['no top-level key', DIST, 'paramters:\n  a: 1\n', /:1:1: no top-level key "parameters".*Did you mean "paramters"/],
  ['broken JSON', 'c.json', '{\n "a": "hunter2"\n "b": 1}', /:3:2: a comma is missing/],
  ['a duplicate JSON key', 'c.json', '{"a": "hunter2",\n"a": 1}', /lines 1 and 2/],
  ['deep JSON', 'c.json', `{"a": ${'['.repeat(100_000)}`, /limit of 100 levels/],
  ['a .env value that goes on unquoted', '.env', 'A={\nhunter2\n', /:2:1: this line is not NAME=value/],
  ['an open .env quote', '.env', 'A="hunter2\n', /:1:3: a quote is never closed/],
  ['a broken package.json', 'package.json', '{"token": hunter2}', /:1:11: this is not valid JSON/],
])('%s', async (_, file, content, message) => {
  const good = {
    [DIST]: yaml('a: 1'),
    'c.json.dist': '{"parameters": {}}',
    '.env.dist': 'A=1',
    'first.yml.dist': yaml('a: 1'),
  }
  const folder = project(
    ['first.yml', LOCAL, 'c.json', '.env'].map((name) => ({ file: name })),
    { ...good, [file]: content },
  )
  const before = Object.keys(folder.tree())
  const { exitCode, stdout, stderr } = await params(folder, ['build'])
  expect([exitCode, stdout]).toEqual([1, ''])
  expect(stderr).toMatch(new RegExp(`^error: ${file}:[^\\n]*\\n$`))
  expect(stderr).toMatch(message)
  expect(stderr).not.toContain('hunter2')
  expect(Object.keys(folder.tree())).toEqual(before)
  expect(fs.readFileSync(folder.at(file)).equals(Buffer.from(content))).toBe(true)
})

test.each([
  ['a folder', (file) => fs.mkdirSync(file), 'NOT_A_FILE'],
  ['a pipe', (file) => execaSync('mkfifo', [file]), 'NOT_A_FILE'],
  ['a link to itself', (file) => fs.symlinkSync(LOCAL, file), 'NOT_A_FILE'],
  ['a link to the dist', (file) => fs.symlinkSync(DIST, file), 'SAME_FILE'],
])('%s in place of the local file', async (_, make, code) => {
  const folder = project({}, { [DIST]: yaml('a: 1') })
  make(folder.at(LOCAL))
  await expect(build({ cwd: folder.root })).rejects.toMatchObject({ code, file: LOCAL })
})

const utf16 = (text) => Buffer.from(text, 'utf16le')
const ENCODINGS = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'Windows-1252': (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
}

test.each(Object.entries(ENCODINGS))('%s is read everywhere, and kept', async (_, encode) => {
  const folder = project(
    {},
    {
      'package.json': encode('{\n"incenteev-parameters": {"file": "é.yml"}\n}'),
      'é.yml.dist': encode(yaml('clé: 1', '# 5 €', 'b: Zürich')),
      'é.yml': encode(yaml('clé: €')),
    },
  )
  await build({ cwd: folder.root })
  expect(fs.readFileSync(folder.at('é.yml'))).toEqual(encode(yaml('clé: €', '# 5 €', 'b: Zürich')))
})

test('a Windows-1252 file that cannot hold the new text becomes UTF-8, with a warning', async () => {
  const folder = project({}, { [DIST]: yaml('a: 1', 'b: 日本'), [LOCAL]: Buffer.from(yaml('a: é'), 'latin1') })
  expect((await build({ cwd: folder.root })).warnings).toEqual([expect.stringContaining('is now UTF-8')])
  expect(folder.read(LOCAL)).toBe(yaml('a: é', 'b: 日本'))
})

test('UTF-8 with a stray Windows-1252 byte reads right, and is whole UTF-8 after a change', async () => {
  const local = Buffer.concat([Buffer.from('# caf\xe9\n', 'latin1'), Buffer.from(yaml('a: Zürich'))])
  const folder = project({}, { [DIST]: yaml('a: 1', 'b: 2'), [LOCAL]: local })
  await build({ cwd: folder.root })
  expect(folder.read(LOCAL)).toBe(`# café\n${yaml('a: Zürich', 'b: 2')}`)
})

test('another code page is warned about, and its bytes stay', async () => {
  const cyrillic = (...more) => Buffer.from(yaml('a: \xcc\xee\xf1\xea\xe2\xe0', ...more), 'latin1')
  const folder = project({}, { [DIST]: yaml('a: 1', 'b: 2'), [LOCAL]: cyrillic() })
  expect((await build({ cwd: folder.root })).warnings).toEqual([
    expect.stringMatching(/^parameters.yml:2:6: .*another code page/),
  ])
  expect(fs.readFileSync(folder.at(LOCAL))).toEqual(cyrillic('b: 2'))
})
