// The short cut must never say "up to date" where the whole build would write, ask, warn or fail.
import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { reportIfInStep } from '../../src/builder/in-step'
import { runBuild } from '../../src/builder/run'
import { seeded } from '../support/generators'
import { scratch } from '../support/scratch'

const NAMES = ['HOST', 'PORT', 'API_TOKEN', 'JWT_SECRET']
const FORMATS = {
  '.env': { line: (name, value) => `${name}=${value}`, top: '' },
  'parameters.yml': { line: (name, value) => `  ${name}: '${value}'`, top: 'parameters:\n' },
}

/** Most projects are plain, so that many stories take the short cut and one change at a time can spoil that. */
const rarely = (...values) => fc.oneof({ weight: 5, arbitrary: fc.constant(undefined) }, fc.constantFrom(...values))
const name = fc.constantFrom(...NAMES)
const value = fc.constantFrom('1', 'localhost', 'a-real-value', '', 'changeme', '%generate(secret)%')
const comment = rarely('# @required', '# @type port', '# @requird', '# Required', '# OPTION=1')

const settings = fc.record({
  'keep-outdated': rarely(true, false),
  'env-map': fc.constantFrom(undefined, { PORT: 'REAL_PORT' }),
  'env-prefix': rarely('REAL_'),
  'rename-map': rarely({ HOST: 'OLD' }),
  recursive: rarely(true, false),
  ask: rarely('blanks', ['PORT']),
  'sample-secrets': rarely('dev-only'),
})

const change = fc.oneof(
  fc.record({ set: fc.constantFrom(...NAMES, 'OLD', 'OWN', 'OPTION'), value }),
  fc.record({ remove: name, asComment: fc.boolean() }),
  fc.record({ inDist: fc.constantFrom(...NAMES, 'OLD'), value: fc.option(value), comment }),
  fc.record({ entry: fc.oneof(settings, fc.constantFrom({ 'rename-map': { HOST: 'GONE' } }, { unknown: 1 })) }),
  fc.constant({ variables: { REAL_PORT: '99' } }),
  fc.record({
    variables: fc.constantFrom(
      { CI: '1' },
      { NODE_ENV: 'production' },
      { APP_ENV: 'staging' },
      { npm_config_omit: 'dev' },
      { PARAMS_SKIP: '1' },
      { NODE_ENV: 'development' },
    ),
  }),
  fc.record({
    files: fc.constantFrom(
      { '.env.local': 'APP_ENV=prod\n' },
      { '.env.local': 'NODE_ENV=development\n' },
      { '.env.local.json': '{}' },
      { '.params/seen.json': '{}' },
    ),
  }),
  fc.constant({ answersAll: true }),
)

const story = fc.record({
  file: fc.constantFrom(...Object.keys(FORMATS)),
  isExample: fc.boolean(),
  isHook: fc.boolean(),
  entry: settings,
  keys: fc.dictionary(fc.constantFrom(...NAMES, 'OLD'), fc.record({ value, comment }), {
    minKeys: 2,
    noNullPrototype: true,
  }),
  changes: fc.array(change, { minLength: 3, maxLength: 6 }),
})

test('wherever the short cut says that the files are in step, the whole build has nothing to do or to say', async () => {
  const counts = { shortCuts: 0, wholeBuilds: 0 }
  const property = fc.asyncProperty(story, async ({ file, isExample, isHook, changes, ...start }) => {
    const { line, top } = FORMATS[file]
    const folder = scratch()
    const keys = { ...start.keys }
    let { entry } = start
    const writeProject = () => {
      const lines = Object.entries(keys).flatMap(([name, key]) => [key.comment ?? [], line(name, key.value)].flat())
      const source = { [isExample ? 'example' : 'dist-file']: `${file}.example` }
      folder.write({
        'package.json': { 'incenteev-parameters': { file, ...source, ...entry } },
        [`${file}.example`]: `${top}${lines.join('\n')}\n`,
      })
    }
    const editLocal = (name, text) => {
      const kept = fs.existsSync(folder.at(file)) ? folder.read(file) : top
      folder.write({ [file]: `${kept.replace(new RegExp(`^ *${name}[=:].*\n`, 'gm'), '')}${text}\n` })
    }
    const build = (processEnv, prompt) => {
      const person = { isThere: () => false, open: async () => ({ prompt }) }
      return runBuild({ cwd: folder.root, processEnv }, { isHook, person }).catch((error) => error.code ?? error)
    }
    const answer = ({ default: usual }) => (usual === undefined ? '80' : '')

    writeProject()
    await runBuild({ cwd: folder.root, processEnv: {} }, { person: { open: async () => ({ prompt: answer }) } })
    for (const change of [{}, ...changes]) {
      if (change.set) editLocal(change.set, line(change.set, change.value))
      if (change.remove) editLocal(change.remove, change.asComment ? `# ${line(change.remove, 'off').trim()}` : '')
      if (change.inDist && change.value === null) delete keys[change.inDist]
      else if (change.inDist) keys[change.inDist] = change
      entry = change.entry ?? entry
      writeProject()
      folder.write(change.files ?? {})
      const processEnv = change.variables ?? {}

      const [before, claim] = [folder.tree(), reportIfInStep(folder.root, processEnv, isHook)]
      const asked = []
      const report = await build(
        processEnv,
        (question) => asked.push(question.name) && (change.answersAll ? '80' : answer(question)),
      )
      if (claim) expect({ report, asked, files: folder.tree() }).toEqual({ report: claim, asked: [], files: before })
      counts[claim ? 'shortCuts' : 'wholeBuilds']++
    }
  })
  await fc.assert(property, seeded(400))
  expect(counts.shortCuts).toBeGreaterThan(300)
  expect(counts.wholeBuilds).toBeGreaterThan(300)
})
