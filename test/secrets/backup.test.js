import fs from 'node:fs'
import { expect, test } from 'vitest'
import { params } from '../support/in-process'
import { scratch } from '../support/scratch'
import { done, fixture, inGit, LAYOUTS, loaded, OWN, secrets, VALUES, withVault, wouldCommit } from './vaults'

const BACKUP = fixture('vault-v1/backup/prod.json')
const PUBLIC = fixture('vault-v1/backup/backup-public-key.json')
const PRIVATE = fixture('vault-v1/backup/backup-private-key.json')

test('the stored backup opens', async () => {
  const folder = scratch()
  await done(folder, ['import', BACKUP, PRIVATE])
  expect(loaded(folder)).toEqual(VALUES)
})

test.each(LAYOUTS)('$name: a backup restores a vault that is lost, keys and all', async (layout) => {
  const folder = inGit(withVault(layout))
  await done(folder, ['set', '__proto__', '-'], 'odd')
  await done(folder, ['generate-backup-keys', 'offline'])
  const key = 'offline/backup-private-key.json'
  expect([folder.mode(key), wouldCommit(folder).includes(key)]).toEqual([0o600, false])
  const { stdout } = await done(folder, ['export', 'offline/backup-public-key.json'])
  expect(stdout).not.toMatch(/DATABASE_PASSWORD|correct horse/)
  fs.rmSync(folder.at('config'), { recursive: true })
  await done(folder, ['import', '-', key], stdout)
  expect(loaded(folder)).toEqual({ ...VALUES, ['__proto__']: 'odd' })
})

test('a secret that differs is replaced only with --force', async () => {
  const folder = withVault()
  await done(folder, ['set', 'NUL', '-'], 'newer')
  await done(folder, ['remove', 'EMPTY'])
  expect((await done(folder, ['import', BACKUP, PRIVATE])).stderr).toMatch("Kept the vault's own NUL.")
  expect(loaded(folder)).toEqual({ ...VALUES, NUL: 'newer' })
  await done(folder, ['import', BACKUP, PRIVATE, '--force'])
  expect(loaded(folder)).toEqual(VALUES)
})

test("a backup goes into another environment's vault only if that is named", async () => {
  const folder = scratch()
  expect((await params(folder, ['secrets', 'import', BACKUP, PRIVATE])).stderr).toMatch(
    'backup of "prod", not of "dev"',
  )
  expect((await params(folder, ['secrets', 'import', BACKUP, PRIVATE, '--env=staging'])).exitCode).toBe(0)
})

const backup = fs.readFileSync(BACKUP, 'utf8')
test.each([
  ['a private key to export to', ['export', PRIVATE], {}, /not a public key/],
  ['a public key to import with', ['import', BACKUP, PUBLIC], {}, /not a private key/],
  ['another private key', ['import', BACKUP, OWN.privateKey], {}, /wrong key/],
  ['a changed backup', ['import', 'b', PRIVATE], { b: backup.replace('"box": "', '"box": "AAAA') }, /damaged/],
  ['a later format', ['import', 'b', PRIVATE], { b: backup.replace('"version": 1', '"version": 3') }, /Upgrade/],
  ['a vault that does not open whole', ['export', PUBLIC, '--out', 'b'], { [OWN.password]: '' }, /damaged/],
  ['an output that exists', ['export', PUBLIC, '--out', 'b'], { b: '' }, /exists already/],
  ['backup keys that exist', ['generate-backup-keys', '.'], { 'backup-private-key.json': '' }, /exists already/],
])('%s is refused', async (_, args, files, message) => {
  const folder = withVault(OWN, files)
  const before = folder.tree()
  expect(await secrets(folder, args)).toMatchObject({ exitCode: 1, stdout: '', stderr: expect.stringMatching(message) })
  expect(folder.tree()).toEqual(before)
})
