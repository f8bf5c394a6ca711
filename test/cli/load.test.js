import { expect, test } from 'vitest'
import { paramsProcess as params } from '../support/command'
import { parseDotenv } from '../support/library'
import { LOCAL, scratch, yaml } from '../support/scratch'

const app = () =>
  scratch({
    'config/services.yaml': yaml('port: 1', 'env(PORT): 80'),
    [LOCAL]: yaml('port: %env(int:PORT)%', 'db:', '  url: "//h:%port%"', '  password: %env(PW)%', 'hosts: [a, "b c"]'),
    '.env': 'PORT=81\nPW=hunter2',
    '.env.local': 'PORT=82',
  })

test.each([
  [['get', 'db.password'], 'hunter2\n'],
  [['get', 'db.url', '--json'], '"//h:82"\n'],
  [
    ['show'],
    'Parameter    Value        Source\nport         82           parameters.yml:2\ndb.url       "//h:82"     parameters.yml:4\ndb.password  ******       parameters.yml:5\nhosts        ["a","b c"]  parameters.yml:6\n',
  ],
  [['show', '*.pass*', '--reveal'], 'Parameter    Value      Source\ndb.password  "hunter2"  parameters.yml:5\n'],
  [
    ['show', '--env-vars', 'P?*'],
    'Variable  Default  Value   Source        Used by\nPORT      80       "82"    .env.local:1  port\nPW                 ******  .env:2        db.password\n',
  ],
  [
    ['explain', 'db.url'],
    `db.url = "//h:82"
  from parameters.yml:4
  reference port: from parameters.yml:2, over config/services.yaml:2
    variable PORT: from .env.local:1, over .env:1
    processor int
`,
  ],
])('params %j', async (args, stdout) =>
  expect(await params(app(), args)).toMatchObject({ exitCode: 0, stdout, stderr: '' }),
)

test('export gives JSON, or variables that read back', async () => {
  const folder = app()
  expect(JSON.parse((await params(folder, ['export', '--format', 'json'])).stdout)).toEqual({
    port: 82,
    db: { url: '//h:82', password: 'hunter2' },
    hosts: ['a', 'b c'],
  })
  expect(parseDotenv((await params(folder, ['export', '--format=dotenv'])).stdout)).toEqual({
    PORT: '82',
    DB__URL: '//h:82',
    DB__PASSWORD: 'hunter2',
    HOSTS: '["a","b c"]',
  })
  expect(JSON.parse((await params(folder, ['export', '--env-vars'])).stdout)).toEqual({
    PORT: '82',
    PW: 'hunter2',
    APP_ENV: 'dev',
  })
})

test('check reports every problem of loading, and warns about slips', async () => {
  const folder = scratch({
    [LOCAL]: yaml('a: %nope%', 'b: %env(bool:FLAG)%', 'c: %env(mine:FLAG)%'),
    '.env': 'COLOR=#fff\nURL=${UNSET}\nFLAG=1\nFLAG=ture\nPW=a"b"c\nD=$(date)',
  })
  const { exitCode, stderr } = await params(folder, ['check'])
  expect(exitCode).toBe(1)
  expect(stderr.match(/^error: \S+ "\w"/gm)).toEqual([
    'error: parameters.yml:2:3: "a"',
    'error: parameters.yml:3:3: "b"',
  ])
  for (const slip of [
    'COLOR is empty',
    '${UNSET}, which is not set',
    'also set on line 3',
    'loses the quotes',
    'stays text',
    'unknown processor "mine"',
  ]) {
    expect(
      stderr
        .split('\n')
        .filter((line) => /^(?:warning|note):/.test(line))
        .join(),
    ).toContain(slip)
  }
})

const node = (code, ...args) => ['run', '--env', 'prod', '--', process.execPath, '-e', code, '--', ...args]

test('run passes the variables, the arguments as text, stdin and the exit code', async () => {
  const code =
    'console.log(process.env.PORT, process.env.APP_ENV, process.argv[1], fs.readFileSync(0, "utf8")); process.exitCode = 7'
  expect(await params(app(), node(code, '$(id); --help'), { input: 'in' })).toMatchObject({
    exitCode: 7,
    stdout: '82 prod $(id); --help in\n',
  })
  expect(await params(app(), node('process.kill(process.pid, "SIGTERM")'))).toMatchObject({ signal: 'SIGTERM' })
  expect(await params(app(), ['run', '--', 'no-such-command'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('no such command'),
  })
})

test('types does not overwrite a file of the user', async () => {
  const folder = app()
  expect(await params(folder, ['types', '--out', LOCAL])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('was not written by'),
  })
})
