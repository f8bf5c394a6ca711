// Inputs that tempt a quadratic algorithm, each at one and at ten times the size.
import assert from 'node:assert/strict'
import fs from 'node:fs'
import path from 'node:path'
import { COMMAND, manifest, times } from './samples.mjs'

const yaml = (count, line) => `parameters:\n${times(count, (index) => `  ${line(index)}\n`).join('')}`
const blockFor = (file) => ({ 'package.json': manifest({ 'incenteev-parameters': { file } }) })
const LONG = 'x'.repeat(2 ** 20)

const SHAPES = [
  [
    'export, # percent-encoded URLs',
    1500,
    (count) => ({
      files: {
        'parameters.yml': yaml(count, (index) => `page_${index}: https://shop.test/caf%C3%A9menu${index}%20du%20jour`),
      },
      args: ['export'],
      says: /caf%C3%A9/,
    }),
  ],
  [
    'check, # unknown references',
    1500,
    (count) => ({
      files: { 'parameters.yml': yaml(count, (index) => `name_${index}: '%other_${index}%'`) },
      args: ['check'],
      exitCode: 1,
      says: /not defined/,
    }),
  ],
  [
    'build, # keys on one line of JSON',
    6000,
    (count) => ({
      files: {
        ...blockFor('a.json'),
        'a.json.dist': `// @secret\n${JSON.stringify({ parameters: Object.fromEntries(times(count, (index) => [`k${index}`, 1])) })}`,
      },
      args: ['build'],
      says: /Creating/,
      reset: (cwd) => fs.rmSync(path.join(cwd, 'a.json'), { force: true }),
    }),
  ],
  [
    'check, a .env file of # variables',
    67_000,
    (count) => ({
      files: {
        ...blockFor('.env'),
        '.env.example': 'KEY_0=\n',
        '.env': times(count, (index) => `KEY_${index}=value-${index}\n`).join(''),
      },
      args: ['check'],
      says: /up to date/,
    }),
  ],
  [
    'check, # variables in both .env and its example',
    6700,
    (count) => ({
      files: {
        ...blockFor('.env'),
        '.env.example': times(count, (index) => `KEY_${index}=sample-${index}\n`).join(''),
        '.env': times(count, (index) => `KEY_${index}=value-${index}\n`).join(''),
      },
      args: ['check'],
      says: /up to date/,
    }),
  ],
  [
    'refuse # aliases of 1 MB',
    200,
    (count) => ({
      files: { 'parameters.yml': yaml(count + 1, (index) => (index ? `b${index}: *a` : `a: &a ${LONG}`)) },
      args: ['export'],
      exitCode: 1,
      says: /past the limit/,
    }),
  ],
  [
    'refuse to show # references to 1 MB',
    100,
    (count) => ({
      files: { 'parameters.yml': yaml(count + 1, (index) => (index ? `b${index}: 'y%a%'` : `a: ${LONG}`)) },
      args: ['show'],
      exitCode: 1,
      says: /past the limit/,
    }),
  ],
]

export default SHAPES.flatMap(([name, size, make]) =>
  [size, size * 10].map((count) => {
    const { args, says, ...job } = make(count)
    return {
      ...job,
      name: name.replace('#', count.toLocaleString('en')),
      args: [COMMAND, ...args],
      everyNthRound: count > 100_000 ? 81 : 16,
      verify: (said) => assert.match(said, says),
    }
  }),
)
