// A marker is planted wherever a secret can be. Only the revealing commands may print it, on success or failure.
import { expect, test } from 'vitest'
import { git, paramsProcess } from '../support/command'
import { params } from '../support/in-process'
import { commit } from '../support/repository'
import { DIST, LOCAL, project, yaml } from '../support/scratch'

const MARK = 'm4rk3r'
const dist = yaml(
  'password: ~',
  '# @secret',
  'pin: ~',
  'url: ~',
  'derived: ~',
  'mapped_token: ~',
  '# @type int',
  'db_key: ~',
  'fresh: 1',
  '# @sensitive',
  'code: ~',
  ...['from_variable', 'from_vault', 'part', 'salt', 'signer', 'header', 'dsn', 'chat'].map((name) => `${name}: ~`),
)
const local = yaml(
  `password: ${MARK}`,
  `pin: ${MARK}`,
  `url: pg://u:${MARK}@h`,
  'derived: "%pin%-%env(INNOCENT)%"',
  `mapped_token: ${MARK}`,
  `code: ${MARK}`,
  `part: ${MARK}`,
  "salt: '%part%'",
  `signer: "-----BEGIN PRIVATE KEY-----\\n${MARK}"`,
  `header: 'Authorization: Bearer ${MARK}'`,
  `dsn: u:${MARK}@tcp(h)/d`,
  `chat: https://hooks.test/services/${MARK}`,
  'db_key: 1',
  `old_secret: ${MARK}`,
)
const dotenv = `API_KEY=${MARK}\nINNOCENT=x\${API_KEY}\n# @secret\nMARKED=${MARK}\nPIECE=${MARK}\nURL=pg://u:\${PIECE}@h\n`

const STATES = {
  'sound files': {},
  'a value of the wrong type': { [LOCAL]: local.replace('db_key: 1', `db_key: ${MARK}`) },
  'a bad reference': {
    [LOCAL]: local.replace(`password: ${MARK}`, `password: a%${MARK}%b`).replace('%env(INN', '%env(int:INN'),
  },
  'broken YAML': { [LOCAL]: `${local} ${MARK}: "${MARK}` },
  'a broken .env file': { '.env': `${dotenv}${MARK}\n` },
  'a broken shelf': { '.params/removed.json': `{"version": 1, "values": ${MARK}}` },
  'a broken dump': { '.env.local.json': `{"version": 1, "variables": ${MARK}}` },
}

const COMMANDS = [
  'build --dry-run',
  'build --dry-run --json',
  'build --strict',
  'check',
  'check --json',
  'show',
  'show --json',
  'show --env-vars',
  'explain derived',
  'explain url --json',
  'show --env-vars --json',
  'check --staged',
  'diff --json',
  'audit --json',
  'secrets list',
  'secrets check',
  'get nothing',
  'types',
  'run -- true',
  'init',
  'dump-env',
  'build --json',
  'build',
  `set password other-${MARK}`,
  `set db_key ${MARK}`,
]

test.each(Object.entries(STATES))('with %s', async (state, files) => {
  const folder = project(
    { 'env-map': { mapped_token: 'T', from_variable: 'APP_SECRET', from_vault: 'SEALED' } },
    { [DIST]: dist, [LOCAL]: local, '.env': dotenv, ...files },
  )
  await params(folder, ['secrets', 'set', 'SEALED', '-', '--env', 'prod'], { input: MARK })
  git(folder.write({ '.gitignore': '*.yml\n.env*\n', 'leak.js': `go('${MARK}')` }), 'init')
  commit(folder)
  const env = { T: `new-${MARK}`, APP_SECRET: MARK, SEALED: MARK }
  for (const command of COMMANDS) {
    // One state goes through the package as it ships, so that each command's files are loaded once.
    const start = state === 'sound files' || command.startsWith('run') ? paramsProcess : params
    const { said } = await start(folder, command.split(' '), { env })
    expect(said, command).not.toMatch(new RegExp(`${MARK}|Unexpected`))
  }
})

test.each(['get derived', 'show --reveal', 'export', 'export --env-vars'])(
  'params %s does reveal it',
  async (command) => {
    const folder = project({}, { [LOCAL]: local, '.env': dotenv })
    expect((await params(folder, command.split(' '))).stdout).toContain(MARK)
  },
)
