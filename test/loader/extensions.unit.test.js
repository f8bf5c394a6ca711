import { expect, test } from 'vitest'
import { params } from '../support/in-process'
import { load } from '../support/library'
import { LOCAL, scratch, yaml } from '../support/scratch'

const processed = (expression, X, options, files) =>
  load({
    cwd: scratch({ [LOCAL]: yaml(`a: '%env(${expression}:X)%'`), ...files }).root,
    processEnv: { X },
    ...options,
  }).get('a')
const constants = { Level: { 0: 'Low', 1: 'High', Low: 0, High: 1 }, Suit: { Hearts: 'H' }, Sizes: ['s', 'm'] }

test('enum takes a value of a list or a TypeScript enum', () => {
  const pick = (name, text) => processed(`enum:${name}`, text, { constants })
  expect([pick('Level', '1'), pick('Suit', 'H'), pick('Sizes', 'm')]).toEqual([1, 'H', 'm'])
  expect(() => pick('Level', 'High')).toThrow('needs one of 0, 1.')
  expect(() => pick('App\\Enum\\Suit', 'H')).toThrow(expect.objectContaining({ code: 'UNKNOWN_CONSTANT' }))
})

test("a program's own processor keeps its name", () => {
  const processors = { enum: () => 'mine', generations: () => 'mine too' }
  expect(['enum', 'generations'].map((name) => processed(name, 'x', { processors }))).toEqual(['mine', 'mine too'])
})

test('shuffle gives the same items in another order', () => {
  const items = Array.from({ length: 30 }, (_, index) => String(index + 10))
  const shuffled = processed('shuffle:csv', items.join())
  expect(shuffled).not.toEqual(items)
  expect(shuffled.toSorted()).toEqual(items)
})

test('require gives what a module exports, and no error shows the path or the source', () => {
  const files = { 'a.cjs': 'module.exports = { b: 1 }', 'a.mjs': 'export default [2]', 'quince.cjs': 'quince(' }
  expect(['a.cjs', 'a.mjs'].map((name) => processed('require', name, {}, files))).toEqual([{ b: 1 }, [2]])
  expect(processed('default::require', 'absent.cjs')).toBe(null)
  expect(() => processed('require', 'quince.cjs', {}, files)).toThrow(/^(?!.*quince).*cannot load the module/)
})

const EXTENDED = {
  'package.json': { params: { extensions: './own.mjs' } },
  'own.mjs': 'export const processors = { upper: (text) => text.toUpperCase() }\nexport const constants = { MAX: 5 }',
  [LOCAL]: yaml("a: '%env(upper:X)%'", 'b: !php/const MAX'),
  '.env': 'X=x',
}

test('extensions reach the commands and load(), whose options win', async () => {
  const folder = scratch(EXTENDED)
  expect(JSON.parse((await params(folder, ['export'])).stdout)).toEqual({ a: 'X', b: 5 })
  expect(await params(folder, ['check', '--strict'])).toMatchObject({ exitCode: 0, stderr: '' })
  expect(load({ cwd: folder.root, processEnv: {}, constants: { MAX: 6 } }).all()).toEqual({ a: 'X', b: 6 })
})

test.each([
  [{ 'package.json': { params: { extensions: 'absent.js' } } }, 'absent.js, which does not exist'],
  [{ 'own.mjs': 'export const processors = { upper: 1 }' }, 'own.mjs: it must export'],
  [{ 'own.mjs': 'throw new Error("quince")' }, 'own.mjs: loading the module failed (Error)'],
])('a faulty module fails check, but a build never runs it', async (files, message) => {
  const folder = scratch({ ...EXTENDED, [`${LOCAL}.dist`]: EXTENDED[LOCAL], ...files })
  expect(await params(folder, ['check'])).toMatchObject({ exitCode: 1, stderr: expect.stringContaining(message) })
  expect(await params(folder, ['build'])).toMatchObject({ exitCode: 0, stderr: '' })
})

test('an async processor is refused, and !php/enum finds its case', () => {
  expect(() => processed('late', 'x', { processors: { late: async () => 1 } })).toThrow('"late" is async')
  const folder = scratch({ [LOCAL]: yaml('a: !php/enum Suit::Hearts', 'b: !php/enum Other::Case') })
  expect(load({ cwd: folder.root, constants }).all()).toEqual({ a: 'H', b: 'Other::Case' })
})
