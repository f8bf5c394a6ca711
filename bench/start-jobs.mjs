// The things that run at every install or start, in a project as `init` leaves it: with today's code, and as released.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { RELEASE } from './peers.mjs'
import { dotenvWith, EXPECT_VARIABLES, expectParameters, manifest, yamlWith } from './samples.mjs'

const commandOf = (installedAs) => `../node_modules/${installedAs}/dist/params.js`

const initialiseWith = (installedAs) => (cwd) => {
  const options = { cwd, env: { PATH: process.env.PATH, HOME: cwd }, stdio: 'ignore' }
  execFileSync('git', ['init'], options)
  for (const command of ['init', 'build']) execFileSync(process.execPath, [commandOf(installedAs), command], options)
  assert.equal(JSON.parse(fs.readFileSync(`${cwd}/package.json`, 'utf8')).params['check-at-start'], true)
}

/** `jobOf` gets the name under which the package is installed. */
function bothWays(name, jobOf) {
  return [
    [name, 'parameter-handler'],
    [`peer: ${RELEASE}, ${name}`, 'released'],
  ].map(([name, installedAs]) => ({
    name,
    ...jobOf(installedAs),
    prepare: initialiseWith(installedAs),
    needsPeers: true,
  }))
}

const yamlFiles = (options) => ({
  'parameters.yml': yamlWith(100, options),
  'parameters.yml.dist': yamlWith(100, options),
})
const DOTENV_FILES = { '.env': dotenvWith(100), '.env.example': dotenvWith(100) }

const build = (block, files) => (ours) => ({
  files: { 'package.json': manifest(block && { 'incenteev-parameters': block }), ...files },
  args: [commandOf(ours), 'build'],
  env: { npm_lifecycle_event: 'postinstall' },
  verify: (stdout) => assert.match(stdout, /up to date/),
})
const app = (files, code) => ({ files: { 'package.json': manifest(), 'app.js': code, ...files }, args: ['app.js'] })

export default [
  ...bothWays('no-change build, 100 commented keys', build({ file: 'parameters.yml' }, yamlFiles({ commentEvery: 1 }))),
  ...bothWays('no-change build, .env of 100', build(undefined, DOTENV_FILES)),
  ...bothWays('load().all(), 100 parameters', (ours) =>
    app(yamlFiles(), expectParameters(`require('${ours}').load().all()`)),
  ),
  ...bothWays('.env preload, 100 variables', (ours) =>
    app(DOTENV_FILES, `require('${ours}/register'); ${EXPECT_VARIABLES}`),
  ),
]
