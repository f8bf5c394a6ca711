import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { PEERS } from './install.mjs'
import { app, COMMAND, dotenvWith, EXPECT_VARIABLES, times } from './samples.mjs'

const COUNT = 100

const DOTENVX_OFFLINE = {
  DOTENVX_NO_ARMOR: 'true',
  DOTENVX_NO_NATIVE: 'true',
  DOTENVX_NO_1PASSWORD: 'true',
  DOTENVX_NO_BITWARDEN: 'true',
}
const run = (cwd, args, options) =>
  execFileSync(process.execPath, args, {
    cwd,
    env: { PATH: process.env.PATH, HOME: cwd, ...DOTENVX_OFFLINE },
    ...options,
  })

export default [
  app('load 100 secrets', {}, `require('parameter-handler/register'); ${EXPECT_VARIABLES}`, {
    prepare: (cwd) =>
      times(COUNT, (i) => run(cwd, [COMMAND, 'secrets', 'set', `KEY_${i}`, '-'], { input: `value-${i}` })),
  }),
  ...['with the key file', 'as one of 10 members'].map((how, isMember) =>
    app(
      `load one secret, ${how}`,
      {},
      "require('parameter-handler/register'); if (process.env.A !== 'b') process.exit(1)",
      {
        env: { XDG_CONFIG_HOME: '.config' },
        prepare(cwd) {
          run(cwd, [COMMAND, 'secrets', 'set', 'A', '-'], { input: 'b' })
          if (!isMember) return
          run(cwd, [COMMAND, 'secrets', 'join', 'me'])
          for (const name of times(9, (i) => `other-${i}`)) {
            run(cwd, [COMMAND, 'secrets', 'join', name, '--print-key'], { stdio: 'ignore' })
            run(cwd, [COMMAND, 'secrets', 'grant', name])
          }
          fs.rmSync(`${cwd}/config/secrets/dev/private-key.json`)
        },
      },
    ),
  ),
  app(
    'peer: dotenvx, 100 secrets',
    { '.env': dotenvWith(COUNT) },
    `require('@dotenvx/dotenvx').config({ quiet: true, noArmor: true, noNative: true, no1Password: true, noBitwarden: true }); ${EXPECT_VARIABLES}`,
    {
      peer: PEERS.dotenvx,
      env: DOTENVX_OFFLINE,
      everyNthRound: 16,
      prepare(cwd) {
        run(cwd, [
          '../node_modules/.bin/dotenvx',
          'encrypt',
          '--no-armor',
          '--no-native',
          '--no-1password',
          '--no-bitwarden',
        ])
        assert.equal(fs.readFileSync(`${cwd}/.env`, 'utf8').match(/encrypted:/g).length, COUNT)
      },
    },
  ),
]
