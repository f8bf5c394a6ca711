import fs from 'node:fs'
import { expect, test } from 'vitest'
import { findFiles } from '../../src/system/glob'
import { scratch } from '../support/scratch'

const NAMES = ['a.yml', 'b.json', 'x/c.yml', 'x/y/d.yml', 'x/.hidden/e.yml', 'x/node_modules/f.yml', 'o (1)/g.yml']

test.each([
  [['*.yml'], ['a.yml']],
  [['./*.{yml,json}'], ['a.yml', 'b.json']],
  [['x/**/*.yml'], ['x/c.yml', 'x/y/d.yml']],
  [['x/**/*.yml', '!x/y/**'], ['x/c.yml']],
  [['x/.hidden/*'], ['x/.hidden/e.yml']],
  [['x/../*.json', 'b.json'], ['b.json']],
  [['o \\(1\\)/*'], ['o (1)/g.yml']],
  [['absent/*'], []],
])('%j finds %j, and a link that loops adds nothing', (patterns, found) => {
  const folder = scratch(Object.fromEntries(NAMES.map((name) => [name, ''])))
  fs.symlinkSync('..', folder.at('x/y/up'))
  expect(findFiles(folder.root, patterns)).toEqual(found)
})
