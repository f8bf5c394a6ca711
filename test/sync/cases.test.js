// Runs each folder of fixtures/sync, whose README gives the layout.
import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { build } from '../support/library'
import { cleanEnv, scratch } from '../support/scratch'

const CASES = fileURLToPath(new URL('../../fixtures/sync', import.meta.url))
const EXPECTED = '.expected'

/** The text of each file, apart from what a build remembers. */
function filesIn(root) {
  const names = fs.readdirSync(root, { recursive: true }).map((name) => name.replaceAll(path.sep, '/'))
  return Object.fromEntries(
    names
      .filter((name) => !name.startsWith('.params') && fs.statSync(path.join(root, name)).isFile())
      .map((name) => [name, fs.readFileSync(path.join(root, name), 'utf8')]),
  )
}

function readCase(name) {
  const { 'case.json': json, ...files } = filesIn(path.join(CASES, name))
  const { entry, ...settings } = JSON.parse(json)
  const given = { 'package.json': JSON.stringify({ 'incenteev-parameters': entry }) }
  const expected = {}
  for (const [file, text] of Object.entries(files)) {
    if (file.endsWith(EXPECTED)) expected[file.slice(0, -EXPECTED.length)] = text
    else given[file.replace(/\.before$/, '')] = text
  }
  return { ...settings, given, expected }
}

/** Builds, and expects exactly the questions that `answers` lists. */
async function buildWith(folder, variables, answers) {
  const asked = []
  const prompt = ({ name }) => answers[asked.push(name) - 1]?.[1]
  const report = await build({ cwd: folder.root, processEnv: cleanEnv(folder, variables), prompt: answers && prompt })
  expect(asked).toEqual((answers ?? []).map(([name]) => name))
  return report
}

function statusOf(before, after) {
  if (before === undefined) return 'created'
  return before === after ? 'unchanged' : 'updated'
}

test.each(fs.readdirSync(CASES).filter((name) => name !== 'README.md'))('%s', async (name) => {
  const { given, expected, variables, answers, changes, error } = readCase(name)
  const folder = scratch(given)
  if (error) {
    const before = folder.tree()
    await expect(buildWith(folder, variables, answers)).rejects.toMatchObject(error)
    expect(folder.tree()).toEqual(before)
    return
  }

  const { files } = await buildWith(folder, variables, answers)
  expect(filesIn(folder.root)).toEqual({ ...given, ...expected })
  for (const { file, status } of files) expect(status).toBe(statusOf(given[file], expected[file]))
  if (changes) expect(files[0].changes.map(({ action, name }) => `${action} ${name}`)).toEqual(changes)

  const built = folder.tree()
  const again = await buildWith(folder, variables, answers && [])
  expect(again.files).toMatchObject(files.map(() => ({ status: 'unchanged', changes: [] })))
  expect(folder.tree()).toEqual(built)
})
