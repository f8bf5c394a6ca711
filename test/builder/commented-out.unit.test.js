import fs from 'node:fs'
import dotenv from 'dotenv'
import { describe, expect, test } from 'vitest'
import { REPOSITORY } from '../support/command'
import { checked, params } from '../support/in-process'
import { build, loadEnv, parseDotenv } from '../support/library'
import { project } from '../support/scratch'

const lines = (...rows) => `${rows.join('\n')}\n`
const withFiles = (example, local) => project({ file: '.env' }, { '.env.example': example, '.env': local })

/** Builds, after these changes, and gives the notes. */
async function notes(folder, changes = {}) {
  const { findings } = await build({ cwd: folder.write(changes).root, processEnv: {} })
  return findings.map(({ cause, fix }) => `${cause} ${fix}`.trim())
}

describe('a key that its owner commented out', () => {
  test.each(['# B=mine', '#B=2', '# export B = mine', 'B'])('as %j stays off, and is named once', async (line) => {
    const folder = withFiles('A=1\nB=2\n', lines('A=1', line))
    expect(await notes(folder)).toEqual([expect.stringMatching(/^B is commented out/)])
    expect([await notes(folder), folder.read('.env')]).toEqual([[], lines('A=1', line)])
    expect(await params(folder, ['check', '--strict'])).toMatchObject({
      exitCode: 0,
      stderr: expect.stringContaining('B is commented out'),
    })
  })

  test("is not the example's own alternative", async () => {
    const folder = withFiles('A=1\nB=2\n# B=3\n', 'A=1\n# B=3\n')
    expect([await notes(folder), folder.read('.env')]).toEqual([[], 'A=1\nB=2\n# B=3\n'])
  })

  test('nor an option that has since become a key', async () => {
    const folder = withFiles('A=1\n# B=2\n')
    await notes(folder)
    await notes(folder, { '.env.example': 'A=1\nB=2\n' })
    expect(loadEnv({ cwd: folder.root, processEnv: {} }).B).toBe('2')
  })

  test('nor a required one', () =>
    expect(notes(withFiles('# @required\nB=\n', '# B=mine\n'))).rejects.toThrow(/required/))
})

describe('a new commented-out option', () => {
  const EXAMPLE = lines(
    'A=1',
    '',
    '# --- Cache ---',
    '',
    '# Seconds',
    '# TTL=5',
    '# Entries',
    '# SIZE=9',
    '',
    'B=2',
    '# default = none',
    '# LAST=1',
  )

  test('arrives with its comment and in its place, is no drift, and stays away once it is deleted', async () => {
    const folder = withFiles(EXAMPLE, 'A=1\n\nB=2\n')
    expect(await checked(folder)).toEqual([])
    expect((await params(folder, ['build'])).stdout).toContain('TTL, SIZE, LAST (new option, as a comment)')
    expect(folder.read('.env')).toBe(EXAMPLE)
    await notes(folder, { '.env': 'A=1\nB=2\n' })
    expect(folder.read('.env')).toBe('A=1\nB=2\n')
  })

  test('does not come twice where its owner has switched it on, and its neighbour follows it', async () => {
    const folder = withFiles(EXAMPLE, lines('A=1', '', '# --- Cache ---', '', '# Seconds', 'TTL=60', '', 'B=2'))
    expect(await notes(folder)).toEqual([])
    expect(folder.read('.env')).toBe(EXAMPLE.replace('# TTL=5', 'TTL=60'))
  })

  test("keeps the file's line ends", async () => {
    const folder = withFiles('A=1\n# B=2\n', 'A=1\r\nC=3')
    await notes(folder)
    expect(folder.read('.env')).toBe('A=1\r\n# B=2\r\nC=3')
  })
})

const TIDY = 'To clear out unused keys, run "params tidy".'

test.each([
  ['a quote', '# RULES=\'[\n#   {"a": 1},\n#   B=2\n# ]\'\n'],
  ['a bracket', '# RULES={\n#   "a": [1]\n# }\n'],
  ['a backslash', '# RULES=a \\\n#   b\n'],
])('an option that %s runs on over several lines arrives whole', async (_, option) => {
  const folder = withFiles('A=1\n\nZ=1\n')
  await notes(folder)
  await notes(folder, { '.env.example': `A=1\n\n${option}\nZ=1\n` })
  expect(folder.read('.env')).toBe(`A=1\n\n${option}\nZ=1\n`)
})

describe('a key that the example has dropped', () => {
  test('is not named again at each return from its branch', async () => {
    const folder = withFiles('A=1\nSEARCH=1\n')
    const counts = []
    for (const text of ['A=1\nSEARCH=1\n', 'A=1\n', 'A=1\nSEARCH=1\n', 'A=1\n'])
      counts.push((await notes(folder, { '.env.example': text })).length)
    expect(counts).toEqual([0, 1, 0, 0])
  })

  test('is named if it was an option that its owner switched on', async () => {
    const folder = withFiles('A=1\n# BUCKET=\n', 'A=1\nBUCKET=mine\n')
    await notes(folder)
    expect(await notes(folder, { '.env.example': 'A=1\n' })).toEqual([
      `BUCKET is not in .env.example, and kept in your file. ${TIDY}`,
    ])
  })

  test('is named once, and kept', async () => {
    const folder = withFiles('MAIL_PASS=a\nLEGACY=1\nOLD_API_KEY=\n')
    await notes(folder)
    fs.appendFileSync(folder.at('.env'), 'MY_OWN=1\n')
    expect(await notes(folder, { '.env.example': 'MAIL_PASSWORD=a\nMAPS_API_KEY=\n' })).toEqual([
      `MAIL_PASS, LEGACY, OLD_API_KEY are not in .env.example, and kept in your file. ${TIDY}`,
    ])
    expect([await notes(folder), folder.read('.env')]).toEqual([[], expect.stringContaining('MAIL_PASS=a')])
  })

  test('is known from format 1 of what a build remembers', async () => {
    const seen = fs.readFileSync(`${REPOSITORY}/fixtures/seen-v1/seen.json`)
    const folder = withFiles('A=1\nOFF=1\n# OPTION=1\n', 'A=1\nGONE=1\nMY_OWN=1\n# OFF=1\n').write({
      '.params/seen.json': seen,
    })
    expect([await notes(folder), folder.read('.env').includes('OPTION')]).toEqual([
      [`GONE is not in .env.example, and kept in your file. ${TIDY}`],
      false,
    ])
  })

  test.each([
    ['damaged', { '.params/seen.json': '{ "version' }, 0],
    ['from a later release', { '.params/seen.json': '{ "version": 2 }' }, 1],
    ['impossible to write', { '.params': 'a file' }, 1],
  ])('and a memory that is %s fails nothing', async (_, files, again) => {
    const folder = withFiles('A=1\n', 'A=1\nGONE=plum\n')
    expect([(await notes(folder, files)).length, (await notes(folder)).length]).toEqual([1, again])
    expect(Object.entries(folder.tree()).filter(([name, text]) => name !== '.env' && text?.includes('plum'))).toEqual(
      [],
    )
  })
})

describe('a line that dotenv passes over or reads loosely', () => {
  test.each([
    ['// Mail', []],
    ['SSH_AUTH_SOCK', []],
    ['[mail]', []],
    ['some words', ['PASSED_OVER']],
    ['FROM="Help Desk" <a@b> # note', ['SPELLING FROM']],
    ["SAYS='it's'", ['SPELLING SAYS']],
    ['HOST=${db.host}', ['SPELLING HOST']],
  ])('%j stays, and stops nothing', async (line, findings) => {
    const text = lines('A=1', line, 'B=2')
    const folder = withFiles(text)
    await notes(folder)
    expect([folder.read('.env'), await checked(folder)]).toEqual([text, findings])
    expect(loadEnv({ cwd: folder.root, processEnv: {} })).toEqual({ ...dotenv.parse(text), APP_ENV: 'dev' })
    expect(() => parseDotenv(text)).toThrow(/^\.env:2/)
  })

  test.each(['KEY=-----BEGIN KEY-----\nAAAA\n-----END KEY-----\n', 'JSON={\n  "a": 1\n}\n'])(
    'is still an error where it would cut %j short',
    (text) => expect(() => loadEnv({ cwd: withFiles('', text).root, processEnv: {} })).toThrow(/^\.env:2/),
  )

  test('or where a default would replace what it was to set', async () => {
    await expect(notes(withFiles('PW=sample\n', 'PW mine\n'))).rejects.toThrow(
      /^\.env:1:1: this line is not NAME=value/,
    )
  })
})

test('an adopted YAML file has the same habits', async () => {
  const block = { file: 'c.yml', 'parameter-key': false, recursive: true, 'keep-outdated': true, ask: 'blanks' }
  const local = lines('# port: 80', 'a:', '  x: 1', '  # on: true', 'b:', '  old: 1', '  mine: 1')
  const folder = project(block, {
    'c.yml': local,
    'c.yml.dist': lines('port: 80', 'a:', '  x: 1', '  on: true', 'b:', '  old: 1'),
  })
  expect([await notes(folder), folder.read('c.yml')]).toEqual([
    [expect.stringMatching(/^port, a\.on are commented out/)],
    local,
  ])
  const changed = { 'c.yml.dist': lines('port: 80', 'a:', '  x: 1', '  on: true', 'b:', '  on: false') }
  expect(await notes(folder, changed)).toEqual([`b.old is not in c.yml.dist, and kept in your file. ${TIDY}`])
  expect(folder.read('c.yml')).toBe(local.replace('b:\n', 'b:\n  on: false\n'))
})

test('two entries for one file each remember their own example', async () => {
  const block = ['a', 'b'].map((name) => ({ file: '.env', 'dist-file': name }))
  const folder = project(block, { a: 'A=1\n', b: 'B=1\n' })
  await notes(folder)
  expect(await notes(folder)).toEqual([])
})
