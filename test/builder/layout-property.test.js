import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { dice, seeded } from '../support/generators'
import { build } from '../support/library'
import { project } from '../support/scratch'

const lines = (...rows) => `${rows.join('\n')}\n`

/** An example file as people write them: headings, help, repeated remarks, options, uneven blank lines. */
function exampleFile({ roll, pick, chance }, isYaml) {
  let count = 0
  const assignment = (value) => (isYaml ? `key_${count++}: ${value}` : `KEY_${count++}=${value}`)
  const keys = (indent, depth) =>
    Array.from({ length: 1 + roll(5) }).flatMap(() => {
      const above = [
        ...pick([[], [], [''], [''], ['', '']]),
        ...pick([
          [],
          [],
          [],
          [`# --- Part ${count} ---`, ''],
          ['# =====', `# Part ${count}`, '# =====', ''],
          [`# ${assignment('x')}`, ''],
        ]),
        ...pick([
          [],
          [],
          [`# About ${count}`],
          ['# (optional)', `# About ${count}`],
          ['# (optional)'],
          ['# @secret'],
          [`# ${assignment('x')}`],
        ]),
      ].map((line) => line && indent + line)
      if (isYaml && depth < 2 && chance(4))
        return [...above, `${indent}map_${count++}:`, ...keys(`${indent}  `, depth + 1)]
      const value = pick(['one', "'two'", 'three # beside', '"%generate(secret, 1)%"'])
      return [...above, indent + assignment(value)]
    })
  const all = [
    ...pick([[], ['# Copy this file', '']]),
    ...keys('', 0),
    ...keys('', 0),
    ...pick([[], ['', '# The end']]),
  ]
  return all.join(pick(['\n', '\n', '\r\n']))
}

test.each(['.env', 'config.yml'])(
  'filling %s in several steps gives the same text as filling it at once',
  async (file) => {
    const isYaml = file !== '.env'
    const folder = project({ file, ...(isYaml && { 'parameter-key': false, recursive: true }) })
    const fill = async (answersInStep) => {
      for (const name of [file, '.params']) fs.rmSync(folder.at(name), { recursive: true, force: true })
      for (let isDone = false; !isDone; ) {
        let left = answersInStep()
        const prompt = ({ name }) => (left-- <= 0 ? undefined : /[02468]$/.test(name) ? '' : 'mine')
        isDone = !(await build({ cwd: folder.root, processEnv: {}, prompt })).cancelled
      }
      return folder.read(file).replace(/"[\da-f]{2}"/g, 'RANDOM')
    }
    await fc.assert(
      fc.asyncProperty(dice, async (throws) => {
        const die = throws()
        const text = exampleFile(die, isYaml)
        folder.write({ [`${file}.dist`]: text + (die.chance(4) ? '' : text.includes('\r') ? '\r\n' : '\n') })
        expect(await fill(() => 1 + die.roll(3))).toBe(await fill(() => Infinity))
      }),
      seeded(150),
    )
  },
)

test.each([
  ['its heading', ['A=1', '', '# -- Mail --', '', '# Host', 'NEW=1'], ['A=1'], undefined],
  [
    'no second heading',
    ['A=1', '', '# Mail', 'NEW=1', 'B=1'],
    ['A=1', '', '# Mail', 'OLD=1', 'B=1'],
    ['A=1', '', '# Mail', 'NEW=1', 'OLD=1', 'B=1'],
  ],
  [
    'the comment that its deleted line left',
    ['A=1', '# About it', 'NEW=1', 'B=1'],
    ['A=1', '# About it', 'B=1'],
    undefined,
  ],
  ['a blank line after its section', ['A=1', '', '# Mail', 'NEW=1', '', 'B=1'], ['A=1', '', 'B=1'], undefined],
  [
    "its section, past the owner's own key",
    ['A=1', '', '# Mail', '', 'NEW=1', 'B=1'],
    ['A=1', 'MINE=1', '', '# Mail', '', 'B=1'],
    ['A=1', 'MINE=1', '', '# Mail', '', 'NEW=1', 'B=1'],
  ],
  [
    "none of its neighbour's marks",
    ['A=1', '# @secret', 'NEW=1'],
    ['A=1', '# @secret', 'MINE=1'],
    ['A=1', '# @secret', 'NEW=1', '# @secret', 'MINE=1'],
  ],
  [
    'no second header',
    ['# Copy this', '', 'NEW=1', 'A=1'],
    ['# My laptop', '', 'A=1'],
    ['# My laptop', '', 'NEW=1', 'A=1'],
  ],
  [
    'no option that is on already',
    ['A=1', '# Why', '# OPT=1', '', 'NEW=1'],
    ['A=1', '# Why', 'OPT=2'],
    ['A=1', '# Why', 'OPT=2', '', 'NEW=1'],
  ],
])('a new key gets %s', async (_, example, local, wanted) => {
  const folder = project({ file: '.env' }, { '.env.example': lines(...example), '.env': lines(...local) })
  await build({ cwd: folder.root, processEnv: {} })
  expect(folder.read('.env')).toBe(lines(...(wanted ?? example)))
})

test('after Ctrl-C no heading is left without a key, and a heading is help', async () => {
  const folder = project(
    { file: '.env' },
    { '.env.example': lines('A=1', '', '# -- Mail --', '', '# The host', 'B=2') },
  )
  const helps = []
  await build({
    cwd: folder.root,
    processEnv: {},
    prompt: ({ name, help }) => (helps.push(help) && name === 'A' ? '' : undefined),
  })
  expect([folder.read('.env'), helps]).toEqual(['A=1\n', [[], ['-- Mail --', 'The host']]])
})
