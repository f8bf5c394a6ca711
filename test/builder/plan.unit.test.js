import { describe, expect, test } from 'vitest'
import { build } from '../support/library'
import { DIST, LOCAL, project, yaml } from '../support/scratch'

/** Each row: the settings, the dist, the local file, the environment, and the exact text that has to come out. */
function table(rows) {
  test.each(Object.entries(rows))('%s', async (_, { config = {}, dist, local, env = {}, files, result, changes }) => {
    const file = config.file ?? LOCAL
    const folder = project(config, { [`${file}.dist`]: dist, [file]: local, ...files })
    const report = await build({ cwd: folder.root, processEnv: env })
    expect(folder.read(file)).toBe(result ?? local)
    if (changes) expect(report.files[0].changes.map(({ action, name }) => `${action} ${name}`)).toEqual(changes)
    const again = await build({ cwd: folder.root, processEnv: env })
    expect(again.files[0]).toMatchObject({ status: 'unchanged', changes: [] })
  })
}

describe('what the original does', () =>
  table({
    'a new file is the dist text': {
      dist: `# head\n${yaml('a:   1 # one', 'b: []')}`,
      result: `# head\n${yaml('a:   1 # one', 'b: []')}`,
      changes: ['add a', 'add b'],
    },
    'an empty file is filled': { dist: yaml('a: 1'), local: '\n', result: yaml('a: 1') },
    'null is a value': { dist: yaml('a: 1'), local: yaml('a:'), changes: [] },
    'an outdated key goes': {
      dist: yaml('a: 1'),
      local: yaml('old: 1', 'a: 2'),
      result: yaml('a: 2'),
      changes: ['remove old'],
    },
    'keep-outdated': { config: { 'keep-outdated': true }, dist: yaml('a: 1'), local: yaml('old: 1', 'a: 2') },
    'parameter-key': {
      config: { 'parameter-key': 'db' },
      dist: 'db:\n  a: 1\n',
      local: 'db:\n  b: 1\n',
      result: 'db:\n  a: 1\n',
    },
    'other top-level keys: the local file wins, the dist adds': {
      dist: `imports: [a]\n${yaml('a: 1')}extra: {x: 1}\n`,
      local: `${yaml('a: 2')}extra: mine\nown: 1\n`,
      result: `imports: [a]\n${yaml('a: 2')}extra: mine\nown: 1\n`,
    },
    'a missing top-level key': { dist: yaml('a: 1'), local: 'own: 1\n', result: `${yaml('a: 1')}own: 1\n` },
    'env-map replaces, and adds a key that the dist lacks': {
      config: { 'env-map': { a: 'A', extra: 'E', b: 'UNSET' } },
      env: { A: '0', E: '[x, 1]' },
      dist: yaml('a: 1', 'b: 2'),
      local: yaml('a:   5 # mine', 'b: 6'),
      result: yaml('a:   0 # mine', 'b: 6', 'extra: [x, 1]'),
      changes: ['set a', 'add extra'],
    },
    'a rename keeps the place, the spelling and the comment': {
      config: { 'rename-map': { fresh: 'old' } },
      dist: yaml('a: 1', 'fresh: 2'),
      local: yaml('# mine', 'old:  "x" # too', 'a: 1'),
      result: yaml('# mine', 'fresh:  "x" # too', 'a: 1'),
      changes: ['rename fresh'],
    },
    'renames chain, through a name that is gone': {
      config: { 'rename-map': { second: 'first', third: 'second' } },
      dist: yaml('third: 0'),
      local: yaml('first: 0777'),
      result: yaml('third: 0777'),
    },
    'a rename leaves a present value alone': {
      config: { 'rename-map': { b: 'a' } },
      dist: yaml('b: 0'),
      local: yaml('a: 1', 'b: 2'),
      result: yaml('b: 2'),
    },
    'a rename copies when the old key stays': {
      config: { 'rename-map': { b: 'a' } },
      dist: yaml('a: 0', 'b: 0'),
      local: yaml('a: 7'),
      result: yaml('a: 7', 'b: 7'),
    },
    'the environment beats a rename': {
      config: { 'rename-map': { b: 'a' }, 'env-map': { b: 'B' } },
      env: { B: 'env' },
      dist: yaml('b: 0'),
      local: yaml('a: 1'),
      result: yaml('b: env'),
    },
  }))

describe('edits, not dumps', () =>
  table({
    'a key follows its predecessor, with its comment, in the local indentation': {
      dist: 'parameters:\n    a: 1\n\n    # Help\n    b:\n        c:\n            - x\n        t: |\n            text\n    z: 1\n',
      local: yaml('z: 9', 'a: 8'),
      result: yaml('z: 9', 'a: 8', '', '# Help', 'b:', '  c:', '    - x', '  t: |', '    text'),
    },
    'a key that now opens a section goes under its heading': {
      dist: yaml('a: 1', '', '# Database', 'driver: pg', 'host: x'),
      local: yaml('a: 1', '', '# Database', 'host: y'),
      result: yaml('a: 1', '', '# Database', 'driver: pg', 'host: y'),
    },
    'commented-out items stay with their key': {
      dist: yaml('l: []', 'b: 1'),
      local: yaml('l:', '  - x', '  # - y'),
      result: yaml('l:', '  - x', '  # - y', 'b: 1'),
    },
    'a heading outlives its first key': {
      dist: yaml('b: 1'),
      local: yaml('# Section', 'a: 1', 'b: 2'),
      result: yaml('# Section', 'b: 2'),
    },
    'the last key leaves a map': {
      dist: 'parameters: {}\n',
      local: 'parameters: # mine\n  a: 1\n',
      result: 'parameters: {} # mine\n',
    },
    "the original's empty dump": {
      dist: yaml('# Help', 'a: 1'),
      local: 'parameters: {  }\n',
      result: yaml('# Help', 'a: 1'),
    },
    'flow style': {
      dist: yaml('a: 1', 'b: x y', 'c: 3'),
      local: 'parameters: { old: 0, a: 5, c: 6 }\n',
      result: 'parameters: { a: 5, b: x y, c: 6 }\n',
    },
    'no final newline, CRLF and markers': {
      dist: yaml('a: 1', 'b: 2'),
      local: '---\r\nparameters:\r\n  a: 5\r\n...',
      result: '---\r\nparameters:\r\n  a: 5\r\n  b: 2\r\n...',
    },
    'odd keys': {
      dist: yaml('env(X): 1', '404: 2', '__proto__: 3', '"a b": 4'),
      local: yaml('"404": 9'),
      result: yaml('env(X): 1', '"404": 9', '__proto__: 3', '"a b": 4'),
    },
    'an explicit key': {
      config: { 'env-map': { a: 'A' } },
      env: { A: '2' },
      dist: yaml('a: 1', 'b: 1'),
      local: yaml('? a', ': 1'),
      result: yaml('? a', ': 2', 'b: 1'),
    },
    "an anchor's key is removed": {
      dist: yaml('b: 1'),
      local: yaml('a: &x {n: 1}', 'b:', '  <<: *x', '  m: 2'),
      result: yaml('b:', "  <<: {'n': 1}", '  m: 2'),
    },
    "an anchor's key is replaced": {
      config: { 'env-map': { a: 'A' } },
      env: { A: 'new' },
      dist: yaml('a: &x old', 'b: *x'),
      result: yaml('a: new', 'b: old'),
    },
    "an anchor's key is absent": {
      dist: yaml('a: &x [1]', 'b: *x'),
      local: yaml('a: 2'),
      result: yaml('a: 2', 'b: [1]'),
    },
    'a copied anchor does not capture local aliases': {
      dist: yaml('a: 1', 'b: &x 2', 'c: 3'),
      local: yaml('a: &x 7', 'c: *x'),
      result: yaml('a: &x 7', 'b: 2', 'c: *x'),
    },
    'keys inside braces are quoted where symfony/yaml needs it': {
      dist: yaml('a: &x', '  New York: 1', '  a:b: 2', 'b: *x'),
      local: yaml('a: 1'),
      result: yaml('a: 1', "b: {'New York': 1, 'a:b': 2}"),
    },
    'merged keys count as present': {
      dist: yaml('a: 1', 'b: 2'),
      local: `base: &b {a: 5}\n${yaml('<<: *b')}`,
      result: `base: &b {a: 5}\n${yaml('<<: *b', 'b: 2')}`,
    },
    'an outdated key that a merge brings': {
      dist: yaml('a: 1'),
      local: `base: &b {a: 5, old: 6}\n${yaml('<<: *b')}`,
      result: `base: &b {a: 5, old: 6}\n${yaml('<<: {a: 5}')}`,
    },
    'lenient forms are written the common way': {
      dist: yaml('a: %root%/x # c', 'b: [@s, %p%]', 'c: [', '  x', ']'),
      result: yaml("a: '%root%/x' # c", "b: ['@s', '%p%']", 'c: [', '  x', '  ]'),
    },
    'lenient forms in the local file stay': {
      dist: yaml('a: 1', 'c: 1', 'd: 1'),
      local: yaml('a: %x%', 'c: {', '  k: v', '}'),
      result: yaml('a: %x%', 'c: {', '  k: v', '}', 'd: 1'),
    },
    'a replaced string keeps its quotes': {
      config: { 'env-map': { a: 'A' } },
      env: { A: 'new' },
      dist: yaml('a: x'),
      local: yaml('a: "old"'),
      result: yaml('a: "new"'),
    },
    'a replaced block keeps the comment of its key': {
      config: { 'env-map': { a: 'A' } },
      env: { A: '1' },
      dist: yaml('a: x'),
      local: yaml('a: # why', '  - x'),
      result: yaml('a: 1 # why'),
    },
  }))

const recursive = { recursive: true }
describe('nested parameters', () =>
  table({
    'without recursive a map is one value': { dist: yaml('db: {host: x, port: 1}'), local: yaml('db: {gone: 1}') },
    'leaf by leaf, lists whole': {
      config: recursive,
      dist: yaml('db:', '  host: x', '  # Help', '  port: 1', '  list: [a, b]'),
      local: yaml('db:', '  host: y', '  list: [z]', '  gone: 1'),
      result: yaml('db:', '  host: y', '  # Help', '  port: 1', '  list: [z]'),
      changes: ['add db.port', 'remove db.gone'],
    },
    "a scalar in place of a map, and keys under {}, are the user's": {
      config: recursive,
      dist: yaml('db: {host: x}', 'tags: {}'),
      local: yaml('db: off', 'tags: {a: 1}'),
    },
    'an alias follows its anchor where both need the same': {
      config: recursive,
      dist: yaml('a: {x: 1, z: 2}', 'b: {x: 1, z: 2}'),
      local: yaml('a: &s', '  x: 5', 'b: *s'),
      result: yaml('a: &s', '  x: 5', '  z: 2', 'b: *s'),
    },
    'a dotted variable reaches into a map': {
      config: { 'env-map': { 'db.host': 'H' } },
      env: { H: 'h' },
      dist: yaml('db:', '  host: x', '  port: 1'),
      local: 'parameters:\n',
      result: yaml('db:', '  host: h', '  port: 1'),
    },
    'a flat key moves into a new map': {
      config: { 'rename-map': { 'db.host': 'db_host' } },
      dist: yaml('db:', '  host: x', '  port: 1'),
      local: yaml('# my note', 'db_host: mine # beside'),
      result: yaml('db:', '  # my note', '  host: mine # beside', '  port: 1'),
    },
    'a rename inside a map': {
      config: { 'rename-map': { 'db.host': 'db.name' } },
      dist: yaml('db: {host: x}'),
      local: yaml('db:', '  name: mine'),
      result: yaml('db:', '  host: mine'),
    },
    'a renamed map is then filled': {
      config: { ...recursive, 'rename-map': { db: 'old' } },
      dist: yaml('db: {a: 1, b: 2}'),
      local: yaml('old:', '  a: 5', '  c: 6'),
      result: yaml('db:', '  a: 5', '  b: 2'),
    },
    'parameter-keys': {
      config: { 'parameter-keys': ['db', 'site'], 'env-map': { 'db.port': 'P' } },
      env: { P: '2' },
      dist: 'db:\n  host: a\n  port: 1\nsite: Demo\n',
      local: 'db:\n  host: b\n  gone: 1\nown: 1\n',
      result: 'db:\n  host: b\n  port: 2\nsite: Demo\nown: 1\n',
      changes: ['add site', 'remove db.gone', 'add db.port'],
    },
    'parameter-key false': {
      config: { 'parameter-key': false },
      dist: 'a: 1\nb: 2\n',
      local: 'b: 3\nc: 4\n',
      result: 'a: 1\nb: 3\n',
    },
  }))

describe('layers and the environment', () =>
  table({
    'later wins, maps merge, lists do not, comments survive': {
      config: { 'dist-file': [DIST, 'more.dist', 'p.{env}.dist'] },
      dist: yaml('# Base', 'm:', '  x: 1', '  __proto__: 1', 'l: [a, b]'),
      files: { 'more.dist': yaml('m: {__proto__: 2, z: 3}', 'l: [c]', '# More', 'b: 1') },
      result: yaml('# Base', 'm:', '  x: 1', '  __proto__: 2', '  z: 3', 'l: [c]', '# More', 'b: 1'),
    },
    'production finds prod': {
      config: { 'dist-file': [DIST, 'p.{env}.dist'] },
      env: { NODE_ENV: 'production' },
      dist: yaml('a: 1'),
      files: { 'p.prod.dist': yaml('a: 2') },
      result: yaml('a: 2'),
    },
    'the environment named in .env': {
      config: { 'dist-file': [DIST, 'p.{env}.dist'] },
      dist: yaml('a: 1'),
      files: { '.env': 'APP_ENV=stage', 'p.stage.dist': yaml('a: 2') },
      result: yaml('a: 2'),
    },
    'an empty layer wipes nothing': {
      config: { 'dist-file': [DIST, 'more.dist'] },
      dist: yaml('a: 1'),
      files: { 'more.dist': 'parameters:\n' },
      result: yaml('a: 1'),
    },
    'env-prefix, beaten by env-map': {
      config: { 'env-prefix': 'APP_', 'env-map': { b: 'B' } },
      env: { APP_DB__HOST: 'h', APP_SITE_NAME: 's', APP_B: 'prefix', B: 'map', APP_OTHER: 'x' },
      dist: yaml('db: {host: x}', 'siteName: x', 'b: x'),
      result: yaml('db: {host: h}', 'siteName: s', 'b: map'),
    },
    'a map and one of its leaves from two variables': {
      config: { 'env-prefix': 'A_' },
      env: { A_DB: '{a: 1, b: 1}', A_DB__B: '2' },
      dist: yaml('db: {a: 0, b: 0}'),
      result: yaml('db: {a: 1, b: 2}'),
    },
    'an empty variable is ignored': {
      config: { 'env-map': { a: 'A' } },
      env: { A: '' },
      dist: yaml('a: x'),
      result: yaml('a: x'),
    },
    'env-allow-empty': {
      config: { 'env-map': { a: 'A' }, 'env-allow-empty': true },
      env: { A: '' },
      dist: yaml('a: x'),
      result: yaml("a: ''"),
    },
    'a variable named like an object member is unset': {
      config: { 'env-map': { a: 'constructor' } },
      dist: yaml('a: x'),
      result: yaml('a: x'),
    },
  }))

const dotenv = { file: '.env' }
const json = { file: 'c.json', 'parameter-key': false }
describe('.env and JSON', () =>
  table({
    ".env keeps the user's own variables and their export habit": {
      config: dotenv,
      dist: 'A=1\n\n# Help\nB="l1\nl2" # beside\n',
      local: 'export A=5\nexport OWN=1',
      result: 'export A=5\n\n# Help\nexport B="l1\nl2" # beside\nexport OWN=1',
    },
    '.env values are text': {
      config: { ...dotenv, 'env-prefix': '' },
      env: { A: "''", B: '[x]' },
      dist: 'A=1\nB= # fill in\n',
      result: `A="''"\nB=[x] # fill in\n`,
    },
    "a recipe's marker is not a key's comment": {
      config: dotenv,
      dist: 'A=1\n###> pg ###\n# Help\nB=2\n###< pg ###\n',
      local: 'A=5\n',
      result: 'A=5\n# Help\nB=2\n',
    },
    'a name given twice goes whole': {
      config: { ...dotenv, 'keep-outdated': false },
      dist: 'A=1\n',
      local: 'B=1\nA=2\nB=2\n',
      result: 'A=2\n',
    },
    'JSON keeps tabs and big integers': {
      config: json,
      dist: '{\n  "a": 1,\n  "m": {\n    "id": 12345678901234567890\n  }\n}\n',
      local: '{\n\t"old": 0,\n\t"a": 1.10\n}',
      result: '{\n\t"a": 1.10,\n\t"m": {\n\t\t"id": 12345678901234567890\n\t}\n}',
    },
    'a new .json file is plain JSON': {
      config: json,
      dist: '{\n  // @type int\n  "a": 1, // one\n}\n',
      result: '{\n  "a": 1\n}\n',
    },
    'a JSON file with comments gets the new one': {
      config: json,
      dist: '{\n  "a": 1,\n  // Help\n  "b": 2\n}',
      local: '{\n  "a": 5 // mine\n}',
      result: '{\n  "a": 5, // mine\n  // Help\n  "b": 2\n}',
    },
    'the format can be stated': {
      config: { file: 'vars', format: 'dotenv' },
      dist: 'A=1\n',
      local: 'B=2\n',
      result: 'A=1\nB=2\n',
    },
  }))

test('one dist feeds several files, and two entries share one file', async () => {
  const folder = project(
    [
      { file: 'a.yml', 'dist-file': DIST },
      { file: 'deep/b.yml', 'dist-file': DIST },
      { file: 'deep/b.yml', 'dist-file': DIST, 'parameter-key': 'other', 'env-map': { o: 'O' } },
    ],
    { [DIST]: `${yaml('a: 1')}other: {o: 1}\n` },
  )
  await build({ cwd: folder.root, processEnv: { O: '2' } })
  expect(folder.read('a.yml')).toBe(folder.read(DIST))
  expect(folder.read('deep/b.yml')).toBe(`${yaml('a: 1')}other: {o: 2}\n`)
})

test.each([
  [{ npm_config_omit: 'dev' }, false],
  [{ npm_config_production: 'true' }, false],
  [{ NODE_ENV: 'production' }, false],
  [{ NODE_ENV: 'production', npm_config_include: 'dev' }, true],
  [{ npm_config_omit: 'optional' }, true],
])('dev-only under %o builds: %s', async (processEnv, builds) => {
  const folder = project({ 'dev-only': true }, { [DIST]: yaml('a: 1') })
  await build({ cwd: folder.root, processEnv })
  expect(folder.exists(LOCAL)).toBe(builds)
})
