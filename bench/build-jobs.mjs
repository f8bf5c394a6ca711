import assert from 'node:assert/strict'
import fs from 'node:fs'
import path from 'node:path'
import { COMMAND, manifest, times, yamlWith } from './samples.mjs'

const BLOCK = { 'incenteev-parameters': { file: 'parameters.yml' } }
const count = (number) => number.toLocaleString('en')
const slower = (keys) => (keys >= 100_000 ? 8 : keys >= 10_000 ? 2 : 1)

function build(name, keys, local, says) {
  return {
    name,
    files: {
      'package.json': manifest(BLOCK),
      'parameters.yml.dist': yamlWith(keys),
      ...(local && { 'parameters.yml': local }),
    },
    args: [COMMAND, 'build'],
    everyNthRound: slower(keys),
    verify: (stdout) => assert.match(stdout, says),
  }
}

const noChange = (keys) => build(`no-change build, ${count(keys)} keys`, keys, yamlWith(keys), /up to date/)

const create = (keys) => ({
  ...build(`create a file, ${count(keys)} keys`, keys, undefined, /Creating/),
  reset: (cwd) => fs.rmSync(path.join(cwd, 'parameters.yml'), { force: true }),
})

function add(keys) {
  const local = yamlWith(keys, { keeps: (index) => index % 100 !== 50 })
  return {
    ...build(`add ${count(keys / 100)} keys to ${count(keys)}`, keys, local, /Updating/),
    reset: (cwd) => fs.writeFileSync(path.join(cwd, 'parameters.yml'), local),
  }
}

function workspaces(members) {
  const files = times(members, (index) => [
    [`packages/p${index}/package.json`, manifest(BLOCK)],
    [`packages/p${index}/parameters.yml.dist`, yamlWith(100)],
    [`packages/p${index}/parameters.yml`, yamlWith(100)],
  ])
  return {
    name: `--workspaces, ${members} members of 100 keys`,
    files: { 'package.json': manifest({ workspaces: ['packages/*'] }), ...Object.fromEntries(files.flat()) },
    args: [COMMAND, 'build', '--workspaces'],
    verify: (stdout) => assert.equal(stdout.match(/up to date/g).length, members),
  }
}

export default [
  ...[10_000, 100_000].map(noChange),
  ...[10_000, 100_000].map(create),
  ...[10_000, 100_000].map(add),
  ...[20, 200].map(workspaces),
]
