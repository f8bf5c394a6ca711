import fs from 'node:fs'
import { execa } from 'execa'
import { describe, expect, test } from 'vitest'
import { REPOSITORY } from '../support/command'
import { linkPackage } from '../support/repository'
import { cleanEnv, scratch } from '../support/scratch'

const RELEASES = fs.readdirSync(`${REPOSITORY}/fixtures`).filter((name) => name.startsWith('release-'))

/** `check` has come to list the keys that the dist file has dropped. */
const isNewNote = (item) => item?.code === 'DROPPED_KEY' && item.severity === 'note' && item.file === 'config.yml'

describe.each(RELEASES)('%s', (release) => {
  const fixture = (name) => `${REPOSITORY}/fixtures/${release}/${name}`
  const read = (name) => fs.readFileSync(fixture(name), 'utf8')

  test('its program and its stored data give what they gave then', async () => {
    const folder = scratch(JSON.parse(read('project.json')))
    const options = { cwd: folder.root, env: cleanEnv(folder), extendEnv: false }
    const { stdout } = await execa(process.execPath, [fixture('program.cjs'), REPOSITORY], options)
    // A result may gain fields, and notes, which fail nothing.
    const withoutNotes = (text) =>
      JSON.parse(text, (_, value) => (Array.isArray(value) ? value.filter((item) => !isNewNote(item)) : value))
    expect(withoutNotes(stdout)).toMatchObject(JSON.parse(read('printed.json')))
  })

  test("its typed program compiles against today's types", async () => {
    const compilerOptions = { module: 'nodenext', strict: true, noUncheckedIndexedAccess: true, types: [] }
    const folder = scratch({ 'program.mts': read('typed-program.mts'), 'tsconfig.json': { compilerOptions } })
    const options = { cwd: linkPackage(folder).root, reject: false }
    expect(await execa(`${REPOSITORY}/node_modules/.bin/tsc`, ['--noEmit'], options)).toMatchObject({
      exitCode: 0,
      stdout: '',
    })
  })
})
