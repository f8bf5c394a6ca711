import { inspect } from 'node:util'
import { describe, expect, test } from 'vitest'
import { load, ParamsError } from '../support/library'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const loaded = (lines, processEnv = {}, options = {}) =>
  load({ cwd: scratch({ [LOCAL]: yaml(...lines), ...options.files }).root, processEnv, ...options })
const thrownBy = (work) => {
  try {
    work()
  } catch (error) {
    if (error instanceof ParamsError) return error
    throw error
  }
}

describe('references', () => {
  test.each([
    [['a: [1]', 'v: %a%'], [1]],
    [['a: 1', 'b: true', 'v: x%a%%b%'], 'x1true'],
    [['db: {a.b: [x, y]}', 'v: %db.a.b.1%'], 'y'],
    [['db: {host: deep}', 'db.host: literal', 'v: %db.host%'], 'literal'],
    [['m: {k: 1}', 'alias: %m%', 'v: %alias.k%'], 1],
    [['v: {host: h, url: "//%v.host%"}'], { host: 'h', url: '//h' }],
    [['a: k', 'v: {"%a%%%": 1}'], { 'k%': 1 }],
    [['a: v', '"%a%": 7'], 7],
    [['v: 100%% of 5% or 6%'], '100% of 5% or 6%'],
    [['host: h', 'v: pg://u:p%40ss%C3%A9%de%ad@%host%'], 'pg://u:p%40ss%C3%A9%de%ad@h'],
    [['v: %kernel.environment%/%kernel.debug%'], 'dev/true'],
    [['__proto__: {constructor: 1}', 'v: %__proto__.constructor%'], 1],
    [['# @secret', 'v: a%b%c%%'], 'a%b%c%%'],
    [['# @secret', 'v: 123456'], '123456'],
    [
      ['v: [0777, 2024-01-15, 12345678901234567890, 1.10, 0x1F]'],
      ['0777', '2024-01-15', '12345678901234567890', 1.1, 31],
    ],
    [['v: !!binary aGk='], Buffer.from('hi')],
    [['v: !php/const Level::HIGH'], 9],
    [['v: !other x'], 'x'],
    [['v: fine', 'unrelated: %nope%'], 'fine'],
  ])('%j', (lines, value) => expect(loaded(lines, {}, { constants: { 'Level::HIGH': 9 } }).get('v')).toEqual(value))

  test.each([
    [['v: %a%', 'a: x%b%', 'b: [%v%]'], 'CIRCULAR_REFERENCE', /\(v -> a -> b.0 -> v\)/],
    [
      ['host: h', 'v: %a%', 'a: %hots%'],
      'UNKNOWN_PARAMETER',
      /yml:4:3: "a" \(v -> a\) refers to "hots".*Did you mean "host"/,
    ],
    [['db_host: h', 'v: %db_hots%'], 'UNKNOWN_PARAMETER', /Did you mean "db_host"/],
    [['v: %toString%'], 'UNKNOWN_PARAMETER', /"toString"/],
    [['a: []', 'v: x%a%'], 'BAD_REFERENCE', /not text/],
    [['v: !hunter2'], 'INVALID_VALUE', /only a tag/],
    [['v: !php/const X'], 'UNKNOWN_CONSTANT', /passed to load/],
    [['vv: 1'], 'UNKNOWN_PARAMETER', /no parameter "v". Did you mean "vv"/],
  ])('%j fails', (lines, code, message) => {
    expect(thrownBy(() => loaded(lines).get('v'))).toMatchObject({ code, message: expect.stringMatching(message) })
  })

  const chain = (count, link) => [
    'p0: xxxxxxxxxx',
    ...Array.from({ length: count }, (_, i) => `p${i + 1}: ${link(`%p${i}%`)}`),
  ]
  test.each([
    ['text', chain(40, (p) => `"${p}${p}"`)],
    ['lists', chain(40, (p) => `["${p}", "${p}"]`)],
    ['depth', chain(120, (p) => `["${p}"]`)],
  ])('%s that expands past the limit is refused', (_, lines) => {
    const parameters = loaded(lines)
    expect(thrownBy(() => parameters.get(`p${lines.length - 1}`)).code).toBe('LIMIT')
    expect(thrownBy(() => parameters.all()).code).toBe('LIMIT')
  })

  test('a very long chain is refused, not a crash', () => {
    expect(thrownBy(() => loaded(chain(5000, (p) => p)).get('p5000')).code).toBe('LIMIT')
  })

  test('all() reports every problem together, and leaves out variable defaults', () => {
    expect(thrownBy(() => loaded(['a: %x%', 'm: {b: "%env(B)%", c: "%y%"}']).all()).message.split('\n')).toHaveLength(3)
    const all = loaded(['env(B): 1', 'b: %env(B)%', '__proto__: x']).all()
    expect(Object.entries(all)).toEqual([
      ['b', '1'],
      ['__proto__', 'x'],
    ])
  })

  test('a value is resolved once, and changing the result changes nothing', () => {
    let calls = 0
    const parameters = loaded(
      ['a: %env(count:X)%', 'b: [%a%, %a%]'],
      { X: 'x' },
      { processors: { count: () => ++calls } },
    )
    parameters.get('b').pop()
    expect([parameters.get('b'), calls, parameters.has('b.1'), parameters.has('b.2')]).toEqual([[1, 1], 1, true, false])
  })
})

describe('env processors', () => {
  const files = { 'pw.txt': ' pw\n', 'c.json': Buffer.from('\ufeff{"n": "81"}', 'utf16le') }
  const get = (chain, X, ...more) =>
    loaded([`v: '%env(${chain}X)%'`, ...more], { X }, { files, constants: { MAX: 7 } }).get('v')

  test.each([
    ['', '007', '007'],
    ['bool:', ' On ', true],
    ['not:', '', true],
    ['string:bool:', 'no', 'false'],
    ['int:', '-5', -5],
    ['float:', '1e-3', 0.001],
    ['base64:', 'Y2Fmw6k', 'café'],
    ['base64:', '_w==', Buffer.from([255])],
    [
      'json:',
      '{"id": 12345678901234567890, "__proto__": 1}',
      JSON.parse('{"id": "12345678901234567890", "__proto__": 1}'),
    ],
    ['csv:', 'a, "b,""c""" ,', ['a', 'b,"c"', '']],
    ['trim:file:', 'pw.txt', 'pw'],
    ['int:key:n:json:file:', 'c.json', 81],
    ['default:d:', '', [1]],
    ['default:d:key:z:json:', '{}', [1]],
    ['int:default::', undefined, null],
    ['resolve:', 'a%20b/%kernel.environment%', 'a%20b/dev'],
    [
      'url:',
      'pg://u%40x:p%21@[::1]:5432/app?a=1#f',
      { scheme: 'pg', user: 'u@x', pass: 'p!', host: '[::1]', port: 5432, path: 'app', query: 'a=1', fragment: 'f' },
    ],
    ['key:path:url:', 'sqlite:////var/app.db', '/var/app.db'],
    ['key:port:url:', 'https://h:443', 443],
    [
      'query_string:',
      'x://h?a.b=1+2&l[]=x&l[]=y&__proto__[k]=v',
      JSON.parse('{"a.b": "1 2", "l": ["x", "y"], "__proto__": {"k": "v"}}'),
    ],
    ['urlencode:', "é !'~", '%C3%A9%20%21%27~'],
    ['defined:', undefined, false],
    ['const:', 'MAX', 7],
  ])('%s of %j', (chain, text, value) => expect(get(chain, text, 'd: [1]')).toEqual(value))

  test.each([
    'bool:',
    'int:',
    'float:',
    'base64:',
    'json:',
    'csv:',
    'url:',
    'file:',
    'const:',
    'key:a:',
    'key:',
    'resolve:',
    'default:d:int:',
    'default:typo:',
    'nope:',
  ])('%s refuses bad text without quoting it', (chain) =>
    expect(thrownBy(() => get(chain, '"%hunter2%', 'd: 1')).message).toMatch(/^parameters.yml:2:3: "v" (?!.*hunter)/),
  )

  test('a variable that resolves to itself is a circle', () => {
    expect(thrownBy(() => get('resolve:', 'x%env(resolve:X)%')).code).toBe('CIRCULAR_REFERENCE')
  })

  test("a user's processor gets the value, and its error is not passed on", () => {
    const processors = { twice: (value, { variable }) => `${value}${value}${variable}`, parse: JSON.parse }
    const parameters = loaded(['a: %env(twice:trim:X)%', 'b: %env(parse:X)%'], { X: ' hunter2 ' }, { processors })
    expect(parameters.get('a')).toBe('hunter2hunter2X')
    expect(thrownBy(() => parameters.get('b')).message).toMatch(/"parse" threw SyntaxError.$/)
  })
})

describe('the dist file at load time', () => {
  const dist = yaml(
    '# @type port',
    'port: 80',
    '# @choices a|b',
    'mode: a',
    '# @required',
    'licence: ~',
    '# @secret',
    'pin: ~',
    'db: {host: x, port: 1}',
  )
  const local = yaml('port: %env(PORT)%', 'mode: a', 'licence: L', 'pin: 1%x%', 'db: {host: y, port: 2}')
  const open = (processEnv, files) =>
    load({
      cwd: project({ 'env-prefix': 'APP_', 'env-map': { mode: 'MODE' } }, { [DIST]: dist, [LOCAL]: local, ...files })
        .root,
      processEnv,
    })

  test('annotations convert and protect; env-map and env-prefix apply, from .env too', () => {
    expect(open({ PORT: '8080', MODE: 'b' }, { '.env': 'APP_DB__PORT=3' }).all()).toEqual({
      port: 8080,
      mode: 'b',
      licence: 'L',
      pin: '1%x%',
      db: { host: 'y', port: 3 },
    })
  })

  test('wrong values fail only what needs them', () => {
    const parameters = open({ PORT: '0', MODE: 'c' }, { [LOCAL]: local.replace('  licence: L\n', '') })
    expect(parameters.get('db.host')).toBe('y')
    expect(thrownBy(() => parameters.all()).message).toMatch(
      /"port" must be a port.*\n.*"mode" must be one of a, b.*MODE.*\n.*"licence" is required/,
    )
  })

  test('no dist file is needed', () => {
    expect(open({ PORT: '1', APP_DB__HOST: 'z' }, { [DIST]: undefined }).get('db')).toEqual({ host: 'z', port: 2 })
  })

  test('a local file that was never built is an error', () => {
    expect(thrownBy(() => open({}, { [LOCAL]: undefined })).code).toBe('NO_LOCAL_FILE')
  })
})

test('logging the object masks secrets and all that derives from them', () => {
  const lines = [
    'host: h',
    'db: {password: hunter1, user: u}',
    'dsn: "x-%db.password%"',
    'copy: %db%',
    '# @secret',
    'pin: hunter2',
    'url: pg://u:hunter3@h',
    'a: %env(urlencode:API_KEY)%',
    'b: %env(BUILT)%',
    'c: %env(key:pass:url:DSN)%',
    'd: %env(json:BLOB)%',
    'e: %env(BLOB)%',
    'f: {"%pin%": 1}',
    'broken: %nope%',
  ]
  const processEnv = { API_KEY: 'hunter4', DSN: 'x://u:hunter5@h', BLOB: '{"token": "hunter6"}' }
  const parameters = loaded(lines, processEnv, { files: { '.env': 'BUILT=x${API_KEY}' } })
  const shown = [
    JSON.stringify(parameters),
    inspect(parameters, { depth: 9 }),
    inspect(parameters, { customInspect: false, showHidden: true, depth: 9 }),
  ]
  const explained = ['dsn', 'copy', 'a', 'b', 'c', 'f'].map((name) => JSON.stringify(parameters.explain(name)))
  expect([...shown, ...explained].join()).not.toContain('hunter')
  expect(JSON.parse(shown[0])).toMatchObject({
    host: 'h',
    copy: { password: '******', user: 'u' },
    dsn: '******',
    url: 'pg://u:******@h',
  })
  expect(parameters.get('dsn')).toBe('x-hunter1')
})

test('an error never shows a piece of a password that looks like a reference', () => {
  expect(thrownBy(() => loaded(['password: a%hunter1%b', 'url: x://u:%hunter2%@h']).all()).message).not.toContain(
    'hunter',
  )
})

test('a password from a mapped variable is literal', () => {
  const folder = project({ 'env-prefix': '' }, { [LOCAL]: yaml('password: ~', 'root: r', 'log: ~') })
  expect(load({ cwd: folder.root, processEnv: { PASSWORD: 'a%%b%c%', LOG: '%root%/l' } }).all()).toEqual({
    password: 'a%%b%c%',
    root: 'r',
    log: 'r/l',
  })
})

test('an alias of a secret, and a generated value, are masked', () => {
  const folder = project(
    {},
    {
      [DIST]: yaml("seed: '%generate(secret)%'"),
      [LOCAL]: yaml('password: &p hunter1', 'replica: *p', 'seed: hunter2'),
    },
  )
  expect(JSON.stringify(load({ cwd: folder.root }))).not.toContain('hunter')
})
