// What a person has said, and what has changed while they were being asked.
import fs from 'node:fs'
import { expect, test } from 'vitest'
import { runBuild } from '../../src/builder/run'
import { params } from '../support/in-process'
import { project } from '../support/scratch'

const buildWith = (folder, asker) =>
  runBuild({ cwd: folder.root, processEnv: {} }, { person: { open: async () => asker } })

test('strict mode takes no placeholder for a key that goes missing during a question', async () => {
  const folder = project(
    { file: '.env', example: '.env.example', strict: true },
    { '.env.example': 'API_TOKEN=changeme\nSTRIPE_SECRET_KEY=changeme\n', '.env': 'API_TOKEN=mine\n' },
  )
  const prompt = () => folder.write({ '.env': 'OWN=1\n' }) && 'typed'
  await expect(buildWith(folder, { prompt })).rejects.toMatchObject({ code: 'MISSING_VALUE', name: 'ParamsError' })
  expect(folder.read('.env')).toBe('OWN=1\n')
})

test('a new default that was agreed to is taken while the vault is locked', async () => {
  const entry = { file: 'a.yml', example: 'a.yml.example', 'copy-secrets': true }
  const folder = project(entry, { 'a.yml.example': 'HOST: old\n' })
  await params(folder, ['secrets', 'set', 'HOST', '-'], { input: 'from-the-vault' })
  const vault = folder.at('config/secrets/dev')
  for (const name of fs.readdirSync(vault)) if (name.includes('private')) fs.rmSync(`${vault}/${name}`)
  await params(folder, ['build'])
  expect(folder.read('a.yml')).toBe('HOST: old\n')
  await buildWith(folder.write({ 'a.yml.example': 'HOST: new\n' }), { offer: async () => true })
  expect(folder.read('a.yml')).toBe('HOST: new\n')
})

test('a value that is becoming a map is not lost by a cancel', async () => {
  const folder = project(
    { file: 'a.yml', 'parameter-key': false, 'rename-map': { 'db.host': 'db' } },
    { 'a.yml.dist': 'name: shop\ndb:\n  host: localhost\n  port: 80\n', 'a.yml': 'db: mine\n' },
  )
  await buildWith(folder, { prompt: ({ name }) => (name === 'name' ? 'typed' : undefined) })
  expect(folder.read('a.yml')).toBe('name: typed\ndb:\n  host: mine\n')
})
