// The core is given data alone, so these tests have no folder.
import { expect, test } from 'vitest'
import { plainData } from '../../src/formats/json/data'
import { PathMap } from '../../src/formats/path-map'
import { parseDocument } from '../../src/formats/registry'
import { scalarOf } from '../../src/formats/tree'
import { readBlock } from '../../src/project/file-settings'
import { changesIn } from '../../src/sync/changes'
import { combineDist } from '../../src/sync/dist'
import { compareKeys } from '../../src/sync/keys'
import { questionsForMissingKeys } from '../../src/sync/questions'
import { sync } from '../../src/sync/sync'

function synced(entry, distText, localText, more, extras) {
  const [settings] = readBlock({ file: 'a.yml', 'parameter-key': false, ...entry }, '.', 'package.json').files
  const dist = combineDist(settings, [parseDocument('yaml', distText, 'dist')])
  const local = localText && parseDocument('yaml', localText, settings.file)
  const keys = compareKeys(settings, dist.document.root, local)
  const file = { settings, dist, local, keys, variables: new PathMap(), reask: [], ...more }
  const decisions = sync(file, extras)
  const inWords = ({ path, source, value }) => [
    path.join('.'),
    value ? `${source} ${JSON.stringify(plainData(value))}` : source,
  ]
  return {
    decided: decisions.map(inWords),
    told: changesIn(file, decisions).map(({ action, path, source }) =>
      [action, path.join('.'), source].join(' ').trim(),
    ),
    asked: questionsForMissingKeys(file, decisions).map(({ path }) => path.join('.')),
  }
}

const variable = (path, value) => ({ variables: new PathMap([[path, { variable: 'V', value: scalarOf(value) }]]) })

test('each key of either file gets one decision, and only a missing one is asked for', () => {
  const { decided, told, asked } = synced({}, 'a: 1\nb: 1\nc: 1\n', 'a: ~\nold: 2\n', variable(['c'], 3))
  expect(decided).toEqual([
    ['a', 'local null'],
    ['b', 'default 1'],
    ['c', 'environment 3'],
    ['old', 'outdated'],
  ])
  expect([told, asked]).toEqual([['add b default', 'remove old', 'add c environment'], ['b']])
})

test.each([
  [false, 'outdated'],
  [true, 'local 2'],
])('with keep-outdated %s, the old name of a renamed value is %s', (keeps, decision) => {
  const { decided, told } = synced({ 'rename-map': { b: 'a' }, 'keep-outdated': keeps }, 'b: 1\n', 'a: 2\n')
  expect(decided).toEqual([
    ['b', 'local 2'],
    ['a', decision],
  ])
  expect(told).toEqual(['rename b'])
})

test('a variable wins over a rename', () => {
  const { decided, told } = synced({ 'rename-map': { b: 'a' } }, 'b: 1\n', 'a: 2\n', variable(['b'], 3))
  expect([decided[0], told]).toEqual([
    ['b', 'environment 3'],
    ['rename b', 'add b environment'],
  ])
})

test('a variable that sets a key inside a map gets a decision of its own, and that key is not asked for', () => {
  const dist = 'db:\n  # @required\n  host: h\n  port: 1\n'
  const { decided, asked } = synced({}, dist, undefined, variable(['db', 'host'], 'real'))
  expect([decided.at(-1), asked]).toEqual([['db.host', 'environment "real"'], ['db.port']])
})

test('after a cancel, the answers are kept, the other keys stay missing, and nothing is removed', () => {
  const answers = new PathMap([
    [['a'], scalarOf('typed')],
    [['b'], 'cancelled'],
  ])
  expect(synced({}, 'a: 1\nb: 1\n', 'old: 1\n', { answers, isCancelled: true }).decided).toEqual([
    ['a', 'answer "typed"'],
    ['b', 'left out'],
    ['old', 'local 1'],
  ])
})

test("an extra's override ranks below env-map, and above the local file and the default", () => {
  const extra = { override: () => ({ source: 'vault', value: scalarOf('extra'), isImposed: true }) }
  const { decided, asked } = synced({}, 'a: 1\nb: 1\nc: 1\n', 'a: 2\n', variable(['c'], 3), [extra])
  expect([decided.map(([, decision]) => decision), asked]).toEqual([
    ['vault "extra"', 'vault "extra"', 'environment 3'],
    [],
  ])
})

test('an extra for missing keys ranks below the local file and an answer, and above the default', () => {
  const extra = { whenMissing: () => ({ source: 'vault', value: scalarOf('extra') }) }
  const answers = new PathMap([[['b'], scalarOf(3)]])
  const { decided } = synced({}, 'a: 1\nb: 1\nc: 1\n', 'a: 2\n', { answers }, [extra])
  expect(decided.map(([, decision]) => decision)).toEqual(['local 2', 'answer 3', 'vault "extra"'])
})
