import { expect, test } from 'vitest'
import { load } from '../support/library'
import { LOCAL, project, scratch, yaml } from '../support/scratch'

const open = (files, env) => load({ cwd: scratch(files).root, env, processEnv: {} })

test("Symfony's files stack in order; maps merge and lists are replaced", () => {
  const names = [
    'config/packages/a.yaml',
    'config/packages/prod/a.yml',
    'config/services.yaml',
    'config/services_prod.yaml',
    LOCAL,
  ]
  const files = Object.fromEntries(names.map((name, i) => [name, yaml(`m: {k${i}: 1, last: ${i}}`, `l: [${i}]`)]))
  const parameters = open(
    { ...files, 'config/packages/dev/a.yaml': yaml('m: {dev: 1}'), 'config/packages/notes.txt': '{' },
    'production',
  )
  expect(parameters.all()).toEqual({ m: { k0: 1, k1: 1, k2: 1, k3: 1, k4: 1, last: 4 }, l: [4] })
  expect(parameters.explain('l').sources).toEqual(names.map((name) => `${name}:3`).reverse())
})

test('sections merge, follow when@, and resolve', () => {
  const files = {
    'config/packages/db.yaml':
      'doctrine:\n  dbal: {url: "%url%", pool: 1}\nwhen@test:\n  doctrine:\n    dbal: {pool: 0}\n',
    'config/packages/z.yaml': 'doctrine: ~\n',
    [LOCAL]: yaml('url: u'),
  }
  expect(open(files, 'test').section('doctrine.dbal')).toEqual({ url: 'u', pool: 0 })
  expect(open(files).section('doctrine')).toEqual({ dbal: { url: 'u', pool: 1 } })
  expect(() => open(files).section('doctrin')).toThrow('Did you mean "doctrine"')
})

test('imports: relative, globs, folders, JSON and modules, under the file that imports them', () => {
  const parameters = open({
    [LOCAL]: `imports:\n  - resource: etc/main.yml\n  - {resource: gone.yml, ignore_errors: not_found}\n  - {resource: broken.yml, ignore_errors: true}\n${yaml('a: local')}`,
    'broken.yml': '[',
    'etc/main.yml': `imports: [{resource: '*.{json,yml}'}, ../code/]\n${yaml('a: main', 'b: main')}`,
    'etc/more.json': { parameters: { b: 'json', c: 'json' } },
    'code/one.cjs': 'module.exports = { parameters: { d: 1 + 1 } }',
    'code/two.mjs': 'export default { parameters: { e: "%d%" } }',
  })
  expect(parameters.all()).toEqual({ a: 'local', b: 'main', c: 'json', d: 2, e: 2 })
})

test.each([
  [
    { 'a.yml': 'imports: [{resource: parameters.yml, ignore_errors: true}]' },
    /circle: parameters.yml -> a.yml -> parameters.yml/,
  ],
  [{}, /parameters.yml:1:11: the imported file a.yml does not exist/],
  [{ 'a.yml': 'imports: [{resource: b.yml, ignore_errors: not_found}]', 'b.yml': '[' }, /^b.yml:1/],
  [{ 'a.yml': 'imports: b.yml' }, /must be a list/],
  [{ 'a.yml': 'imports: [b.php]', 'b.php': '<?php $c->setParameter();' }, /cannot be imported/],
  [
    { 'a.yml': 'imports: [b.cjs]', 'b.cjs': 'throw new Error("hunter2")' },
    /^b.cjs: loading the module failed \(Error\)/,
  ],
  [{ 'a.yml': 'imports: [b.cjs]', 'b.cjs': 'exports.self = exports' }, /plain data/],
])('a bad import is refused: %j', (files, message) => {
  expect(() => open({ [LOCAL]: 'imports: [a.yml]', ...files })).toThrow(message)
})

test('every kind of local file gives parameters', () => {
  const folder = project(
    [
      { file: 'a.yml', 'parameter-key': 'config' },
      { file: 'b.json', 'parameter-key': false },
      { file: 'c.yml', 'parameter-keys': ['db'] },
      { file: '.env' },
      { file: 'dev.yml', 'dev-only': true },
    ],
    {
      'a.yml': 'config: {a: "%b%"}',
      'b.json': { b: 2 },
      'c.yml': 'db: {host: h}\nother: 1',
      '.env': 'PORT=80\nRAW=%a%',
      '.env.example': '# @type port\nPORT=1\nUNSET=x',
    },
  )
  expect(load({ cwd: folder.root, processEnv: { PORT: '81' } }).all()).toEqual({
    a: 2,
    b: 2,
    db: { host: 'h' },
    PORT: 81,
    RAW: '%a%',
  })
})

test('an empty folder has no parameters', () => expect(open({}).all()).toEqual({}))
