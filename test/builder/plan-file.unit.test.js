// The plan is made from data alone, so these tests have no folder.
import { expect, test } from 'vitest'
import { bareInput, NOTHING_ELSEWHERE } from '../../src/builder/plan/input'
import { planFile } from '../../src/builder/plan/plan-file'
import { combineDist } from '../../src/checkout/dist'
import { plainData } from '../../src/formats/json/data'
import { PathMap } from '../../src/formats/path-map'
import { parseDocument } from '../../src/formats/registry'
import { scalarOf } from '../../src/formats/tree'
import { blanksOf } from '../../src/guesses/blanks'
import { readBlock } from '../../src/project/file-settings'

function plan(entry, distText, localText, more) {
  const [settings] = readBlock({ file: '.env', ...entry }, '.', 'package.json').files
  const dist = combineDist(settings, [parseDocument(settings.format, distText, 'dist')])
  const local = localText && parseDocument(settings.format, localText, settings.file)
  const isLive = more?.liveEnvironment !== undefined
  const blanks = blanksOf({ settings, dist: dist.document.root, schema: dist.schema, isLive }, () => ({
    instructions: [],
  }))
  const made = planFile({ ...bareInput({ settings, dist, local }), blanks, ...more }, (bytes) => 'ab'.repeat(bytes))
  return {
    ...made,
    values: plainData(made.result),
    told: made.changes.map(({ action, path, source }) => [action, path.join('.'), source].join(' ').trim()),
  }
}

const IN_VAULT = { kind: 'vault', place: 'the dev vault', wouldBeHidden: true, beatsEmpty: true, isEmpty: false }

test('each key has one state: a missing one is added, and a dropped one removed', () => {
  const suppliers = new Map([['D', IN_VAULT]])
  const { keys, told, values } = plan({ 'keep-outdated': false }, 'A=1\nB=1\nC=1\nD=1\n', 'A=2\n# C=2\nE=2\n', {
    suppliers,
  })
  expect(keys.map(({ path, state }) => `${path} ${state}`)).toEqual([
    'A set',
    'B missing',
    'C commented out',
    'D supplied',
    'E dropped',
  ])
  expect([told, values]).toEqual([['add B default', 'remove E'], { A: '2', B: '1' }])
})

test('a variable wins over a rename, and the old value goes to the shelf', () => {
  const entry = { 'rename-map': { B: 'A' }, 'env-map': { B: 'FROM' }, 'keep-outdated': false }
  const { told, values, shelve } = plan(entry, 'B=1\n', 'A=mine\n', { variables: new Map([['FROM', 'real']]) })
  expect([told, values]).toEqual([['rename B', 'add B environment'], { B: 'real' }])
  expect(shelve).toMatchObject([{ path: ['A'], reason: 'renamed' }])
})

test('a value comes back from the shelf, and is not asked for', () => {
  const item = { file: '.env', path: ['A'], reason: 'outdated', date: '', format: 'dotenv', text: 'A=mine\n' }
  const { values, questions, unshelve } = plan({}, 'A=1\nB=1\n', undefined, {
    elsewhere: { ...NOTHING_ELSEWHERE, shelf: [item] },
  })
  expect([values, questions.map(({ path }) => path), unshelve]).toEqual([{ A: 'mine', B: '1' }, [['B']], [item]])
})

test('after a cancel, the answers are kept and the other keys stay missing', () => {
  const answers = new PathMap([[['A'], scalarOf('typed')]])
  const { values } = plan({ 'keep-outdated': false }, 'A=1\nB=1\n', 'OLD=1\n', { answers, isCancelled: true })
  expect(values).toEqual({ A: 'typed', OLD: '1' })
})

test('outside dev and test a sample secret is left empty, and a generated one is made', () => {
  const dist = 'API_TOKEN=sample-token\nAPP_SECRET=%generate(secret, 2)%\n'
  const inEnvironment = (liveEnvironment) =>
    plan({ 'sample-secrets': 'dev-only' }, dist, undefined, { liveEnvironment })
  expect(inEnvironment('prod').values).toEqual({ API_TOKEN: '', APP_SECRET: 'abab' })
  expect(inEnvironment(undefined).values).toEqual({ API_TOKEN: 'sample-token', APP_SECRET: 'abab' })
})

test('a changed default is found from what the last plan has remembered', () => {
  const remembered = { trails: [], defaults: plan({}, 'A=1\nB=1\n').defaults }
  const { changedDefaults, edits } = plan({}, 'A=2\nB=2\n', 'A=1\nB=mine\n', { remembered })
  expect([changedDefaults.map(({ path }) => path), edits]).toEqual([[['A']], []])
})
