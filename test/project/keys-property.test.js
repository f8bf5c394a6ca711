// The four that report missing keys share one view of them. This holds them to it from the outside.
import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runBuild } from '../../src/builder/run'
import { check } from '../../src/check/check'
import { warnIfOutOfStep } from '../../src/cli/start-warnings'
import { loadEnv } from '../../src/loader/load-env'
import { seeded } from '../support/generators'
import { scratch } from '../support/scratch'

const sorted = (names) => [...new Set(names)].sort()
/** Each name is there half of the time. With fast-check's optional keys, nearly all would be, and none missing. */
const some = (names, value) =>
  fc
    .tuple(...names.map((name) => fc.tuple(fc.boolean(), fc.constant(name), value)))
    .map((rows) => Object.fromEntries(rows.filter(([isThere]) => isThere).map(([, ...entry]) => entry)))

/** The names in such messages as `it lacks a, b.` and `A, B are missing`. */
function namesIn(messages) {
  const lists = messages.map((text) =>
    /it lacks (.+?)\.(?: |$)|([\w, ]+) (?:is|are) (?:missing|required and not set)/.exec(text),
  )
  return sorted(lists.flatMap((match) => (match?.[1] ?? match?.[2])?.trim().split(', ') ?? []))
}

async function missingKeys(folder, block, processEnv) {
  const cwd = folder.write({ 'package.json': { 'incenteev-parameters': block } }).root
  const { files } = await runBuild({ cwd, processEnv, dryRun: true })
  const added = files[0].changes.filter(
    ({ action, source, suppliedBy }) => action === 'add' && !suppliedBy && source !== 'environment',
  )
  const { findings } = await check({ cwd, processEnv, strict: false })
  const warnings = []
  warnIfOutOfStep({ root: cwd, output: { warn: (text) => warnings.push(text) } }, { processEnv })

  folder.write({ 'package.json': { 'incenteev-parameters': block, params: { 'check-at-start': true } } })
  let refusal = ''
  try {
    loadEnv({ cwd, processEnv: { ...processEnv } })
  } catch (error) {
    refusal = error.message
  }
  return {
    build: sorted(added.map(({ name }) => name)),
    check: sorted(findings.filter(({ code }) => /^MISSING_(KEY|VALUE)$/.test(code)).map(({ name }) => name)),
    run: namesIn(warnings),
    start: namesIn(refusal.split('\n')),
  }
}

test('in a .env file, all name the same keys, and the start refuses the required ones among them', async () => {
  const NAMES = ['A', 'B', 'C', 'D']
  const text = (lines) =>
    `KEPT=1\n${Object.entries(lines)
      .map(([name, line]) => `${line.replaceAll('N', name)}\n`)
      .join('')}`
  const folder = scratch()
  let runsWithMissingKeys = 0
  const property = fc.asyncProperty(
    some(NAMES, fc.constantFrom('N=2', 'N=', '# @required\nN=', '# N=3', 'N=2\n# N=3')),
    some(NAMES, fc.constantFrom('N=5', '# N=3', '# N=4', 'N')),
    some(NAMES, fc.constant('N=6')),
    some(NAMES, fc.constant('7')),
    fc.array(fc.constantFrom(...NAMES)),
    fc.constantFrom({ file: '.env' }, { file: '.env', example: '.env.example' }),
    async (dist, local, other, processEnv, options, entry) => {
      folder.write({
        '.env.example': text(dist),
        '.env': text(local),
        '.env.local': text(other),
        '.params/seen.json': { version: 1, files: { '.env': { keys: [], options, off: [] } } },
      })
      const { build, ...others } = await missingKeys(folder, entry, processEnv)
      // A new option arrives as a comment, and is no key.
      const missing = build.filter((name) => dist[name] !== '# N=3')
      const required = missing.filter((name) => dist[name].includes('@required'))
      expect(others).toEqual({ check: missing, run: missing, start: required })
      runsWithMissingKeys += Math.sign(missing.length)
    },
  )
  await fc.assert(property, seeded(300))
  expect(runsWithMissingKeys).toBeGreaterThan(50)
})

test('in a YAML file, all name the same keys, and none does after a build', async () => {
  const { map } = fc.letrec((tie) => ({
    map: some(['a', 'b', 'c'], fc.oneof({ maxDepth: 2 }, fc.constantFrom('1', '~', '[1]', '{}', 'off'), tie('map'))),
  }))
  const linesOf = (keys, indent, isLocal) =>
    Object.entries(keys).flatMap(([key, value]) => {
      if (typeof value === 'object') return [`${indent}${key}:`, ...linesOf(value, `${indent}  `, isLocal)]
      return value === 'off' && isLocal ? `${indent}# ${key}: 2` : `${indent}${key}: ${value}`
    })
  const blocks = fc.record(
    {
      file: fc.constant('a.yml'),
      'parameter-key': fc.constantFrom(false, 'parameters'),
      recursive: fc.boolean(),
      'keep-outdated': fc.boolean(),
      ask: fc.constant('blanks'),
      'env-map': some(['a', 'b'], fc.constantFrom('REAL', 'IN_FILE', 'UNSET')),
    },
    { requiredKeys: ['file', 'parameter-key', 'keep-outdated'] },
  )
  const folder = scratch({ '.env': 'IN_FILE=8\n' })
  const processEnv = { REAL: '9' }
  const property = fc.asyncProperty(map, map, map, blocks, async (dist, layer, local, block) => {
    const text = (keys, isLocal) =>
      `${linesOf(block['parameter-key'] ? { parameters: keys } : keys, '', isLocal).join('\n')}\n`
    fs.rmSync(folder.at('.params'), { recursive: true, force: true })
    folder.write({ 'a.dist': text(dist), 'b.dist': text(layer), 'a.yml': text({ kept: '1', ...local }, true) })
    const layered = { ...block, 'dist-file': ['a.dist', 'b.dist'] }
    const { build, ...others } = await missingKeys(folder, layered, processEnv)
    expect(others).toEqual({ check: build, run: build, start: build })

    await runBuild({ cwd: folder.root, processEnv })
    expect(await missingKeys(folder, layered, processEnv)).toEqual({ build: [], check: [], run: [], start: [] })
  })
  await fc.assert(property, seeded(300))
})
