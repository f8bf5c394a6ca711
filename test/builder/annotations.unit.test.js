import { expect, test } from 'vitest'
import { build } from '../support/library'
import { DIST, LOCAL, project, yaml } from '../support/scratch'

const run = (folder, options) => build({ cwd: folder.root, processEnv: {}, ...options })

test.each([
  ['# @type port', '8080', 'v: 8080'],
  ['# @type int', '007', 'v: 7'],
  ['# @type float', '1.50', 'v: 1.50'],
  ['# @type bool', 'yes', 'v: true'],
  ['# @type string', '42', "v: '42'"],
  ['# @type url', 'mongodb://a:1,b:2/x', "v: 'mongodb://a:1,b:2/x'"],
  ['# @type map', '{a: 1}', 'v: {a: 1}'],
  ['# @type port', '%env(int:PORT)%', "v: '%env(int:PORT)%'"],
  ['# Pick one. @choices 1|two words|3', 'two words', 'v: two words'],
  ['# @secret', '[x] #1', "v: '[x] #1'"],
  ['# @secret @type int', '12', "v: '12'"],
])('%s accepts %s', async (comment, text, line) => {
  const folder = project({ 'env-map': { v: 'V' } }, { [DIST]: yaml(comment, 'v: ~') })
  await run(folder, { processEnv: { V: text } })
  expect(folder.read(LOCAL)).toBe(yaml(comment, line))
})

test.each([
  ['# @type port', '65536'],
  ['# @type int', '1.5'],
  ['# @type float', '1,5'],
  ['# @type bool', 'ture'],
  ['# @type url', 'db.test:5432'],
  ['# @type list', 'abc'],
  ['# @type list', '[abc'],
  ['# @choices smtp|log', 'smpt'],
  ['# @required', 'null'],
])('%s refuses %s, naming the variable but not the value', async (comment, text) => {
  const folder = project({ 'env-map': { v: 'THE_VAR' } }, { [DIST]: yaml(comment, 'v: ~') })
  const error = await run(folder, { processEnv: { THE_VAR: text } }).catch((thrown) => thrown)
  expect(error).toMatchObject({
    code: 'INVALID_VALUE',
    file: DIST,
    line: 3,
    message: expect.stringContaining('THE_VAR'),
  })
  expect(error.message).not.toContain(text)
  expect(folder.exists(LOCAL)).toBe(false)
})

test('every required value is named at once, also inside a map and in a layer', async () => {
  const folder = project(
    { 'dist-file': [DIST, 'more'] },
    {
      [DIST]: yaml('a: x # @required', 'db:', '  # @required', '  pass: x', 'c: 1'),
      more: yaml('# @required', 'c: 2'),
    },
  )
  await expect(run(folder)).rejects.toThrow(/"a" is required.*\n.*"db\.pass" is required.*\nmore:3:3: "c" is required/)
})

test('an invalid local value is reported, and does not stop the build', async () => {
  const folder = project({}, { [DIST]: yaml('# @type int', 'a: 1', 'b: 2'), [LOCAL]: yaml('a: many') })
  const { files } = await run(folder)
  expect(files).toMatchObject([{ status: 'updated', problems: [{ name: 'a', file: LOCAL, line: 2, fatal: false }] }])
})

test('a misspelt annotation warns; other @words are text', async () => {
  const folder = project(
    {},
    {
      [DIST]: yaml(
        '# @requried',
        'a: 1',
        '# @type integer',
        'b: 1',
        '# Ask @ops or me@secret.test, see @types/node',
        'c: 1',
      ),
    },
  )
  const { warnings } = await run(folder)
  expect(warnings).toEqual([
    expect.stringMatching(/dist:3:3.*Did you mean "@required"/),
    expect.stringContaining('"@type integer" is ignored'),
  ])
})

test('secrets are generated once, at any depth, even in strict mode', async () => {
  const dist = yaml("a: &s '%generate(secret)%'", 'b: *s', 'c: %generate(secret, 4)%')
  const folder = project({ strict: true }, { [DIST]: `${dist}other: {k: ['%generate(secret)%']}\n` })
  await run(folder)
  const text = folder.read(LOCAL).replaceAll("'", '')
  expect(text).toMatch(
    /^parameters:\n {2}a: ([\da-f]{32})\n {2}b: \1\n {2}c: [\da-f]{8}\nother: \{k: \[(?!\1)[\da-f]{32}\]\}\n$/,
  )
  expect((await run(folder)).files[0].status).toBe('unchanged')
})

test('the prompt option gets each question, and again after a wrong answer', async () => {
  const dist = yaml(
    'skipped: 1',
    '# The port',
    '# @type port',
    'mail_port: 25',
    'db:',
    '  host: x',
    '  password: pw',
    '# @required',
    'licence: x',
  )
  const folder = project({ ask: ['mail_*', 'db.password'], description: 'Mail' }, { [DIST]: dist })
  const answers = ['0', '587', '', '', 'L-1']
  const questions = []
  await run(folder, { prompt: (question) => answers[questions.push(question) - 1] })
  expect(questions).toMatchObject([
    {
      name: 'mail_port',
      help: ['The port'],
      default: '25',
      index: 1,
      total: 3,
      type: 'port',
      description: 'Mail',
      problem: undefined,
    },
    { name: 'mail_port', problem: expect.stringContaining('1 to 65535') },
    { name: 'db.password', default: '******', secret: true },
    { name: 'licence', default: undefined },
    { name: 'licence', problem: 'licence is required.' },
  ])
  expect(folder.read(LOCAL)).toBe(dist.replace('25', '587').replace('licence: x', 'licence: L-1'))
})

test('a prompt that never answers well ends the build', async () => {
  const folder = project({}, { [DIST]: yaml('a: []') })
  await expect(run(folder, { prompt: () => '[open' })).rejects.toMatchObject({ code: 'INVALID_VALUE' })
})

test('an edit made while a question is open is kept', async () => {
  const folder = project({}, { [DIST]: yaml('a: 1', 'b: 2'), [LOCAL]: yaml('a: 1') })
  await run(folder, { prompt: () => folder.write({ [LOCAL]: yaml('a: edited') }) && '9' })
  expect(folder.read(LOCAL)).toBe(yaml('a: edited', 'b: 9'))
})

test.each([
  ['password', 'k9%Tz%q', 1],
  ['url', 'pg://u:a%%b@h', 1],
  ['url', 'pg://u:p%40ss%21@h', 0],
  ['password', '%env(PW)%', 0],
  ['log', '%root%/log', 0],
])('%s set to %s gives %i warnings about references', async (name, text, count) => {
  const folder = project({ 'env-map': { [name]: 'V' } }, { [DIST]: yaml(`${name}: ~`) })
  expect((await run(folder, { processEnv: { V: text } })).warnings).toHaveLength(count)
})
