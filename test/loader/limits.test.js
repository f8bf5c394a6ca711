import { expect, test } from 'vitest'
import { node, paramsProcess as params } from '../support/command'
import { DIST, LOCAL, scratch, yaml } from '../support/scratch'

const times = (count, line) => Array.from({ length: count }, (_, index) => line(index))
const LONG = 'x'.repeat(2 ** 20)

test.each([
  ['aliases', [`a: &a ${LONG}`, ...times(2000, (index) => `b${index}: *a`)]],
  ['aliases of aliases', [`a: &a ${LONG}`, 'b: &b [*a, *a, *a, *a]', ...times(500, (index) => `c${index}: *b`)]],
  ['references', [`a: ${LONG}`, ...times(1000, (index) => `b${index}: 'y%a%'`)]],
])('many %s of a long text are refused, in little memory', async (_, lines) => {
  const folder = scratch({ [LOCAL]: yaml(...lines) })
  for (const command of ['show', 'export'])
    expect(await params(folder, [command], { nodeOptions: ['--max-old-space-size=200'] })).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('past the limit'),
    })
  const check = await params(folder, ['check'], { nodeOptions: ['--max-old-space-size=200'] })
  expect(check).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('past the limit') })
})

const latin1 = (text) => Buffer.from(text, 'latin1')

test.each([
  ['Windows-1251', '\xcf\xf0\xe8\xe2\xe5\xf2', 'another code page'],
  ['Shift-JIS', '\x83\x65\x83\x58\x83\x67', 'Shift-JIS'],
])('a value in %s is named by build, load() and loadEnv()', async (_, bytes, words) => {
  const folder = scratch({ [DIST]: yaml('a: 1'), [LOCAL]: latin1(yaml(`a: ${bytes}`)) })
  expect((await params(folder, ['build'])).stderr).toContain(words)
  expect((await node(folder, 'params.load(); params.load()')).stderr.split(words)).toHaveLength(2)
  expect((await node(scratch({ '.env': latin1(`A=${bytes}\n`) }), 'params.loadEnv()')).stderr).toContain(words)
})

test.each([
  ['a comment in another code page', latin1(yaml('# \xcf\xf0\xe8\xe2', 'a: 1'))],
  ['Western text', latin1(yaml('a: \x93A\x94\x97it\x92s caf\xe9'))],
  ['UTF-8', yaml('a: Привет テスト')],
])('load() says nothing of %s', async (_, content) => {
  expect(await node(scratch({ [LOCAL]: content }), 'params.load()')).toMatchObject({ exitCode: 0, stderr: '' })
})

test('where a Shift-JIS character ends in a backslash, the error names the encoding', async () => {
  const folder = scratch({ [DIST]: yaml('a: 1'), [LOCAL]: latin1(yaml('a: "\x88\xea\x97\x97\x95\x5c"', 'b: 1')) })
  expect((await params(folder, ['build'])).stderr).toContain('looks like Shift-JIS')
})
