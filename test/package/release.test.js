import fs from 'node:fs'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { cleanEnv, REPOSITORY } from '../support/command'
import { scratch } from '../support/scratch'

test('a program and the stored data of release 3a355e0 give what they gave then', async () => {
  const fixture = (name) => `${REPOSITORY}/fixtures/release-3a355e0/${name}`
  const read = (name) => JSON.parse(fs.readFileSync(fixture(name), 'utf8'))
  const folder = scratch(read('project.json'))
  const options = { cwd: folder.root, env: cleanEnv(folder), extendEnv: false }
  const { stdout } = await execa(process.execPath, [fixture('program.cjs'), REPOSITORY], options)
  // A result may gain fields.
  expect(JSON.parse(stdout)).toMatchObject(read('printed.json'))
})
