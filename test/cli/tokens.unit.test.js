import { parseArgs } from 'node:util'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { tokenize } from '../../src/cli/arguments'
import { GLOBAL_OPTIONS } from '../../src/cli/command'
import { COMMANDS } from '../../src/cli/commands'
import { seeded } from '../support/generators'

const essence = ({ kind, index, name, rawName, value, inlineValue }) =>
  kind === 'positional' ? { index, value } : { name, rawName, value, inlineValue: inlineValue === true }

test.each(COMMANDS)("the words after $name are split as Node's parser splits them", (command) => {
  const options = { ...GLOBAL_OPTIONS, ...command.options }
  const forNode = Object.entries(options).map(([name, { value, optional, short }]) => [
    name,
    { type: value && !optional ? 'string' : 'boolean', ...(short && { short }) },
  ])
  const known = Object.entries(options).flatMap(([name, { short = 'x' }]) => [
    `--${name}`,
    `--${name}=`,
    `--${name}=a=\nb`,
    `-${short}`,
    `-q${short}=1`,
  ])
  const word = fc.constantFrom(
    '',
    '-',
    '--',
    '---',
    'a',
    'a=b',
    '-5',
    '--other',
    '--other=1',
    '--constructor',
    ...known,
  )
  const property = fc.property(fc.array(word, { maxLength: 5 }), (args) => {
    const { tokens } = parseArgs({ args, options: Object.fromEntries(forNode), strict: false, tokens: true })
    const expected = tokens.filter(({ kind }) => kind !== 'option-terminator').map(essence)
    expect(tokenize(args, options).map(essence)).toEqual(expected)
  })
  fc.assert(property, seeded(200))
})
