import fc from 'fast-check'
import { expect, test } from 'vitest'
import { appOf } from '../../src/loader/app'
import { hasNothingToCheck } from '../../src/loader/nothing-to-check'
import { findingsAtStart } from '../../src/loader/start-check'
import { readProject } from '../../src/project/project'
import { Variables } from '../../src/variables/variables'
import { scratch } from '../support/scratch'

const USUAL = { file: '.env', example: '.env.example' }
const BLOCKS = [
  { ...USUAL, strict: 'yes' },
  { ...USUAL, example: 'other.example' },
  { ...USUAL, file: 'parameters.yml', example: 'parameters.yml.dist' },
  [USUAL, { file: 'parameters.yml' }],
]
const LINES = ['A=1', 'B=', 'JWT_SECRET=changeme', '# Required\nC=', '# @required\nD=', '# @type int\nA=1', 'A=x']
const text = fc.subarray(LINES).map((lines) => `${lines.join('\n')}\n`)
const block = fc.oneof(fc.constant(USUAL), fc.constantFrom(...BLOCKS))

test('wherever the preload skips the check at start, the check finds nothing', () => {
  let skipped = 0
  const property = fc.property(
    block,
    text,
    text,
    fc.constantFrom('dev', 'test', 'prod'),
    (block, example, own, env) => {
      const manifest = { 'incenteev-parameters': block }
      const { root } = scratch({
        'package.json': manifest,
        '.env': own,
        '.env.example': example,
        'other.example': '# @required\nE=\n',
        'parameters.yml.dist': 'parameters:\n  a: 1\n',
      })
      const variables = new Variables(root, manifest, { env, processEnv: {} })
      if (!hasNothingToCheck(variables)) return
      skipped++
      expect(findingsAtStart(appOf(readProject(root), variables))).toEqual([])
    },
  )
  fc.assert(property, { seed: 1, numRuns: 300 })
  expect(skipped).toBeGreaterThan(10)
})
