import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseYaml } from '../../src/formats/yaml/read'
import { parseSimpleYaml } from '../../src/formats/yaml/simple'
import { dice, seeded, yamlFile } from '../support/generators'

const PIECES = [
  'a',
  'b1',
  '0',
  '12',
  '0x1F',
  '1.10',
  '.5',
  '~',
  'null',
  'true',
  '/',
  '$',
  '(',
  '^',
  ' ',
  '  ',
  ':',
  ': ',
  '#',
  ' #',
  '%',
  ' @',
  "'",
  '"',
  '\\',
  '[',
  ']',
  ',',
  '{',
  '-',
  '- ',
  '?',
  '&',
  '*',
  '!',
  '|',
  '>',
  'é',
  '\u00a0',
  '\u3000',
  '\u2028',
  '\t',
  '🙂',
  '---',
  '...',
]
const words = fc
  .array(fc.oneof(fc.constantFrom('a', '1', ' '), fc.constantFrom(...PIECES)), { maxLength: 4 })
  .map((parts) => parts.join(''))
const value = fc.oneof(
  fc.constantFrom('', '', ' x'),
  words.map((text) => ` a${text}`),
  words.map((text) => ` ${text}`),
  words.map((text) => ` '${text}'`),
  words.map((text) => ` "${text}"`),
  fc.constantFrom(' []', ' {}', ' [ ]', ' { }'),
  fc.array(fc.oneof(fc.constantFrom('a', ' 1', "'b c' ", '""'), words), { maxLength: 3 }).map((items) => ` [${items}]`),
)
const key = fc.constantFrom('a', 'b', 'c', 'd.e', 'f-g', '_h', 'null', 'true', 'e1', 'Z', 'env(A)')
const line = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.tuple(
      fc.constantFrom('', '', '', '  ', '  ', '    ', ' '),
      key,
      fc.constant(':'),
      value,
      fc.constantFrom('', '', ' ', ' # note'),
    ),
  },
  {
    weight: 2,
    arbitrary: fc.tuple(
      fc.constantFrom('', ' ', '    '),
      fc.oneof(
        fc.constant(''),
        words.map((text) => `#${text}`),
      ),
    ),
  },
  { weight: 1, arbitrary: fc.tuple(words) },
)
const lines = fc
  .tuple(fc.array(line, { maxLength: 5 }), fc.constantFrom('\n', '\r\n'), fc.boolean())
  .map(([all, end, isEnded]) => all.map((parts) => parts.join('')).join(end) + (isEnded ? end : ''))

const item = fc.tuple(
  fc.constantFrom('  ', '  ', '  ', '', '    '),
  fc.constant('-'),
  fc.oneof(fc.constant(' x'), value),
  fc.constantFrom('', ' # - no'),
)
const lists = fc
  .tuple(
    fc.constantFrom('a:', 'a: # note', 'top:\n  a:'),
    fc.array(fc.oneof({ weight: 3, arbitrary: item }, line), { maxLength: 4 }),
  )
  .map(([start, rest]) => [start, ...rest.map((parts) => parts.join(''))].join('\n'))

test.each([
  ['awkward lines', lines, 40_000, 1000],
  ['lists', lists, 10_000, 1000],
  ['whole files', dice.map((make) => yamlFile(make()).text), 1000, 5],
])('on %s, the short cut gives up or gives the very tree of the full parser', (_, texts, runs, atLeast) => {
  let taken = 0
  const property = fc.property(texts, (text) => {
    const simple = parseSimpleYaml(text, 'a.yml')
    if (!simple) return
    taken++
    expect(simple).toStrictEqual(parseYaml(text, 'a.yml'))
  })
  fc.assert(property, seeded(runs))
  expect(taken).toBeGreaterThan(atLeast)
})

test('an ordinary file takes it', () => {
  const text =
    "# Settings\nparameters:\n  # The server\n  url: https://a.test:80/#x # note\n\n  db:\n    name: 'my app'\n    password: ~\n  title: Grüße aus Köln\n  locales: [en, 'de']\n  hosts:\n    - a.test\n"
  expect(parseSimpleYaml(text, 'a.yml')).toStrictEqual(parseYaml(text, 'a.yml'))
})
