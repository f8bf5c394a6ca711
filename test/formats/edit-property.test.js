import fc from 'fast-check'
import { CORE_SCHEMA, load, mergeTag } from 'js-yaml'
import { parse as parseJsonc } from 'jsonc-parser'
import { describe, expect, test } from 'vitest'
import { editDocument } from '../../src/formats/edit-document'
import { plainData } from '../../src/formats/json/data'
import { formatOf, parseDocument } from '../../src/formats/registry'
import { entryAt, nodeOf, startsWithPath } from '../../src/formats/tree'
import { anyValue, awkwardText, dice, dotenvFile, jsonFile, seeded, yamlFile } from '../support/generators'

const isMap = (value) => typeof value === 'object' && value !== null && !Array.isArray(value)
const ordered = (value) => {
  if (Array.isArray(value)) return value.map(ordered)
  return isMap(value)
    ? {
        pairs: Object.keys(value)
          .sort()
          .map((key) => [key, ordered(value[key])]),
      }
    : value
}
const ours = (format) => (text) => plainData(parseDocument(format, text, 'f').root)

const FORMATS = {
  yaml: {
    file: yamlFile,
    value: anyValue,
    // Without `json`, js-yaml calls a numeric key that overrides a merged one a duplicate.
    read: (text) =>
      load(/^(?![#%]|---|\.\.\.).*\S/m.test(text) ? text : '{}', {
        schema: CORE_SCHEMA.withTags(mergeTag),
        json: true,
      }),
  },
  json: { file: jsonFile, value: anyValue, read: ours('json') },
  dotenv: { file: dotenvFile, value: awkwardText, read: ours('dotenv') },
}

const pathsIn = (data, path = []) =>
  isMap(data) ? Object.keys(data).flatMap((key) => [[...path, key], ...pathsIn(data[key], [...path, key])]) : []
const at = (data, path) => path.reduce((value, key) => value[key], data)
const put = (map, key, value) =>
  Object.defineProperty(map, key, { value, enumerable: true, writable: true, configurable: true })

/** Draws edits, and applies each to plain data as the model. */
function drawEdits({ roll, pick }, data, donor, values) {
  return values.flatMap((value, index) => {
    const paths = pathsIn(data)
    const parent = pick([[], ...paths.filter((path) => isMap(at(data, path)))])
    const map = at(data, parent)
    const keys = Object.keys(map)
    const fresh = `new${index}`
    const key = keys.length > 0 && roll(2) ? pick(keys) : fresh
    const path = [...parent, key]
    const after = pick([null, undefined, ...keys])
    const kind = roll(5)
    if (kind === 0 && key !== fresh) {
      delete map[key]
      return { kind: 'remove', path }
    }
    if (kind === 1 && key !== fresh) {
      put(map, fresh, map[key])
      delete map[key]
      return { kind: 'rename', path: [...parent, fresh], from: key }
    }
    const donorPaths = pathsIn(plainData(donor.root))
    if (kind > 2 && donorPaths.length > 0) {
      const entry = entryAt(donor.root, pick(donorPaths))
      put(map, key, plainData(entry.value))
      return { kind: 'set', path, after, value: entry.value, source: { document: donor, entry }, whole: kind === 4 }
    }
    put(map, key, JSON.parse(JSON.stringify(value)))
    return { kind: 'set', path, after, value: nodeOf(value) }
  })
}

describe.each(Object.keys(FORMATS))('%s', (format) => {
  const { file, value, read } = FORMATS[format]

  test('edits give the planned values and leave other text alone', () => {
    const values = fc.array(value, { minLength: 1, maxLength: 5 })
    fc.assert(
      fc.property(dice, dice, dice, values, (first, second, third, drawn) => {
        const { text, chunks, lineEnd } = file(first())
        const donor = parseDocument(format, file(second()).text, 'donor')
        const model = JSON.parse(JSON.stringify(read(text)))
        const edits = drawEdits(third(), model, donor, drawn)
        const story = `${text}\n--- edits\n${edits.map((edit) => `${edit.kind} ${edit.path} ${edit.from ?? ''} ${edit.source ? formatOf(edit.source.document).excerpt(edit.source) : JSON.stringify(edit.value && plainData(edit.value))}`).join('\n')}`

        let result
        expect(() => {
          result = editDocument(parseDocument(format, text, 'f'), edits).text
        }, story).not.toThrow()

        expect(ordered(read(result)), `${story}\n--- result\n${result}`).toEqual(ordered(model))
        const touched = edits.flatMap(({ path, from }) => (from ? [path, [...path.slice(0, -1), from]] : [path]))
        for (const chunk of chunks) {
          if (touched.some((path) => startsWithPath(path, chunk.path) || startsWithPath(chunk.path, path))) continue
          // An alias is written out when its anchor changes; block text is quoted when a new neighbour would join it.
          if (/\*n\d/.test(chunk.text) || (!result.includes(chunk.text) && /"one(\\n| )/.test(result))) continue
          expect(result, story).toContain(chunk.text)
        }
        if (lineEnd === '\r\n' && text.includes(lineEnd)) expect(result).not.toMatch(/(?<!\r)\n/)
        if (format === 'json') {
          const errors = []
          parseJsonc(result, errors, { allowTrailingComma: true })
          expect(errors).toEqual([])
          if (!/ \/[/*] |\t\/\/ |,\s*}/.test(text.replaceAll('"x, }"', '').replaceAll('"// no"', '')))
            JSON.parse(result)
        }
      }),
      seeded(1500),
    )
  })

  test('an excerpt holds its entry, whatever the rest of the file was', () => {
    fc.assert(
      fc.property(dice, (rolls) => {
        const { text } = file(rolls())
        const document = parseDocument(format, text, 'f')
        for (const path of pathsIn(read(text))) {
          const alone = read(formatOf(document).excerpt({ document, entry: entryAt(document.root, path) }))
          expect(ordered(alone), text).toEqual({ pairs: [[path.at(-1), ordered(at(read(text), path))]] })
        }
      }),
      seeded(300),
    )
  })
})
