import dotenv from 'dotenv'
import { execaSync } from 'execa'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { quoteDotenv } from '../../src/formats/dotenv/quote'
import { parseDotenvDocument } from '../../src/formats/dotenv/read'
import { awkwardText, seeded } from '../support/generators'
import { scratch } from '../support/scratch'

const fileOf = (values) => values.map((value, index) => `V${index}=${quoteDotenv(value)}\n`).join('')
const samples = fc.sample(awkwardText, seeded(3000))

test('any value reads back exactly, with nothing left to expand', () => {
  const values = [...samples, 'a\rb', `'"\`#`, ` '"\` $X\n\\n`]
  const { written } = parseDotenvDocument(fileOf(values), '.env').root
  expect(written.flatMap(({ parts }) => parts).filter((part) => typeof part !== 'string')).toEqual([])
  expect(written.map(({ parts }) => parts.join(''))).toEqual(values)
})

test('dotenv and node --env-file read the same wherever one kind of quote is free', () => {
  const values = samples.filter((value) => !value.includes("'") || !value.includes('`') || !/["\\$]/.test(value))
  const folder = scratch({ '.env': fileOf(values) })
  const { stdout } = execaSync(process.execPath, ['--env-file=.env', '-p', 'JSON.stringify(process.env)'], {
    cwd: folder.root,
  })
  for (const parsed of [dotenv.parse(folder.read('.env')), JSON.parse(stdout)]) {
    expect(values.filter((value, index) => parsed[`V${index}`] !== value)).toEqual([])
  }
})
