import { expect, test } from 'vitest'
import { node, REPOSITORY } from '../support/command'
import { LOCAL, scratch, yaml } from '../support/scratch'

test.each([
  ['load()', 'params.load()', { [LOCAL]: 'parameters:\n\ta: 1\n' }],
  ['get()', 'params.load().get("b")', { [LOCAL]: yaml('a: 1') }],
  ['all()', 'params.load().all()', { [LOCAL]: yaml('a: "%env(NOPE)%"') }],
  ['loadEnv()', 'params.loadEnv()', { '.env': 'A="open\n' }],
])('an uncaught error of %s is its message and a short stack', async (_, code, files) => {
  const { exitCode, stderr } = await node(scratch(files), code)
  expect(exitCode).toBe(1)
  expect(stderr).toMatch(/^ParamsError: \S/m)
  expect(stderr.length).toBeLessThan(2500)
})

test('the preload prints just the message', async () => {
  const { exitCode, stderr } = await node(scratch({ '.env': 'A="open\n' }), 'require(REGISTER)')
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/^\.env:1[^\n]+$/)])
})

test("every entry point's error is the one ParamsError", async () => {
  const code = `const thrown = async (work) => { try { await work() } catch (error) { return error } }
    const ways = [params.loadEnv, () => require(REGISTER), () => require('${REPOSITORY}/dist/build.js').build({ config: {} }), () => JSON.parse('')]
    Promise.all(ways.map(thrown)).then((errors) => console.log(errors.map((error) => error instanceof params.ParamsError).join()))`
  expect((await node(scratch({ '.env': 'A="open\n' }), code)).stdout).toBe('true,true,true,false')
})
