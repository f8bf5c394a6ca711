import { expect, test } from 'vitest'
import { paramsAtTerminal } from '../support/command'
import { params } from '../support/in-process'
import { repository } from '../support/repository'
import { DIST, LOCAL, project, yaml } from '../support/scratch'

const MODEL = yaml(
  '# @type port',
  'port: 80',
  'db_password: ~',
  'db:',
  '  host: x',
  '# The salt',
  'salt: "%generate(secret)%"',
)
const MINE = yaml('port:   81 # mine', 'db_password: quince-7', 'db:', '  host: y')
const app = () => repository({ [DIST]: MODEL, [LOCAL]: MINE })
const dotenv = (files) => project({ file: '.env' }, { '.env.example': 'A=1\n# OPTION=x\n', '.env': 'A=2\n', ...files })

test.each([
  [['port', '8080'], '81 #', '8080 #'],
  [['port', '--default'], '81 #', '80 #'],
  [['db.host', 'a: b'], 'host: y', "host: 'a: b'"],
  [['db_password', '0123'], 'quince-7', "'0123'"],
  [['db_password', '--', '-x'], 'quince-7', "'-x'"],
])('set %j changes that value alone, and keeps the old one', async (args, from, to) => {
  const folder = app()
  const { stdout, exitCode } = await params(folder, ['set', ...args])
  expect([exitCode, stdout]).toEqual([
    0,
    `Set "${args[0]}" in parameters.yml. The old value is kept in .params/removed.json.\n`,
  ])
  expect(folder.read(LOCAL)).toBe(MINE.replace(from, to))
  expect(folder.read('.params/removed.json')).toContain(from)
})

test.each([
  [['port', 'plum'], 1, 'must be a port'],
  [['prot', 'plum'], 1, 'Did you mean "port"?'],
  [['db_password=plum'], 1, 'Put a space'],
  [['db_password', '--plum'], 2, 'Put -- before'],
  [['db_password', '-'], 1, 'Standard input is empty'],
  [['db_password'], 2, 'no terminal'],
  [['port', 'plum', '--file', 'other.yml'], 2, 'parameters.yml'],
])('set %j is refused, without quoting the value', async (args, exitCode, words) => {
  const folder = app()
  const before = folder.tree()
  const result = await params(folder, ['set', ...args])
  expect(result).toMatchObject({ exitCode, stderr: expect.stringContaining(words) })
  expect(result.said).not.toContain('plum')
  expect(folder.tree()).toEqual(before)
})

test('a secret is hidden at the prompt, and a wrong answer is asked again', async () => {
  const folder = app()
  const secret = paramsAtTerminal(folder, ['set', 'db_password'])
  await secret.answer('db_password', 'plum-9\r')
  expect(await secret.exit).toBe(0)
  expect(secret.screen()).not.toMatch(/plum|quince/)
  const port = paramsAtTerminal(folder, ['set', 'port'])
  await port.answer('port', 'x\r')
  await port.answer('must be a port', '9\r')
  expect(await port.exit).toBe(0)
  expect(folder.read(LOCAL)).toBe(MINE.replace('quince-7', 'plum-9').replace('81', '9'))
})

test('a key that the file lacks comes with its comment, and a default may be generated', async () => {
  const folder = app()
  await params(folder, ['set', 'salt', '--default'])
  expect(folder.read(LOCAL).slice(MINE.length)).toMatch(/^ {2}# The salt\n {2}salt: '?[\da-f]{32}'?\n$/)
})

test('a pipe gives a value of several lines, and an option can be set', async () => {
  const folder = dotenv()
  await params(folder, ['set', 'OPTION', '-'], { input: '\ufeffone $x\ntwo\r\n' })
  expect((await params(folder, ['get', 'OPTION'])).stdout).toBe('one $x\ntwo\n')
})

test.each([LOCAL, 'a.json'])('a required value can be set before %s is first built', async (file) => {
  const model =
    file === LOCAL
      ? yaml('a: 1', '# @required', 'b: ~')
      : '{\n  "parameters": {\n    "a": 1,\n    // @required\n    "b": null\n  }\n}\n'
  const folder = project({ file }, { [`${file}.dist`]: model })
  await params(folder, ['set', 'b', 'x'])
  expect((await params(folder, ['build'])).exitCode).toBe(0)
  expect(JSON.parse((await params(folder, ['export'])).stdout)).toEqual({ a: 1, b: 'x' })
})

test('it says when the value is not the one in force', async () => {
  expect((await params(dotenv({ '.env.local': 'A=3\n' }), ['set', 'A', '4'])).stderr).toContain(
    'also set in .env.local, which wins',
  )
  const folder = dotenv()
  await params(folder, ['secrets', 'set', 'A', '-'], { input: 'x' })
  expect((await params(folder, ['set', 'A', '4'])).stderr).toContain('hides the secret A of the dev vault')
})

test('among several files, the environment or --file chooses', async () => {
  const names = ['.env', '.env.test', 'worker.env']
  const folder = project(
    names.map((file) => ({ file })),
    Object.fromEntries(names.map((file) => [`${file}.dist`, 'A=1\n'])),
  )
  expect((await params(folder, ['set', 'A', 'x'])).stderr).toContain('Choose one with --file')
  await params(folder, ['set', 'A', 'y', '--env', 'test'])
  await params(folder, ['set', 'A', 'z', '--file', 'worker.env'])
  expect([folder.exists('.env'), folder.read('.env.test'), folder.read('worker.env')]).toEqual([
    false,
    'A=y\n',
    'A=z\n',
  ])
})

test("at a monorepo's root it finds the member's file, and --env says when the file is everybody's", async () => {
  const folder = repository({
    'package.json': { workspaces: ['web'], scripts: { postinstall: 'params build --workspaces' } },
    'web/package.json': { 'incenteev-parameters': { file: '.env' } },
    'web/.env.example': 'A=1\n',
  })
  expect((await params(folder, ['set', 'A', '2', '--env', 'test'])).stderr).toContain(
    'this file serves every environment',
  )
  expect(folder.read('web/.env')).toBe('A=2\n')
})
