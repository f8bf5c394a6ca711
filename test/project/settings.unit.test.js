import fs from 'node:fs'
import Ajv from 'ajv'
import { expect, test } from 'vitest'
import { FORMAT_NAMES } from '../../src/formats/registry'
import { FILE_RULES, readBlock } from '../../src/project/file-settings'
import { readProject } from '../../src/project/project'
import { scratch } from '../support/scratch'

const schema = JSON.parse(fs.readFileSync(new URL('../../schema.json', import.meta.url), 'utf8'))
const block = (file) => ({ 'incenteev-parameters': { file } })

test.each([
  [{ 'package.json': { ...block('top.yml'), extra: block('extra.yml') } }, 'top.yml'],
  [{ 'package.json': { extra: block('extra.yml') }, 'composer.json': { extra: block('php.yml') } }, 'extra.yml'],
  [{ 'package.json': {}, 'composer.json': { extra: block('php.yml') } }, 'php.yml'],
  [{}, 'parameters.yml'],
])('the first block found wins: %j', (files, file) => {
  expect(readProject(scratch(files).root).files).toMatchObject([{ file }])
})

test.each([
  [{}, /needs "file"/],
  [[{ file: 'a.yml' }, 'b.yml'], /\[1\] must be an object/],
  [{ file: 'a.yml', 'keep-outdated': 'yes' }, /"keep-outdated".*must be true or false/],
  [{ file: 'parameters.php' }, /PHP files are not supported/],
  [{ file: 'parameters.xml' }, /XML files/],
  [{ file: 'parameters.ini' }, /INI files/],
  [{ file: '.env', 'parameter-key': 'x' }, /no top-level key/],
])('%j is refused', (config, message) => expect(() => readBlock(config, '.', 'package.json')).toThrow(message))

test('an unknown key is a warning with a suggestion', () => {
  const { findings } = readBlock({ file: 'a.yml', dist_file: 'x' }, '.', 'package.json')
  expect(findings).toMatchObject([{ code: 'UNKNOWN_SETTING', fix: 'Did you mean "dist-file"?' }])
})

test('the JSON Schema accepts just what the validator accepts without a word', () => {
  const bySchema = new Ajv({ strictRequired: false, strictTypes: false }).compile(schema)
  const byValidator = (config) => {
    try {
      return readBlock(config, '.', 'package.json').findings.length === 0
    } catch {
      return false
    }
  }
  const values = [true, false, null, 1, '', 'x', 'json', 'a\0', [], ['x'], [''], [1], {}, { a: 'B' }, { a: 1 }]
  const keys = [...Object.keys(FILE_RULES), 'unknown']
  const entries = keys.flatMap((key) => values.map((value) => ({ file: 'a.yml', [key]: value })))
  const configs = [
    ...entries,
    ...entries.map((entry) => [entry]),
    ...values,
    { file: 'a', 'parameter-key': 'k', 'parameter-keys': ['k'] },
    { file: 'a', example: 'b', 'dist-file': 'b' },
  ]
  expect(configs.filter((config) => bySchema(config) !== byValidator(config))).toEqual([])
  expect(Object.keys(schema.definitions.file.properties)).toEqual(Object.keys(FILE_RULES))
})

test('the schema lists the formats of the registry', () => {
  expect(schema.definitions.file.properties.format.enum).toEqual([...FORMAT_NAMES, 'text'])
})
