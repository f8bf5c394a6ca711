import { expect, test } from 'vitest'
import { checked, params } from '../support/in-process'
import { load } from '../support/library'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const loadIn = (folder, options) => load({ cwd: folder.root, processEnv: {}, ...options })

test("the kernel's parameters follow from the project", () => {
  const folder = scratch({ [LOCAL]: yaml("copy: 'x%kernel.secret%'"), '.env': 'APP_SECRET=quince\n' })
  const valuesOf = (loaded) =>
    ['logs_dir', 'cache_dir', 'build_dir', 'runtime_environment', 'charset', 'secret'].map((name) =>
      loaded.get(`kernel.${name}`),
    )
  const cache = folder.at('var/cache/prod')
  expect(valuesOf(loadIn(folder, { env: 'prod' }))).toEqual([
    folder.at('var/log'),
    cache,
    cache,
    'prod',
    'UTF-8',
    'quince',
  ])
  expect(JSON.stringify(loadIn(folder))).not.toContain('quince')
  folder.write({ 'config/packages/framework.yaml': 'framework: { secret: plum }' })
  const processEnv = { APP_LOG_DIR: '/log', APP_CACHE_DIR: '/cache', APP_RUNTIME_ENV: 'staging' }
  expect(valuesOf(loadIn(folder, { processEnv }))).toEqual([
    '/log',
    '/cache/dev',
    '/cache/dev',
    'staging',
    'UTF-8',
    'plum',
  ])
})

test.each([
  ['{ path: ^/a/[a-z]+, roles: [A] }', { path: '^/a/[a-z]+', roles: ['A'] }],
  ["{ path: ^/(?:[a-z]{2})/x, b: '[1]' }", { path: '^/(?:[a-z]{2})/x', b: '[1]' }],
  ['[ /a/{id}/b, {"k":[1]} ]', ['/a/{id}/b', { k: [1] }]],
  ['[\n    { p: x[0] },\n  ]', [{ p: 'x[0]' }]],
])('bare brackets in %j are text, and a key that is copied from there suits any reader', async (text, value) => {
  const folder = project({}, { [DIST]: yaml(`rule: ${text}`), [LOCAL]: yaml('# Mine') })
  await params(folder, ['build'])
  expect(loadIn(folder).get('rule')).toEqual(value)
  const { load: strictly } = await import('js-yaml')
  expect(strictly(folder.read(LOCAL)).parameters.rule).toEqual(value)
})

test('what only PHP knows fails only the value that needs it, and is a warning', async () => {
  const folder = scratch({
    'config/bundles.php': '<?php',
    'config/services.xml': '<container><services/></container>',
    'config/services.yaml': `imports:\n  - resource: '@ShopBundle/config/*.yml'\n  - resource: services.xml\n${yaml('a: 1', "b: '%shop.currency%'")}`,
  })
  expect(loadIn(folder).get('a')).toBe(1)
  expect(() => loadIn(folder).get('b')).toThrow('Symfony or a bundle may define it')
  expect(await checked(folder)).toEqual(['UNKNOWN_PARAMETER b', 'PHP_IMPORT', 'PHP_IMPORT'])
  expect((await params(folder, ['check'])).exitCode).toBe(0)
})

test.each([
  ['a Node project', { [LOCAL]: yaml("b: '%shop.currency%'") }],
  ["the app's own name", { 'symfony.lock': '{}', [LOCAL]: yaml("b: '%app.currency%'") }],
  ['a slip', { 'symfony.lock': '{}', [LOCAL]: yaml("b: '%kernel.log_dir%'") }],
  [
    'PHP that sets parameters',
    { 'a.php': "<?php $container->setParameter('a', 2);", [LOCAL]: `imports: [a.php]\n${yaml('a: 1')}` },
  ],
])('%s is still an error', async (_, files) => {
  expect((await params(scratch(files), ['check'])).exitCode).toBe(1)
})
