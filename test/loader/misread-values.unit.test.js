import { describe, expect, test } from 'vitest'
import { rate } from '../../src/findings/finding'
import { loadingFindings } from '../../src/loader/findings'
import { build, load } from '../support/library'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const get = (folder, name, processEnv = {}) => load({ cwd: folder.root, processEnv }).get(name)

function findings(dist, local, processEnv = {}) {
  const folder = scratch({ [DIST]: yaml(...dist.split('\n')), [LOCAL]: yaml(...local.split('\n')) })
  return rate(loadingFindings(folder.root, { processEnv }), 'check')
}

test.each([
  ['phone: text', 'phone: +4915100000000', /number/],
  ['commit: text', 'commit: 12345e7', /number/],
  ["version: '1.0'", 'version: 1.10', /number/],
  ['commit: ~', 'commit: 12345e7', /number/],
  ['password: ~', 'password: 0x1F', /number/],
  ['password: ~', 'password: &plum9', /anchor/],
  ['password: ~', 'password: &plum tree', /anchor/],
  ['password: ~', 'password: !plum tree', /tag/],
  ['password: ~', 'password: #plum9', /comment/],
  ['password: ~', 'password: plum #9', /comment/],
  ['password: ~', 'password: {plum}', /map/],
  ['db:\n  colour: red', 'db:\n  colour: #ff0', /comment/],
  ['debug: true', 'debug: off', /truthy/],
  ['debug: false', "debug: 'false'", /truthy/],
  ['debug: false', "debug: '%env(DEBUG)%'", /truthy/],
  ['host: h\n# @secret\nurl: ~', "host: h\nurl: 'pg://plum@%host%'", /stays text/],
])('under %j, %j is named and not shown', (dist, local, cause) => {
  const found = findings(dist, local, { DEBUG: '0' })
  expect(found).toMatchObject([
    { code: 'MISREAD_VALUE', severity: 'warning', file: LOCAL, cause: expect.stringMatching(cause) },
  ])
  expect(JSON.stringify(found)).not.toContain('plum')
})

test.each([
  ["port: '3306'", 'port: 3307'],
  ['ratio: 1', 'ratio: 1.50'],
  ['ratio: ~', 'ratio: 1.50'],
  ['phone: text', "phone: '+4915100000000'"],
  ['# @secret\npin: ~', 'pin: 1.10'],
  ['password: ~', 'password: # ask the team'],
  ['password: #todo', 'password: #todo'],
  ['password: ~', 'password: plum #staging'],
  ['password: ~\ncopy: ~', 'password: &p plum\ncopy: *p'],
  ['keys: ~', 'keys: [a, b]'],
  ['debug: true', 'debug: auto'],
  ['debug: true', "debug: '%env(bool:DEBUG)%'"],
  ['# @secret\npw: ~', "pw: 'a%b%c'"],
])('under %j, %j is no finding', (dist, local) => expect(findings(dist, local, { DEBUG: '0' })).toEqual([]))

test.each([
  ['off', false],
  ['No', false],
  ['n', false],
  ['yes', true],
  ['0', 0],
  ['auto', 'auto'],
])('a variable %s under a boolean default is %j, in a build and at load time', async (DEBUG, value) => {
  const folder = project({ 'env-map': { debug: 'DEBUG' } }, { [DIST]: yaml('debug: true'), [LOCAL]: yaml('debug: ~') })
  expect(get(folder, 'debug', { DEBUG })).toBe(value)
  await build({ cwd: folder.root, processEnv: { DEBUG } })
  expect(get(folder, 'debug')).toBe(value)
})

test('%env(..)% inside a @secret is resolved, and its other percent signs are text', () => {
  const folder = scratch({ [LOCAL]: yaml('# @secret', "url: 'pg://u%%x%y%:%env(PW)%@db'") })
  const parameters = load({ cwd: folder.root, processEnv: { PW: 'plum' } })
  expect(parameters.get('url')).toBe('pg://u%%x%y%:plum@db')
  expect(JSON.stringify(parameters)).not.toContain('plum')
})

describe('@type url and url: agree', () => {
  const folder = () =>
    scratch({ [DIST]: yaml('# @type url', 'whole: ~'), [LOCAL]: yaml("whole: '%env(U)%'", "parts: '%env(url:U)%'") })

  test.each([
    ['mongodb://u:p@a:27017,b:27018/shop?rs=1', { host: 'a:27017,b', port: 27018, path: 'shop', user: 'u' }],
    ['postgres://a,b/shop', { host: 'a,b', port: null }],
    ['postgres://[::1]:5432,[::2]:5433/shop', { host: '[::1]:5432,[::2]', port: 5433 }],
    ['postgres://app@/shop?host=/run/postgresql', { host: '', user: 'app', query: 'host=/run/postgresql' }],
    ['postgres://%2Frun%2Fpostgresql/shop', { path: 'shop' }],
    ['unix:///run/redis.sock', { host: '', path: 'run/redis.sock' }],
  ])('on %s', (U, parts) => {
    expect(get(folder(), 'whole', { U })).toBe(U)
    expect(get(folder(), 'parts', { U })).toMatchObject(parts)
  })

  test.each(['localhost:80', 'pg://h:port/db', 'pg://a:1,b:70000/db', 'https://<host>/'])('that %s is none', (U) => {
    for (const name of ['whole', 'parts']) expect(() => get(folder(), name, { U })).toThrow(/URL such as/)
  })
})
