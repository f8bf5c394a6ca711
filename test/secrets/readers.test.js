import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readKeyring, readPublicKey } from '../../src/secrets/keys'
import { parsePhpList, parsePhpString } from '../../src/secrets/layouts/symfony'
import { Vault } from '../../src/secrets/vault'
import { openBackup } from '../../src/secrets/write/backup'
import { ParamsError } from '../support/library'
import { fixture, LAYOUTS, PROD, VALUES, withVault } from './vaults'

test.each([
  ['<?php\n\nreturn [];\n', []],
  ["<?php\n\nreturn array (\n  'A' => NULL,\n  12 => NULL,\n);\n", ['A', '12']],
  ["<?php\n\nreturn [\n    null,\n    7 => null,\n    null,\n    '007' => null,\n];\n", ['0', '7', '8', '007']],
  ["<?php\n/* header */\ndeclare(strict_types=1);\nreturn ['A' => null]; // end", ['A']],
  ["<?php return ['../x' => null];", undefined],
  ["<?php return ['A' => f()];", undefined],
  ["<?php return ['A' => null,,];", undefined],
])('the list %j', (source, names) => {
  expect(parsePhpList(Buffer.from(source))).toEqual(names)
})

test.each([
  ['<?php // a\n\n// B=c/d\nreturn "a-_.~\\x00\\xfF";\n', '612d5f2e7e00ff'],
  ['<?php return "";', ''],
  ['<?php return "\\x4";', undefined],
  ['<?php return "$a";', undefined],
  ['<?php f(); return "a";', undefined],
  ['<?php return "a" . "b";', undefined],
])('the literal %j', (source, hex) => {
  expect(parsePhpString(Buffer.from(source))?.toString('hex')).toBe(hex)
})

const pieces = fc.oneof(
  fc.uint8Array({ maxLength: 3 }),
  fc
    .constantFrom('"', '\\', '\\x', ',', '/*', '//', '=', '[', '{', '}', 'null', '9', '\n', 'AAAA')
    .map((text) => Buffer.from(text)),
)
const splices = fc.array(fc.tuple(fc.nat(), fc.nat(40), pieces), { minLength: 1, maxLength: 3 })
const spliced = (original, changes) =>
  changes.reduce((bytes, [where, length, piece]) => {
    const start = where % (bytes.length + 1)
    return Buffer.concat([bytes.subarray(0, start), piece, bytes.subarray(start + length)])
  }, original)

function rightOrRefused(work) {
  try {
    work()
  } catch (error) {
    if (!(error instanceof ParamsError)) throw error
    expect(error.message).not.toMatch(/[\w+]{30}|correct horse/)
  }
}

test.each(LAYOUTS)('$name: a mangled file gives the right value or a ParamsError', (layout) => {
  const folder = withVault(layout)
  const files = fs.readdirSync(folder.at(PROD)).map((file) => folder.at(`${PROD}/${file}`))
  const property = fc.property(fc.constantFrom(...files), splices, (file, changes) => {
    const original = fs.readFileSync(file)
    fs.writeFileSync(file, spliced(original, changes))
    rightOrRefused(() => {
      const vault = new Vault({ root: folder.root, secretsDir: 'config/secrets', environment: 'prod', processEnv: {} })
      for (const name of vault.names()) expect(vault.text(name)).toBe(VALUES[name])
      readPublicKey(folder.root, vault.layout)
      readKeyring(folder.root, vault.layout)
    })
    fs.writeFileSync(file, original)
  })
  fc.assert(property, { seed: 5, numRuns: 500 })
})

test('so does a mangled backup', () => {
  const given = (file) => ({ file, bytes: fs.readFileSync(fixture(`vault-v1/backup/${file}`)) })
  const [{ file, bytes }, key] = [given('prod.json'), given('backup-private-key.json')]
  const property = fc.property(splices, (changes) =>
    rightOrRefused(() => {
      const { values } = openBackup({ file, bytes: spliced(bytes, changes) }, key)
      expect(Object.fromEntries(Array.from(values, ([name, [{ value }]]) => [name, String(value)]))).toEqual(VALUES)
    }),
  )
  fc.assert(property, { seed: 5, numRuns: 300 })
})
