import { expect, test } from 'vitest'
import { appWith, greetingIn, guide, sh } from './guide'

const SPEC = `test('values', () => {
  expect([require('parameter-handler').load().get('greeting'), process.env.TOKEN]).toEqual(['${greetingIn('test')}', 'vault-test'])
})`
const APP = `import 'parameter-handler/register'
  import { load } from 'parameter-handler'
  console.log(load().get('greeting'), process.env.WORD)`

test.each([
  [['jest@30', 'jest-environment-jsdom@30'], 'jest --env'],
  [['vitest@4', 'jsdom@26'], 'vitest run --globals --environment'],
])('%j, under node and jsdom', async (packages, command) => {
  const app = await appWith(packages, { ...guide('jest and vitest').files, 'app.test.js': SPEC })
  for (const environment of ['node', 'jsdom'])
    expect((await sh(app, `${command} ${environment}`)).all).toMatch(/Tests:? +1 passed/)
})

test.each([
  ['Bun', 'bun@1'],
  ['Deno', 'deno@2'],
])('%s', async (title, spec) => {
  const app = await appWith([spec], { 'app.mjs': APP })
  expect((await sh(app, guide(title).steps[0])).all).toBe(`${greetingIn('dev')} pa$word`)
})
