import dotenv from 'dotenv'
import { execaSync } from 'execa'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { quoteDotenv } from '../../src/formats/dotenv/quote'
import { parseDotenvDocument } from '../../src/formats/dotenv/read'
import { misreadByOthers } from '../../src/tools/dotenv-readers'
import { awkwardText, seeded } from '../support/generators'
import { params } from '../support/in-process'
import { scratch } from '../support/scratch'

const fileOf = (values) => values.map((value, index) => `V${index}=${quoteDotenv(value)}\n`).join('')
const samples = fc.sample(awkwardText, seeded(3000))

test('any value reads back exactly, with nothing left to expand', () => {
  const values = [...samples, 'a\rb', `'"\`#`, ` '"\` $X\n\\n`]
  const { written } = parseDotenvDocument(fileOf(values), '.env').root
  expect(written.flatMap(({ parts }) => parts).filter((part) => typeof part !== 'string')).toEqual([])
  expect(written.map(({ parts }) => parts.join(''))).toEqual(values)
})

test.each(['sh', 'bash'])('%s runs nothing, and reads each value as it is', (shell) => {
  const commands = ['$(touch ran)', '`touch ran`', 'a; touch ran', '~root', 'a:~', '{a,b}', '\\\ntouch ran'].flatMap(
    (text) => [text, `it's "${text}"`, `it's ${text}`],
  )
  const values = [...samples, ...commands].filter((value) => !value.includes('\r'))
  const folder = scratch({ '.env': fileOf(values) })
  const script = `. ./.env; printf '%s\\0' ${values.map((_, index) => `"$V${index}"`).join(' ')}`
  const { stdout } = execaSync(shell, [], { cwd: folder.root, input: script, stripFinalNewline: false })
  expect([stdout.split('\0').slice(0, -1), folder.exists('ran')]).toEqual([values, false])
})

test.each(['https://h.test/x?a=1', '*.test', '[1,2]', 'Grüße', 'a!b'])(
  '%s needs no quotes, so Docker reads it too',
  (value) => expect(quoteDotenv(value)).toBe(value),
)

test.each([
  ['dotenv', {}, `it's $x`],
  ['Next, Vite', { dependencies: { next: '*' } }, 'pa$word'],
])('a value that %s reads differently is named when it is written', async (reader, manifest, value) => {
  const folder = scratch({
    'package.json': { ...manifest, 'incenteev-parameters': { file: '.env', 'env-map': { V: 'X' } } },
    '.env.dist': 'V=\n',
  })
  const { stderr } = await params(folder, ['build'], { env: { X: value } })
  expect(stderr).toMatch(new RegExp(`V is read differently by "?${reader}`))
  expect(stderr).not.toContain(value)
})

test('dotenv and node --env-file read the same wherever no warning says otherwise', () => {
  const { root } = scratch()
  const values = samples.filter((value) => misreadByOthers(root, '.env', [['V', value]]).length === 0)
  expect(samples.filter((value) => !value.includes("'") && !values.includes(value))).toEqual([])
  const folder = scratch({ '.env': fileOf(values) })
  const { stdout } = execaSync(process.execPath, ['--env-file=.env', '-p', 'JSON.stringify(process.env)'], {
    cwd: folder.root,
  })
  for (const parsed of [dotenv.parse(folder.read('.env')), JSON.parse(stdout)]) {
    expect(values.filter((value, index) => parsed[`V${index}`] !== value)).toEqual([])
  }
})

test.each([
  ['docker run --rm --env-file ./.env app', 'A, B, C'],
  ['docker build . && podman run --env-file=$PWD/.env app', 'A, B, C'],
  ['docker run --env-file other.env app', undefined],
  ['docker compose --env-file .env run app', undefined],
  ['docker run db && node --env-file .env app.js', undefined],
])('with the script "%s", the values that Docker would misread are %s', async (up, names) => {
  const folder = scratch({
    'package.json': { scripts: { up }, 'incenteev-parameters': { file: '.env', 'env-map': { C: 'X' } } },
    '.env.dist': 'A="plain"\nB=1 # one\nC=\nD=pg://db/shop?a=1\r\nE=\n',
  })
  const named = async (command) =>
    /--env-file.* of (.*?)\. /.exec((await params(folder, [command], { env: { X: 'two words' } })).stderr)?.[1]
  const sorted = (list) =>
    list
      ?.split(/, | and /)
      .sort()
      .join(', ')
  expect([sorted(await named('build')), await named('build'), sorted(await named('check'))]).toEqual([
    names,
    undefined,
    names,
  ])
})
