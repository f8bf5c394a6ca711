// Whatever a file holds, only a ParamsError may come out. The test's own time limit is the bound on time.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { editDocument } from '../../src/formats/edit-document'
import { formatOf, parseDocument } from '../../src/formats/registry'
import { scalarOf } from '../../src/formats/tree'
import { maskCredentials } from '../../src/guesses/secrecy/mask'
import { readComment } from '../../src/schema/read-comment'
import { readTyped } from '../../src/schema/typed-text'
import { dice, dotenvFile, jsonFile, seeded, yamlFile } from '../support/generators'
import { LOCAL, scratch } from '../support/scratch'
import { load, ParamsError, parseDotenv } from '../support/shipped'

const TOKENS = [
  ...'\n\n\n   \t\r:-?,[]{}#&*!|>\'"%@`\\$=()/a1é',
  ': ',
  '- ',
  '? ',
  '<<: ',
  '---\n',
  '...\n',
  '&n0 ',
  '*n0',
  '!!int ',
  '|+',
  '${',
  ':-',
  '/*',
  '*/',
  '//',
  '\\u',
  '@type ',
  '@choices ',
  '\ufeff',
]
const soup = (tokens) => fc.array(fc.constantFrom(...tokens), { maxLength: 24 }).map((parts) => parts.join(''))

/** A good file with a few pieces cut out or put in. */
const damaged = (file) =>
  fc
    .tuple(dice, fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', ...TOKENS)), { maxLength: 4 }))
    .map(([rolls, cuts]) =>
      cuts.reduce(
        (text, [at, length, piece]) =>
          text.slice(0, at % (text.length + 1)) + piece + text.slice((at % (text.length + 1)) + length),
        file(rolls()).text,
      ),
    )

function orRefusal(work) {
  try {
    return work()
  } catch (error) {
    expect(error).toBeInstanceOf(ParamsError)
    return undefined
  }
}

function exercise(format, text) {
  const document = orRefusal(() => parseDocument(format, text, 'f'))
  if (!document) return
  orRefusal(() => formatOf(document).standardised?.(document))
  orRefusal(() => formatOf(document).asNewFile?.(document, 'f'))
  const visit = (map, parent) => {
    for (const [key, entry] of [...map.entries].slice(0, 3)) {
      const path = [...parent, key]
      const source = { document, entry }
      readComment(source)
      orRefusal(() => formatOf(document).excerpt(source))
      orRefusal(() => editDocument(document, [{ kind: 'remove', path }]))
      orRefusal(() => editDocument(document, [{ kind: 'set', path, value: scalarOf('x') }]))
      orRefusal(() =>
        editDocument(document, [{ kind: 'set', path: [...parent, 'fresh'], after: key, value: entry.value, source }]),
      )
      if (entry.value.kind === 'map' && parent.length < 2) visit(entry.value, path)
    }
  }
  visit(document.root, [])
}

test.each([
  ['yaml', yamlFile],
  ['json', jsonFile],
  ['dotenv', dotenvFile],
])('the %s reader and editor', (format, file) => {
  fc.assert(
    fc.property(fc.oneof(damaged(file), soup(TOKENS)), (text) => exercise(format, text)),
    seeded(600),
  )
})

test('typed text is never refused without a default, and .env references expand or are refused', () => {
  fc.assert(
    fc.property(soup([...TOKENS, '$A', '${B', '\nA=', '\nB=', ':=', ':?']), (text) => {
      expect(readTyped(text, { hasOnlyText: false, annotations: {}, distValue: undefined })).toHaveProperty('value')
      orRefusal(() => parseDotenv(`A=${text}`))
    }),
    seeded(3000),
  )
})

test('references and processors', () => {
  const folder = scratch()
  const processors =
    'string bool not int float trim base64 json csv url query_string urlencode file const defined resolve key:a default:a default: key:0'.split(
      ' ',
    )
  const expression = fc
    .array(fc.constantFrom(...processors), { maxLength: 3 })
    .map((steps) => `%env(${[...steps, 'X'].join(':')})%`)
  const text = fc.oneof(
    expression,
    soup(['%', '%', '%a%', '%b%', '%b.a%', '%a.0%', '%env(X)%', 'env(', ')', ':', '.', '20', ' ', 'a']),
  )
  const value = fc.oneof(
    text,
    fc.array(text, { maxLength: 2 }),
    fc.dictionary(fc.oneof(text, fc.constant('a')), text, { maxKeys: 2 }),
  )
  const parameters = fc.dictionary(fc.constantFrom('a', 'b', '%a%', 'env(X)'), value)
  const variable = fc.option(soup([...TOKENS, '%a%', '%env(resolve:X)%', 'x://', '{"a":1}']), { nil: undefined })
  fc.assert(
    fc.property(parameters, variable, (values, X) => {
      const loaded = load({
        cwd: folder.write({ [LOCAL]: JSON.stringify({ parameters: values }) }).root,
        processEnv: { X },
      })
      for (const work of [() => loaded.get('a'), () => loaded.explain('b.a'), () => loaded.all()]) orRefusal(work)
      JSON.stringify(loaded)
    }),
    seeded(1000),
  )
})

// Each is quadratic, or worse, for a careless pattern or scan.
const LONG = 200_000
test.each([
  ' ',
  '\n',
  '[',
  '{',
  '"',
  "'",
  '\\',
  '$(',
  '${',
  '%',
  '%a',
  '@',
  'a',
  'a.',
  'a=',
  '://',
  '"a":',
  ' @type',
  ' #',
  '\n#',
  '\n ]',
  '&a ',
  '!a ',
  '- ',
  '? ',
  '1',
  '/*',
])('a long run of %j', (piece) => {
  const run = piece.repeat(LONG / piece.length)
  for (const text of [`a: ${run}`, `a: x${run}x`, `# ${run}x\na: 1`, `a: [\n${run}\n]`]) exercise('yaml', text)
  for (const text of [`{"a": ${run}}`, `{"a": ${JSON.stringify(run)}}`]) exercise('json', text)
  for (const text of [`A=${run}`, `A=x${run}x`, `A="${run}"`]) exercise('dotenv', text)
  expect(maskCredentials(run).length).toBeGreaterThan(0)
  const chains = ['csv:', 'url:', 'query_string:', 'base64:', 'float:', 'resolve:'].map((chain) => `%env(${chain}X)%`)
  const folder = scratch({ [LOCAL]: JSON.stringify({ parameters: { run, chains } }) })
  for (const X of [`${run}x`, `x://${run}:x`]) {
    const loaded = load({ cwd: folder.root, processEnv: { X } })
    orRefusal(() => loaded.all())
    JSON.stringify(loaded)
  }
})
