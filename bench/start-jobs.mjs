// The three things that run at every install or start: each as it is, as released, and in a project after `init`.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { RELEASE } from './peers.mjs'
import { COMMAND, dotenvWith, EXPECT_VARIABLES, expectParameters, manifest, yamlWith } from './samples.mjs'

function initialise(cwd) {
  const options = { cwd, env: { PATH: process.env.PATH, HOME: cwd }, stdio: 'ignore' }
  execFileSync('git', ['init'], options)
  for (const command of ['init', 'build']) execFileSync(process.execPath, [COMMAND, command], options)
  assert.equal(JSON.parse(fs.readFileSync(`${cwd}/package.json`, 'utf8')).params['check-at-start'], true)
}

/** `jobOf` gets the name under which the package is installed. */
function threeWays(name, jobOf) {
  return [
    { name, ...jobOf('parameter-handler') },
    { name: `${name}, after init`, ...jobOf('parameter-handler'), prepare: initialise },
    { name: `peer: ${RELEASE}, ${name}`, ...jobOf('released') },
  ].map((job) => ({ ...job, needsPeers: true }))
}

const yamlFiles = (options) => ({
  'parameters.yml': yamlWith(100, options),
  'parameters.yml.dist': yamlWith(100, options),
})
const DOTENV_FILES = { '.env': dotenvWith(100), '.env.example': dotenvWith(100) }

const build = (block, files) => (ours) => ({
  files: { 'package.json': manifest({ 'incenteev-parameters': block }), ...files },
  args: [`../node_modules/${ours}/dist/params.js`, 'build'],
  verify: (stdout) => assert.match(stdout, /up to date/),
})
const app = (files, code) => ({ files: { 'package.json': manifest(), 'app.js': code, ...files }, args: ['app.js'] })

export default [
  ...threeWays(
    'no-change build, 100 commented keys',
    build({ file: 'parameters.yml' }, yamlFiles({ commentEvery: 1 })),
  ),
  ...threeWays('no-change build, .env of 100', build({ file: '.env', 'dist-file': '.env.example' }, DOTENV_FILES)),
  ...threeWays('load().all(), 100 parameters', (ours) =>
    app(yamlFiles(), expectParameters(`require('${ours}').load().all()`)),
  ),
  ...threeWays('.env preload, 100 variables', (ours) =>
    app(DOTENV_FILES, `require('${ours}/register'); ${EXPECT_VARIABLES}`),
  ),
]
