import dotenv from 'dotenv'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { mistakesIn } from '../../src/formats/dotenv/mistakes'
import { quoteDotenv } from '../../src/formats/dotenv/quote'
import { parseDotenvDocument } from '../../src/formats/dotenv/read'
import { attempt } from '../../src/system/errors'
import { seeded } from '../support/generators'
import { checked } from '../support/in-process'
import { build, ParamsError, parseDotenv } from '../support/library'
import { project, scratch } from '../support/scratch'

const R = String.raw
const READERS = { runsCommands: false, othersExpand: false, isAccidental: () => false, isInExample: () => false }
const mistakes = (text, readers) => mistakesIn(parseDotenvDocument(text, '.env'), { ...READERS, ...readers })

describe('two stray quotes', () => {
  test.each([
    `${R`IN="C:\in\"`}\nPW=mine\n${R`OUT="C:\out\"`}\n`,
    `${R`IN="C:\in\"`}\r\nPW=mine\r\nSIZE=5"\r\n`,
    "A='hello\nPW=mine\n# don't\n",
    "A='hello\n\n# it's late\n",
    'A="hello\nB="x y"\n',
    'A="hello\nPW=mine\nB=""\n',
  ])('are an error in %j', (text) => expect(() => parseDotenv(text)).toThrow(/^\.env:1:\d: /))

  test.each([
    ['K="-----BEGIN-----\nAAAA\nQUJD==\n-----END-----"', '-----BEGIN-----\nAAAA\nQUJD==\n-----END-----'],
    ["K='one\nit'\\''s two'", "one\nit's two"],
    ['K="{\n  \\"a\\": 1\n}"', '{\n  "a": 1\n}'],
  ])('are not seen in %j', (text, value) => {
    expect(parseDotenv(text).K).toBe(value)
    expect(mistakes(text).map(({ code }) => code)).not.toContain('SWALLOWED_LINES')
  })

  test('that also make a well-formed value are a warning, and stop a build that would replace the lost line', async () => {
    const local = "A='hello\nPW=mine\n# for the users'\n"
    expect(await checked(scratch({ '.env': local }))).toEqual(['SWALLOWED_LINES A'])
    const folder = project({ file: '.env' }, { '.env': local, '.env.example': 'PW=sample\n' })
    await expect(build({ cwd: folder.root, processEnv: {}, prompt: () => 'x' })).rejects.toThrow(/line that sets PW/)
    expect(folder.read('.env')).toBe(local)
  })
})

test.each([
  ['plum#42', /cut it at the #/, /single quotes/],
  ["it's#plum", /cut it at the #/, /double quotes/],
  ['#plum', /is empty/, /single quotes/],
  ['"plum"#note', /takes in the comment/, /space before the #/],
  ['"{"a":"plum"}"', /loses the quotes/, /single quotes/],
  [`a'plum"c'd`, /loses the quotes/, /No spelling/],
  [R`\\plum\share`, /loses a backslash/, /single quotes/],
  [R`"C:\plum\new"`, /line break/, /single quotes/],
  ['{"plum": "Order #12"}', /cut it at the #/, /single quotes/],
  ['[plum #1]', /cut short/, /single quotes/],
])('V=%s is named, and not shown', (written, cause, fix) => {
  const found = mistakes(`V=${written}\n`)
  expect(found).toMatchObject([
    { name: 'V', line: 1, cause: expect.stringMatching(cause), fix: expect.stringMatching(fix) },
  ])
  expect(JSON.stringify(found)).not.toContain('plum')
})

test.each([
  'a b # note',
  "O'Brien",
  '"a\\nb" # x',
  '${HOST}/x',
  '$HOST:80',
  'pa$$word',
  '{"a":"b"} # note',
  R`C:\dir`,
  ' # fill in',
])('V=%s is no finding', (written) => expect(mistakes(`V=${written}\n`)).toEqual([]))

test('bare JSON keeps a # inside its strings', () => {
  expect(parseDotenv('V={"title": "Order #12"} # note').V).toBe('{"title": "Order #12"}')
})

test('an escaped dollar is the right spelling for Next, and a finding beside dotenv', async () => {
  const withDependency = (name) => scratch({ 'package.json': { dependencies: { [name]: '*' } }, '.env': R`V=a\$b` })
  expect([await checked(withDependency('next')), await checked(withDependency('dotenv'))]).toEqual([[], ['SPELLING V']])
})

test('a password that takes in a variable of the shell is named', async () => {
  const folder = scratch({ '.env': 'DB_PASSWORD=pa$HOME\nCACHE=$HOME/.cache\n' })
  expect(await checked(folder)).toEqual(['SPELLING DB_PASSWORD'])
})

describe('against dotenv', () => {
  const PIECES = [
    'a',
    'n',
    'r',
    '7',
    ' ',
    '\t',
    '\u00a0',
    '#',
    ' #',
    '"',
    "'",
    '`',
    '\\',
    '$',
    '=',
    ':',
    ',',
    '{',
    '}',
    '[',
    ']',
    'é',
  ]
  const value = (more) =>
    fc.array(fc.constantFrom(...PIECES, ...more), { maxLength: 9 }).map((pieces) => pieces.join(''))
  const quoted = fc
    .tuple(fc.constantFrom('', '', '"', "'", '`'), value(['\n']))
    .map(([quote, text]) => quote + text + quote)
  const settings = seeded(20_000)

  test('a file gives the same values, or a finding for the first that differs', () => {
    let compared = 0
    fc.assert(
      fc.property(quoted, quoted, fc.constantFrom('\n', '\r\n'), (first, second, lineBreak) => {
        const text = `A=${first}\nB=${second}\n`.replaceAll('\n', lineBreak)
        const ours = attempt(() => parseDotenv(text))
        // A reference is meant to differ.
        if (
          ours instanceof ParamsError ||
          /\$\{\w/.test(text) ||
          Object.keys(ours).some((name) => text.includes(`$${name}`))
        )
          return
        const theirs = dotenv.parse(text)
        // In the file's order: after a value that dotenv ends elsewhere, the rest may differ for that reason alone.
        const names = parseDotenvDocument(text, '.env').root.written.map(({ key }) => key)
        const differing = names.findIndex((name) => ours[name] !== theirs[name])
        if (differing < 0) return
        compared++
        expect(mistakes(text).map(({ name }) => name)).toContain(names[differing])
      }),
      settings,
    )
    expect(compared).toBeGreaterThan(1000)
  })

  test('what we write and dotenv reads back is no finding', () => {
    fc.assert(
      fc.property(value(['\n']), (text) => {
        const line = `A=${quoteDotenv(text)}\n`
        if (dotenv.parse(line).A === text) expect(mistakes(line)).toEqual([])
      }),
      settings,
    )
  })
})
