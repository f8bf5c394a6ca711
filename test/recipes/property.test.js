import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { applyPlan } from '../../src/recipes/apply'
import { planInstall, planUninstall, planUpdate } from '../../src/recipes/make-plan'
import { readRecipeProject } from '../../src/recipes/project'
import { recipeInFolder } from '../../src/recipes/sources/repository'
import { scratch } from '../support/scratch'

// Few names and few lines, so that recipes keep meeting each other and the user's text.
const one = fc.constantFrom
const some = (arbitrary, minLength = 1) => fc.array(arbitrary, { minLength, maxLength: 3 })
const mapOf = (keys, values) => fc.dictionary(one(...keys), values, { minKeys: 1, maxKeys: 3, noNullPrototype: true })
const line = one('# a', '# b', '# c', '')
const variables = mapOf(['A', 'B', '#1', '#C'], one('1', 'two words', '', '%generate(secret)%'))
const services = some(one('db', 'mail')).map((names) =>
  [...new Set(names)].flatMap((name) => [`${name}:`, '  image: x']),
)
const sections = mapOf(['services', 'volumes'], services)

const manifest = fc.record(
  {
    'copy-from-recipe': mapOf(
      ['x', 'y'],
      one('lib/a.js', 'lib/deep/b.js', 'config/c', '.env', '.gitignore', 'index.js'),
    ),
    bundles: mapOf(['m', 'n'], some(one('all', 'dev'))),
    env: variables,
    dotenv: mapOf(['test', 'dist'], variables),
    container: mapOf(['p', 'q', 'own', '#1'], one(1, 'text', null, [1], { k: 'v' }, '%p%')),
    gitignore: some(line),
    makefile: some(line),
    dockerfile: some(line),
    'docker-compose': fc.oneof(sections, mapOf(['docker-compose.yml', 'compose.override.yaml'], sections)),
    'composer-commands': mapOf(['test', 'lint'], one('x', 'y')),
    'composer-scripts': mapOf(['s', 't'], one('php-script')),
    'add-lines': some(
      fc.record({
        file: one('index.js', 'lib/a.js', '.env', '.gitignore', 'Makefile', 'Dockerfile'),
        position: one('top', 'bottom', 'after_target'),
        target: one('# a', '# b', '###>', '###<'),
        content: some(line),
      }),
    ),
  },
  { requiredKeys: [] },
)

const spelt = (...texts) =>
  fc
    .tuple(one(...texts), one('\n', '\r\n'), fc.boolean())
    .map(([text, lineBreak, trims]) => (trims ? text.trimEnd() : text).replaceAll('\n', lineBreak))
const plain = spelt('', '\n', '# a\n', '# b\n\n# a\n\n')
const project = fc.record(
  {
    'package.json': spelt(
      '{}\n',
      '{"name":"a"}',
      '{ "incenteev-parameters": { "file": ".env" } }\n',
      '{ "incenteev-parameters": { "file": "own.json" } }\n',
      '{\n    "scripts": {},\n    "params": { }\n}\n',
      '{\n\t"scripts": {\n\t\t"test": "own"\n\t}\n}\n',
    ),
    'parameters.yml.dist': spelt(
      '',
      'parameters:\n',
      'parameters: {} # none\n',
      'parameters:\n    own: 1\n    # last\n\nother: 2\n',
    ),
    '.env': spelt('', 'A=own\n', '# a\nOWN=1\n\n'),
    '.env.example': plain,
    '.gitignore': plain,
    'index.js': plain,
    'lib/own.js': plain,
    Makefile: plain,
    Dockerfile: spelt('FROM a\n', 'FROM a\n###> recipes ###\n###< recipes ###\n', '###> recipes ###\n'),
    'compose.yaml': spelt('', 'services:\n', 'services:\n  db:\n    image: own\n\nvolumes: {}\n', '# a\nname: own\n'),
  },
  { requiredKeys: [] },
)

const NAMES = ['one', 'two', '@acme/three', 'acme/four']
const order = fc.shuffledSubarray(NAMES, { minLength: NAMES.length })
const manifests = fc.array(manifest, { minLength: NAMES.length, maxLength: NAMES.length })
const RUNS = { seed: Number(process.env.SEED ?? 6), numRuns: Number(process.env.RUNS ?? 40) }

async function roundTrip(files, versions, together, removalOrder) {
  const folder = scratch(files)
  const source = scratch({ x: '# a\n# c\n', y: '# b' })
  const before = folder.tree()
  const apply = (planner, subjects) => applyPlan(folder.root, () => planner(readRecipeProject(folder.root), subjects))
  const read = (content, index) =>
    recipeInFolder(readRecipeProject(folder.root), NAMES[index], source.write({ 'manifest.json': content }).root, '/')
  const [first, ...later] = versions.map((contents) => contents.map(read))
  for (const batch of together ? [first] : first.map((recipe) => [recipe])) await apply(planInstall, batch)
  // One recipe's lines in another's text can conflict with its update, and only a person can settle that.
  for (const recipe of later.flat()) fc.pre((await apply(planUpdate, [recipe])).conflicts.size === 0)
  for (const name of removalOrder) await apply(planUninstall, [name])
  expect(folder.tree()).toEqual(before)
  for (const { root } of [folder, source]) fs.rmSync(root, { recursive: true })
}

test('installing several recipes and removing them in any order restores the tree', async () => {
  await fc.assert(fc.asyncProperty(project, fc.tuple(manifests), fc.boolean(), order, roundTrip), RUNS)
}, 600_000)

test('so it does with an update of each in between', async () => {
  await fc.assert(fc.asyncProperty(project, fc.tuple(manifests, manifests), fc.boolean(), order, roundTrip), RUNS)
}, 600_000)
