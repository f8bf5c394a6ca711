import { describe, expect, test } from 'vitest'
import { parseSpec } from '../../src/recipes/specs'
import { installerOf } from '../../src/tools/package-managers/installer'
import { paramsProcess as params, paramsAtTerminal } from '../support/command'
import { npm } from '../support/install'
import { DIST, LOCAL, scratch, yaml } from '../support/scratch'
import { app, succeed } from './support'

const RECIPE = { container: { '#1': 'Where the kit lives.', kit_host: 'localhost' }, gitignore: ['/kit'] }

async function tarball(name, version, manifest) {
  const source = scratch({
    'package.json': { name, version, ...(manifest && { params: { recipe: 'recipe' } }) },
    'recipe/manifest.json': manifest,
  })
  return source.at((await npm(source, ['pack', '--silent'])).stdout.trim())
}

/** npm keeps its cache and its logs outside the project, and needs no network. */
const offline = () => ({
  npm_config_cache: scratch().root,
  npm_config_offline: 'true',
  npm_config_audit: 'false',
  npm_config_update_notifier: 'false',
})

test('add installs, applies and builds; an upgrade is merged; remove undoes it', async () => {
  const folder = app({ [DIST]: yaml('a: 1') })
  const options = { env: offline() }
  const before = folder.tree()
  const kit = await tarball('kit', '1.0.0', RECIPE)
  expect((await succeed(folder, ['add', kit, '--dry-run'], options)).stdout).toContain('Would run npm install')
  expect(folder.tree()).toEqual(before)

  await succeed(folder, ['add', kit, '--yes', '--dev'], options)
  expect(JSON.parse(folder.read('package.json')).devDependencies).toHaveProperty('kit')
  expect(folder.read(LOCAL)).toContain('kit_host: localhost')

  const newer = await tarball('kit', '1.1.0', { ...RECIPE, gitignore: ['/kit/cache'] })
  expect((await succeed(folder, ['add', newer, '--dev'], options)).stdout).toContain('params recipes update')
  await succeed(folder, ['recipes', 'update', '--yes'])
  expect(folder.read('.gitignore')).toContain('/kit/cache')

  expect((await succeed(folder, ['remove', 'kit', '--dry-run'], options)).stdout).toMatch(
    /Would run npm uninstall kit[\s\S]*-\/kit\/cache/,
  )
  await succeed(folder, ['remove', 'kit'], options)
  expect(['node_modules/kit', '.gitignore', 'params.lock'].filter(folder.exists)).toEqual([])
  expect([folder.read(DIST), folder.read('package.json')]).toEqual([before[DIST], before['package.json']])
})

test('at a terminal, add asks for consent and then for the parameters', async () => {
  const folder = app()
  const terminal = paramsAtTerminal(folder, ['add', await tarball('kit', '1.0.0', RECIPE)], offline())
  await terminal.answer('(y/N)', 'y\r')
  await terminal.waitFor('Where the kit lives.')
  await terminal.answer('kit_host', 'kit.test\r')
  expect(await terminal.exit).toBe(0)
  expect(folder.read(LOCAL)).toContain('kit_host: kit.test')
})

test('without consent the package is installed and its recipe pending, until add runs again', async () => {
  const folder = app()
  const args = ['add', await tarball('kit', '1.0.0', RECIPE), await tarball('plain', '1.0.0')]
  const { said } = await succeed(folder, args, { env: offline() })
  expect(said).toContain('There is no recipe for plain.')
  expect(said).toContain('The recipe for kit was not applied')
  expect([folder.exists('node_modules/kit'), folder.exists('params.lock')]).toEqual([true, false])
  await succeed(folder, [...args, '--yes'], { env: offline() })
  expect(folder.exists(LOCAL)).toBe(true)
})

test('a package manager that fails leaves the project as it was', async () => {
  const folder = app()
  const before = folder.tree()
  const { exitCode, stderr } = await params(folder, ['add', './absent; touch x.tgz', '--yes'], { env: offline() })
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('"npm install" ended with')])
  expect(folder.tree()).toEqual(before)
})

test('a dry run shows the recipe that an alias and a range would get', async () => {
  const files = {
    'repo/@acme/kit/1.0/manifest.json': { aliases: ['kit', 'pg'], gitignore: ['one'] },
    'repo/@acme/kit/2.0/manifest.json': {},
    'yarn.lock': '',
  }
  const folder = app(files, { params: { 'recipe-repositories': ['repo'] } })
  const { stdout } = await succeed(folder, ['add', 'kit@^1.4', 'pg', '--dry-run'])
  expect(stdout).toContain(
    "Would run yarn add '@acme/kit@^1.4' pg\nWould apply @acme/kit (repo 1.0), pg (built-in 8.0)",
  )
})

test.each([
  [['add', '--', '--global'], 2],
  [['remove', 'absent'], 1],
  [['recipes', 'install', 'absent'], 1],
  [['recipes', 'install', '--from', '.'], 2],
])('%j exits %d', async (args, exitCode) => {
  expect((await params(app(), args)).exitCode).toBe(exitCode)
})

describe('the package manager', () => {
  test.each([
    [{}, undefined, 'npm'],
    [{}, 'bun/1.5.0 npm/?', 'bun'],
    [{ 'pnpm-lock.yaml': '' }, 'npm/11.0.0', 'pnpm'],
    [{ 'member/yarn.lock': '', 'package-lock.json': '' }, undefined, 'yarn'],
    [{ 'package.json': { packageManager: 'yarn@4.1.0' }, 'package-lock.json': '' }, undefined, 'yarn'],
  ])('of a member with %j, started by %s, is %s', (files, agent, expected) => {
    const folder = scratch({ '.git/HEAD': '', 'member/package.json': {}, ...files })
    expect(installerOf(folder.at('member'), agent).name).toBe(expected)
  })

  test.each([
    ['pg', 'pg'],
    ['@a/b@^1', '@a/b'],
    ['db@npm:pg@8', 'db'],
    ['user/repo', undefined],
    ['kit-1.0.0.tgz', undefined],
    ['../kit', undefined],
    ['git@example.test:a/b.git', undefined],
  ])('gets %s for the package %s', (text, name) => {
    expect(parseSpec(text)).toMatchObject({ text, name })
  })
})
