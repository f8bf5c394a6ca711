// What runs at every install or start, in a git checkout that has had `params init` and a first build; and the peers.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { PEERS } from './install.mjs'
import { app, COMMAND, dotenvWith, EXPECT_VARIABLES, manifest, times, yamlWith } from './samples.mjs'

function adopt(cwd) {
  const run = (file, ...args) =>
    execFileSync(file, args, { cwd, env: { PATH: process.env.PATH, HOME: cwd }, stdio: 'ignore' })
  run('git', 'config', '--global', 'user.name', 'A Developer')
  run('git', 'config', '--global', 'user.email', 'developer@example.test')
  run('git', 'init')
  run(process.execPath, COMMAND, 'init')
  run('git', 'add', '--all')
  run('git', 'commit', '--message', 'Adopt parameter-handler')
  run(process.execPath, COMMAND, 'build')
  assert.equal(JSON.parse(fs.readFileSync(`${cwd}/package.json`, 'utf8')).params['check-at-start'], true)
}

const yamlFiles = (text) => ({ 'parameters.yml': text, 'parameters.yml.dist': text })
const dotenvFiles = (text) => ({ '.env': text, '.env.example': text })
const DOTENV_FILES = dotenvFiles(dotenvWith(100))
/** An anchor is more than formats/yaml/simple.ts reads, so js-yaml is loaded. */
const WITH_ANCHOR = yamlFiles(`${yamlWith(99)}    host: &host a\n`)

const build = (name, files) => ({
  name: `no-change build, ${name}`,
  files: { 'package.json': manifest(), ...files },
  prepare: adopt,
  args: [COMMAND, 'build'],
  env: { npm_lifecycle_event: 'postinstall', npm_command: 'install', npm_config_user_agent: 'npm/10.8.2' },
  verify: (stdout) => assert.match(stdout, /up to date/),
})

const expectParameters = (expression) => `if (${expression}.key_96 !== 96) process.exit(1)`
const LOAD = expectParameters("require('parameter-handler').load().all()")
const data = Object.fromEntries(
  times(100, (i) => [`key_${i}`, [`host-${i}.example.test`, i, true, `text ${i}`, null][i % 5]]),
)
const schema = Object.fromEntries(Object.keys(data).map((key) => [key, { format: '*', default: null }]))

export default [
  build('100 commented keys of YAML', yamlFiles(yamlWith(100, { commentEvery: 1 }))),
  build('100 keys of YAML with an anchor', WITH_ANCHOR),
  build('.env of 100', DOTENV_FILES),
  build(
    '.env of 100, 10 of them optional and empty',
    dotenvFiles(dotenvWith(90) + times(10, (i) => `# Optional\nNOTE_${i}=\n`).join('')),
  ),
  build('.env of 100, one commented out, so with no short cut', {
    ...DOTENV_FILES,
    '.env': `# ${dotenvWith(100).replace('0"', 'off"')}`,
  }),
  app('load().all(), 100 parameters', yamlFiles(yamlWith(100)), LOAD, { prepare: adopt }),
  app('load().all(), 100 parameters with an anchor', WITH_ANCHOR, LOAD, { prepare: adopt }),
  app(
    'peer: config, 100 parameters in JSON',
    { 'config/default.json': JSON.stringify(data) },
    expectParameters("require('config').util.toObject()"),
    { peer: PEERS.config },
  ),
  app(
    'peer: convict, 100 parameters in JSON',
    { 'local.json': JSON.stringify(data), 'schema.json': JSON.stringify(schema) },
    expectParameters("require('convict')(require('./schema.json')).loadFile('local.json').validate().getProperties()"),
    { peer: PEERS.convict },
  ),
  app('.env preload, 100 variables', DOTENV_FILES, `require('parameter-handler/register'); ${EXPECT_VARIABLES}`, {
    prepare: adopt,
  }),
  app('peer: dotenv, 100 variables', DOTENV_FILES, `require('dotenv').config({ quiet: true }); ${EXPECT_VARIABLES}`, {
    peer: PEERS.dotenv,
  }),
]
