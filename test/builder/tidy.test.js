import fs from 'node:fs'
import { parseEnv } from 'node:util'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { plainData } from '../../src/formats/json/data'
import { parseDocument } from '../../src/formats/registry'
import { seeded } from '../support/generators'
import { checked, params } from '../support/in-process'
import { loadEnv } from '../support/library'
import { commit, repository } from '../support/repository'
import { project } from '../support/scratch'

const NAMES = { dotenv: ['.env', '.env.example'], yaml: ['c.yml', 'c.example.yml'], json: ['c.json', 'c.example.json'] }
const text = (lines) => `${lines.replaceAll('|', '\n')}\n`

/** A project whose builds have seen each of the example's versions. The owner's file replaces what they made. */
async function after(format, versions, own) {
  const [file, example] = NAMES[format]
  const folder = project({ file, example }, {})
  for (const version of versions) await params(folder.write({ [example]: text(version) }), ['build'])
  return own === undefined ? folder : folder.write({ [file]: own })
}

async function tidied(folder, file = '.env') {
  expect(await params(folder, ['tidy'])).toMatchObject({ exitCode: 0, stderr: '' })
  const once = folder.tree()
  expect([(await params(folder, ['tidy'])).stdout, folder.tree()]).toEqual([`The "${file}" file is tidy.\n`, once])
  return folder.read(file)
}

test('it says what it does, keeps the old file and the dropped values, and prints no value', async () => {
  const own = text(
    '# Old heading|FAX=none|# For the night job|OLD_TOKEN=Heron-81x77Lm2|# 80 is taken|PORT=81|HOST=a|MINE=1',
  )
  const folder = await after(
    'dotenv',
    ['# Old heading|FAX=none|OLD_TOKEN=|PORT=1|HOST=a', '# Server|HOST=a|PORT=1'],
    own,
  )
  const before = folder.tree()
  const plan = await params(folder, ['tidy', '--dry-run'])
  expect([plan.said, await checked(folder), folder.tree()]).toEqual([
    expect.stringMatching(/^Would tidy the ".env" file\n.*\n {2}- FAX, OLD_TOKEN \(.*\n.*: MINE\.\n$/),
    ['DROPPED_KEY'],
    before,
  ])
  expect(await tidied(folder)).toBe(text('# Server|HOST=a|# 80 is taken|PORT=81||MINE=1'))
  expect([Object.values(folder.tree()).includes(own), await checked(folder)]).toEqual([true, []])
  await params(folder.write({ '.env.example': 'OLD_TOKEN=\n' }), ['build'])
  expect(folder.read('.env')).toContain('# For the night job\nOLD_TOKEN=Heron-81x77Lm2\n')
})

test.each([
  ['remarks', ['A=1 # old|B=1 # old too', 'B=1 # new too|A=1 # new'], 'A=2 # old|B=2 # mine', 'B=2 # mine|A=2 # new'],
  [
    'exports and quotes',
    ['B=1|A=#remark'],
    'export A=\'x y\'|export B="l1|l2"',
    'export B="l1|l2"|export A=\'x y\' #remark',
  ],
  ['an option that is on', ['# Size|# POOL=2 # at most 9|A=1'], 'A=1|POOL=5', '# Size|POOL=5 # at most 9|A=1'],
  ['a key that is off', ['# Port|PORT=1|A=1'], 'A=1|# not today|# PORT=81', '# Port|# not today|# PORT=81|A=1'],
  ['a bare name', ['PORT=1|A=1'], 'A=1|PORT', 'PORT|A=1'],
  ['another value in a comment', ['DB=1|A=1'], 'A=1|DB=dev|# DB=prod', '# DB=prod|DB=dev|A=1'],
  ['a name that is given twice', ['P=1|A=1'], 'P=a|A=1|P=${P}:b', 'P=a|P=${P}:b|A=1'],
  [
    'comments that stand alone',
    ['B=1|A=1'],
    '# Top||A=1|# Under A||B=1|# Under B||# End',
    '# Top||B=1|# Under B||A=1|# Under A||# End',
  ],
  ['a dropped key that is referred to', ['OLD=1|URL=1', 'URL=1'], 'OLD=db|URL=${OLD}/x', 'OLD=db|URL=${OLD}/x'],
  ['a reference that would come too early', ['URL=1|A=1|HOST=1'], 'HOST=h|URL=$HOST|A=1', 'A=1|HOST=h||URL=$HOST'],
  [
    'a value that waits for a rename',
    ['A=1|SMTP_HOST=a', 'A=1|MAIL_HOST=a'],
    'SMTP_HOST=b|A=1|MAIL_HOST=a',
    'A=1|MAIL_HOST=a||SMTP_HOST=b',
  ],
  ["a build's comment for a dropped key", ['A=1|OLD=', 'A=1'], 'A=1|# OLD=', 'A=1'],
])('in a .env file: %s', async (_, versions, own, expected) => {
  const folder = await after('dotenv', versions.slice(0, 1), text(own))
  await params(folder.write({ '.env.example': text(versions.at(-1)) }), ['build'])
  expect(await tidied(folder)).toBe(text(expected))
})

test.each([
  [
    'yaml',
    ['# Old|db:|  fax: 1|  host: a|name: x', '# Shop|name: x # shown|db:|  # Where|  host: a|  port: 1'],
    "# Old|db: # mine|    fax: 1|    extra: [1, 2]|    # At home|    host: 'b'|    # port: 2|name: y|own:|    # inner|    a: 1",
    "# Shop|name: y # shown|db: # mine|  # Where|  # At home|  host: 'b'|  # port: 2|  extra: [1, 2]|own:|  # inner|  a: 1",
  ],
  [
    'yaml',
    ['a: 1|list:|  - x', 'list:|  - x|a: 1'],
    'a: 1|list:|  - y # why|  # - z',
    'list:|  - y # why|  # - z|a: 1',
  ],
  ['yaml', ['ha:|  on: 1|a: 1', 'a: 1|ha: false'], 'ha:|  on: 1|a: 1', 'a: 1|ha:|  on: 1'],
  [
    'json',
    ['{|  "old": 1,|  "a": 1,|  "b": 1|}', '{|  "b": 1,|  "a": 1|}'],
    '{|  "mine": true,|  "old": 1,|  // Why|  "a": 2, // so|  "b": 1|}',
    '{|  "b": 1,|  // Why|  "a": 2, // so|  "mine": true|}',
  ],
])('in %s: %j', async (format, versions, own, expected) => {
  expect(await tidied(await after(format, versions, text(own)), NAMES[format][0])).toBe(text(expected))
})

test("git's history tells the example's old comments and keys from before the first build", async () => {
  const block = { 'incenteev-parameters': { file: '.env', example: '.env.example' } }
  const folder = repository({ 'package.json': block, '.env.example': text('# Old|FAX=1|A=1') })
  commit(folder, { '.env.example': text('# New|A=1'), '.env': text('# Old|FAX=1|# Mine|A=2|OWN=1') })
  expect(await tidied(folder)).toBe(text('# New|# Mine|A=2||OWN=1'))
})

test('the sample of the record tells them too', async () => {
  const record = fs.readFileSync(new URL('../../fixtures/examples-v1/with-former-lines.json', import.meta.url))
  const files = { '.env.example': text('# The port|PORT=1'), '.env': text('# An old comment|PORT=2') }
  const folder = project({ file: '.env' }, { ...files, '.params/examples.json': record })
  expect(await tidied(folder)).toBe(text('# The port|PORT=2'))
})

test('the file keeps its encoding, line ends and mode', async () => {
  const encoded = (lines) => Buffer.from(`\ufeff${text(lines).replaceAll('\n', '\r\n')}`, 'utf16le')
  const folder = await after('dotenv', ['B=1|A=1'], encoded('# é|A=é|B=2'))
  fs.chmodSync(folder.at('.env'), 0o640)
  await tidied(folder)
  expect([fs.readFileSync(folder.at('.env')), folder.mode('.env')]).toEqual([encoded('B=2|# é|A=é'), 0o640])
})

test.each([
  ['dotenv', 'B=1|A=1', 'A=1|source more.sh|B=1', 'line 2 is not NAME=value'],
  ['yaml', 'b: 1|a: 1', 'a: &same [1]|b: *same', 'YAML aliases'],
])('a %s file whose order matters is left alone', async (format, example, own, reason) => {
  const folder = await after(format, [example], text(own))
  expect([(await params(folder, ['tidy'])).stdout, folder.read(NAMES[format][0])]).toEqual([
    expect.stringContaining(reason),
    text(own),
  ])
})

const KEYS = ['A', 'B', 'C', 'D', 'E', 'F']
const VALUES = {
  dotenv: ['1', '', "'a # b'", '"l1\nl2"', '${A}x', '${B:-y}'],
  yaml: ['1', '~', "'a # b'", '[1, 2]', '\n  - x\n  - y', '>\n  text', '\n  in: 1\n  more: 2', '\n  more: 3'],
}

/** Each comment is marked with its author, and numbered. */
function fileOf(format, author) {
  const key = fc.record({ value: fc.constantFrom(...VALUES[format]), shape: fc.nat(6) })
  return fc
    .tuple(fc.shuffledSubarray(KEYS, { minLength: 1 }), fc.array(key, { minLength: 6, maxLength: 6 }))
    .map(([names, keys]) =>
      names
        .map((name, index) => {
          const { value, shape } = keys[index]
          // A reference to a later letter could close a circle.
          const safe = /^\$\{(\w)/.exec(value)?.[1] >= name ? '1' : value
          const line = format === 'dotenv' ? `${name}=${safe}` : `${name}: ${safe}`.replace(' \n', '\n')
          const comment = `# ${author} ${name}${shape}`
          const beside = safe.includes('\n') ? line : `${line} ${comment}`
          const off = safe.includes('\n') || index === 0 ? line : `# ${line}`
          return [line, `${comment}\n${line}`, `${line}\n${comment}\n`, `\n${comment}\n\n${line}`, beside, off, line][
            shape
          ]
        })
        .join('\n'),
    )
}

test.each(['dotenv', 'yaml'])(
  'for any %s file, the app reads the same values, and no comment of the owner is lost',
  async (format) => {
    const [file] = NAMES[format]
    const readers = {
      dotenv: (folder) => [loadEnv({ cwd: folder.root, processEnv: {} }), parseEnv(folder.read(file))],
      yaml: (folder) => [plainData(parseDocument('yaml', folder.read(file), file).root)],
    }
    const files = [fileOf(format, 'old'), fileOf(format, 'new'), fileOf(format, 'mine')]
    const property = fc.asyncProperty(...files, async (old, now, mine) => {
      const folder = await after(format, [old], text(mine))
      await params(folder.write({ [NAMES[format][1]]: text(now) }), ['build'])
      const [before, comments] = [readers[format](folder), folder.read(file).match(/# mine \w+/g) ?? []]
      const result = await tidied(folder, file)
      const shelf = folder.exists('.params/removed.json') ? folder.read('.params/removed.json') : ''
      for (const [index, values] of readers[format](folder).entries())
        for (const name of KEYS) if (!shelf.includes(`"${name}"`)) expect(values[name]).toEqual(before[index][name])
      expect([comments.filter((comment) => !(result + shelf).includes(comment)), /^# old/m.test(result)]).toEqual([
        [],
        false,
      ])
      await params(folder, ['build'])
      expect(folder.read(file)).toBe(result)
    })
    await fc.assert(property, seeded(60))
  },
)
