import { expect, test } from 'vitest'
import { plainData } from '../../src/formats/json/data'
import { nodeOf } from '../../src/formats/tree'
import { readTyped } from '../../src/schema/typed-text'

function read(text, fallback = null) {
  const { value, problem } = readTyped(text, { hasOnlyText: false, annotations: {}, distValue: nodeOf(fallback) })
  return problem ? { problem } : plainData(value)
}

test.each([
  ['true', true],
  ['null', null],
  ['~', null],
  ['0', 0],
  ['-4.5', -4.5],
  ['"null"', 'null'],
  ["''", ''],
  ['[a, 1, 0123, 1.10, "x y", %p%]', ['a', 1, '0123', '1.10', 'x y', '%p%']],
  ['{a: 1, b: [null]}', { a: 1, b: [null] }],
  ['{\n  "a": 1\n}\n', { a: 1 }],
])('%j is inline YAML', (text, value) => expect(read(text)).toEqual(value))

const EXACT = [
  '0123',
  '1.10',
  '1.0',
  '1e3',
  '+1',
  '0x1F',
  '.inf',
  'abc #1',
  'a: b',
  '%pw',
  '@x',
  '*x',
  '!x',
  '&x y',
  '- a',
  '| x',
  '2024-01-15',
  '1'.repeat(20),
  ' x ',
  '"a" b',
  '"a\\q"',
  "'open",
  '[open',
  '[a] #b',
  '{word}',
  '[!t a]',
  '[&x a]',
  '[a #b\n]',
  'yes',
  'one\ntwo: 2',
]
test.each(EXACT)('%j is kept exactly', (text) => expect(read(text)).toBe(text))

test.each([
  ['1.10', 1.1],
  ['1e3', 1000],
  ['007', 7],
  ['auto', 'auto'],
])('for a number, %j is %j', (text, value) => expect(read(text, 5)).toBe(value))

test.each(['[a', '{a: 1', '[a] b'])('for a list, %j is an error', (text) =>
  expect(read(text, [])).toHaveProperty('problem'),
)
