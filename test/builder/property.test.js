import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { plainData } from '../../src/formats/json/data'
import { parseDocument } from '../../src/formats/registry'
import { dice, dotenvFile, jsonFile, seeded, yamlFile } from '../support/generators'
import { build } from '../support/library'
import { scratch } from '../support/scratch'

const isMap = (value) => typeof value === 'object' && value !== null && !Array.isArray(value)

/** The rules once more, on plain data. */
function model(dist, local, recursive) {
  const entries = Object.entries(dist).map(([key, value]) => {
    if (!Object.hasOwn(local, key)) return [key, value]
    const descends = recursive && isMap(value) && Object.keys(value).length > 0 && isMap(local[key])
    return [key, descends ? model(value, local[key], true) : local[key]]
  })
  return Object.fromEntries(entries)
}

test.each([
  ['yaml', yamlFile],
  ['json', jsonFile],
  ['dotenv', dotenvFile],
])(
  '%s: a build gives the planned values, a second changes nothing, and removed values return',
  async (format, file) => {
    const folder = scratch()
    const read = (text) => plainData(parseDocument(format, text, 'f').root)
    await fc.assert(
      fc.asyncProperty(dice, dice, fc.boolean(), async (first, second, recursive) => {
        const [dist, local] = [file(first()).text, file(second()).text]
        const story = `${dist}\n--- local\n${local}`
        const config = { file: 'f', format, recursive, 'parameter-key': false, 'keep-outdated': false }
        const run = async () => (await build({ cwd: folder.root, config, processEnv: {} })).files[0]
        fs.rmSync(folder.at('.params'), { recursive: true, force: true })
        folder.write({ 'f.dist': dist, f: local })

        await run()
        expect(read(folder.read('f')), story).toEqual(model(read(dist), read(local), recursive))
        expect((await run()).status, story).toBe('unchanged')

        // The old keys come back: each must be restored, not taken as a default.
        folder.write({ 'f.dist': local })
        const changes = (await run()).changes.filter(({ action }) => action === 'add')
        expect(changes, story).toEqual([])
        if (!recursive) expect(read(folder.read('f')), story).toEqual(read(local))
      }),
      seeded(150),
    )
  },
)
