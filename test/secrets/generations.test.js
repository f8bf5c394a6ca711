import fs from 'node:fs'
import { expect, test } from 'vitest'
import { git } from '../support/command'
import { params } from '../support/in-process'
import { load } from '../support/library'
import { LOCAL, yaml } from '../support/scratch'
import { done, fixture, OWN, PROD, SYMFONY, secrets, withVault } from './vaults'

const NAME = 'DATABASE_PASSWORD'
const FILES = { [LOCAL]: yaml(`now: '%env(${NAME})%'`, `all: '%env(generations:${NAME})%'`) }
const loadedIn = (folder, processEnv = {}) => load({ cwd: folder.root, env: 'prod', processEnv })
const push = (folder, value) => done(folder, ['set', NAME, '-', '--keep-previous'], value)

async function withThree() {
  const folder = withVault(OWN, FILES)
  await push(folder, 'second')
  await push(folder, 'third')
  return folder
}
const THREE = ['third', 'second', 'correct horse']

test('generations are added without the private key, load newest first, and are masked', async () => {
  const folder = withVault(OWN, FILES)
  const [key, other] = [folder.read(OWN.privateKey), folder.read(`${PROD}/EMPTY.sealed.json`)]
  expect(loadedIn(folder).get('all')).toEqual(['correct horse'])
  fs.rmSync(folder.at(OWN.privateKey))
  await push(folder, 'second')
  await push(folder, 'third')
  expect(loadedIn(folder.write({ [OWN.privateKey]: key })).all()).toEqual({ now: 'third', all: THREE })
  expect(JSON.stringify(loadedIn(folder))).not.toMatch(/third|second|horse/)
  expect(folder.read(`${PROD}/EMPTY.sealed.json`)).toBe(other)
})

test('an override stands alone, but a copy of the newest does not', async () => {
  const folder = await withThree()
  expect(loadedIn(folder, { [NAME]: 'mine' }).get('all')).toEqual(['mine'])
  expect(loadedIn(folder, { [NAME]: 'third' }).get('all')).toEqual(THREE)
})

test('list gives each id and date; the first is dated by its commit', async () => {
  const folder = withVault(OWN, { '.gitignore': 'private*' })
  git(folder, 'init')
  git(folder, 'add', '.')
  await params(
    folder,
    ['run', '--env', 'dev', '--', 'git', '-c', 'user.name=T', '-c', 'user.email=t@a.test', 'commit', '-m', 'x'],
    {
      env: { GIT_COMMITTER_DATE: '2024-03-05T12:00:00Z' },
    },
  )
  await push(folder, 'second')
  const { stdout } = await secrets(folder, ['list', '--reveal'])
  expect(stdout).toMatch(
    /DATABASE_PASSWORD +"second" +2, of \d{4}-\d\d-\d\d\nDATABASE_PASSWORD +"correct horse" +1, of 2024-03-05\n/,
  )
  expect((await secrets(folder, ['list'])).stdout).not.toMatch(/second|horse/)
})

test('a plain set replaces only the newest, and one generation can be removed', async () => {
  const folder = await withThree()
  await done(folder, ['set', NAME, '-'], 'fourth')
  await done(folder, ['remove', NAME, '--generation', '1'])
  expect(loadedIn(folder).get('all')).toEqual(['fourth', 'second'])
  expect((await secrets(folder, ['remove', NAME, '--generation', '1'])).stderr).toContain('has no generation 1')
  await done(folder, ['remove', NAME, '--generation', '4'])
  expect(loadedIn(folder).all()).toEqual({ now: 'second', all: ['second'] })
})

test('they outlive a rotation, a merge from before it, a rename and a backup', async () => {
  const folder = await withThree()
  const labels = () => JSON.parse(folder.read(OWN.password)).generations.map(({ id, date }) => [id, date])
  const [before, old] = [labels(), folder.read(OWN.password)]
  await done(folder, ['generate-keys', '--rotate'])
  expect(loadedIn(folder).get('all')).toEqual(THREE)
  await push(folder.write({ [OWN.password]: old }), 'fourth')
  expect((await secrets(folder, ['check', '-n'])).stderr).toContain('sealed to an earlier key')
  await done(folder, ['reseal'])
  await done(folder, ['remove', NAME, '--generation', '4'])
  await done(folder, ['rename', NAME, 'OTHER'])
  await done(folder, ['rename', 'OTHER', NAME])
  await done(folder, ['generate-backup-keys', 'stick'])
  await done(folder, ['export', 'stick/backup-public-key.json', '--out', 'backup.json'])
  fs.rmSync(folder.at(PROD), { recursive: true })
  await done(folder, ['import', 'backup.json', 'stick/backup-private-key.json'])
  expect([loadedIn(folder).get('all'), labels()]).toEqual([THREE, before])
})

const IMPORT = [
  'import',
  fixture('vault-v2/backup.json'),
  fixture('vault-v1/backup/backup-private-key.json'),
  '--force',
]

test('the samples of format 2 open', async () => {
  const sealed = fs.readFileSync(fixture(`vault-v2/${NAME}.sealed.json`))
  expect(loadedIn(withVault(OWN, { ...FILES, [OWN.password]: sealed })).get('all')).toEqual(THREE)
  const folder = withVault(OWN, FILES)
  await done(folder, IMPORT)
  expect(loadedIn(folder).get('all')).toEqual(THREE)
})

test.each([[['set', NAME, '-', '--keep-previous']], [IMPORT]])(
  "Symfony's layout refuses them by name: %j",
  async (args) => {
    const folder = withVault(SYMFONY)
    const { exitCode, stderr } = await secrets(folder, args, { input: 'x' })
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining(`${NAME} cannot have generations`)])
    expect((await secrets(folder, ['reveal', NAME])).stdout).toBe('correct horse')
  },
)
