// What the manual says "never" of, where no test of a feature holds it already.
import { expect, test } from 'vitest'
import { node, paramsProcess as params } from '../support/command'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'
import { parseDotenv } from '../support/shipped'

test('the library never exits, changes directory or prints, even where it fails', async () => {
  const [sound, broken] = [
    project({}, { [DIST]: yaml('a: 1') }),
    project({}, { [DIST]: '\t', [LOCAL]: '[', '.env': 'A="' }),
  ]
  const code = `(async () => {
    const outcomes = []
    for (const cwd of ${JSON.stringify([sound.root, broken.root])})
      for (const call of [params.build, params.load, params.loadEnv])
        try { await call({ cwd }); outcomes.push('done') } catch (error) { outcomes.push(error.name) }
    console.log(outcomes.join(), process.cwd())
  })()`
  const start = scratch()
  const stdout = `done,done,done,ParamsError,ParamsError,ParamsError ${start.root}`
  expect(await node(start, code)).toMatchObject({ exitCode: 0, stderr: '', stdout })
})

test('parseDotenv never runs a command', () => {
  expect(parseDotenv('A="$(echo ran)"')).toEqual({ A: '$(echo ran)' })
})

test('a sample secret that is in your file already is never changed', async () => {
  const text = 'JWT_SECRET=changeme\n'
  const folder = project(
    { file: '.env', 'sample-secrets': 'dev-only' },
    { '.env.example': `${text}B=1\n`, '.env': text },
  )
  await params(folder, ['build', '--env', 'prod'])
  expect(folder.read('.env')).toBe(`${text}B=1\n`)
})

test('the name of a package that has a recipe is never taken as an alias', async () => {
  const folder = scratch({
    'package.json': { params: { 'recipe-repositories': ['recipes'] } },
    'recipes/kit/1.0/manifest.json': { aliases: ['pg'] },
  })
  expect((await params(folder, ['add', 'pg', '--dry-run'])).stdout).toContain('Would run npm install pg\n')
})
