import { expect, test } from 'vitest'
import { atTerminal, COMMAND, paramsProcess as params, paramsAtTerminal } from '../support/command'
import { cleanEnv, DIST, LOCAL, project, yaml } from '../support/scratch'

const BUILD = `'${process.execPath}' '${COMMAND}' build`
const shell = (folder, script, env) => atTerminal(folder, ['sh', '-c', script], cleanEnv(folder, env))

test('help, default and count are shown; a password is not; control characters stay out', async () => {
  const dist = yaml('# On the \x1b[2Jaccount page', 'account: demo', 'port: 5432', 'db_password: dist-pw')
  const folder = project({ description: 'Your settings' }, { [DIST]: dist })
  const terminal = paramsAtTerminal(folder, ['build'], { NO_COLOR: '1' })
  await terminal.answer('1/3 account (demo)', 'junk\x15a\x01\x05\x02\x06\x1b[15~\t\x00: #1x\x7f\r')
  await terminal.answer('2/3 port (5432)', '\r')
  await terminal.answer('3/3 db_password (******)', 'swordfish\r')
  expect(await terminal.exit).toBe(0)
  expect(terminal.screen()).toMatch(/Please provide them.*Your settings.*On the \\u001b\[2Jaccount page/s)
  expect(terminal.raw()).not.toMatch(/swordfish|dist-pw|\x1b\[\d*m/)
  expect(folder.read(LOCAL)).toBe(dist.replace('demo', "'a: #1'").replace('dist-pw', 'swordfish'))
})

test('typing ahead answers later questions, and a paste of several lines is one answer', async () => {
  const folder = project({}, { [DIST]: yaml('a: 1', 'token: ~', 'private_key: ~', 'z: 1') })
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.answer('1/4', '2\r\nswordfish\r\x1b[200~line one\rline two\r\x1b[201~\r')
  await terminal.answer('4/4', '3\r')
  expect(await terminal.exit).toBe(0)
  expect(terminal.screen()).not.toMatch(/swordfish|line two/)
  expect(folder.read(LOCAL)).toBe(yaml('a: 2', 'token: swordfish', 'private_key: "line one\\nline two"', 'z: 3'))
})

test('a prompt fits the type, and asks again after a wrong answer', async () => {
  const choices = '# @choices smtp|smtps|log'
  const dist = yaml(
    '# @type bool',
    'debug: false',
    choices,
    'a: log',
    choices,
    'b: smtp',
    choices,
    'c: log',
    'hosts: []',
  )
  const folder = project({}, { [DIST]: dist })
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.answer('debug, y or n', 'maybe\r')
  await terminal.answer('must be true or false', 'y\r')
  await terminal.answer('2/5 a', 'no(thing\r')
  await terminal.answer('must be one of', 'smtp\r')
  await terminal.answer('3/5 b', '\x1b[B\r')
  await terminal.answer('4/5 c', '\r')
  await terminal.answer('5/5 hosts', '[a\r')
  await terminal.answer('close its brackets', '[a]\r')
  expect(await terminal.exit).toBe(0)
  expect(folder.read(LOCAL)).toBe(
    yaml('# @type bool', 'debug: true', choices, 'a: smtp', choices, 'b: smtps', choices, 'c: log', 'hosts: [a]'),
  )
})

test.each([
  ['Ctrl-C', (terminal) => terminal.answer('2/3', 'half\x03')],
  ['end of input', (terminal) => terminal.answer('2/3', '\x04')],
  ['a hang-up', (terminal) => terminal.waitFor('2/3').then(() => terminal.kill('SIGHUP'))],
])('%s saves the answers so far and leaves the rest missing', async (_, cancel) => {
  const folder = project({}, { [DIST]: yaml('a: 1', '# Help', 'b: 2', 'c: 3') })
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.answer('1/3', '9\r')
  await cancel(terminal)
  expect(await terminal.exit).toBe(130)
  expect(folder.read(LOCAL)).toBe(yaml('a: 9'))
})

test('cancelling the first question changes nothing', async () => {
  const folder = project({}, { [DIST]: yaml('# @choices x|y', 'a: x'), [LOCAL]: yaml('old: 1') })
  const before = folder.tree()
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.answer('1/1', '\x03')
  expect(await terminal.exit).toBe(130)
  expect(folder.tree()).toEqual(before)
})

test('--reask offers the present value', async () => {
  const folder = project(
    {},
    {
      [DIST]: yaml('db_host: x', 'db_port: 1', 'other: 1'),
      [LOCAL]: yaml('db_host: mine', 'db_port: 2 # why', 'other: 3'),
    },
  )
  const terminal = paramsAtTerminal(folder, ['build', '--reask', 'db_*'])
  await terminal.answer('1/2 db_host (mine)', '\r')
  await terminal.answer('2/2 db_port (2)', '7\r')
  expect(await terminal.exit).toBe(0)
  expect(folder.read(LOCAL)).toBe(yaml('db_host: mine', 'db_port: 7 # why', 'other: 3'))
})

const hook = (agent) => ({ npm_config_user_agent: agent, npm_lifecycle_event: 'postinstall' })

test.each([
  ['under CI', BUILD, { CI: 'true' }],
  ['with --no-interaction', `${BUILD} -n`, {}],
  ['without a terminal on stdin', `${BUILD} </dev/null`, {}],
  ['in a hidden hook of npm', `${BUILD} </dev/null 2>&1 | cat`, hook('npm/11.0.0')],
  ['in a hidden hook of yarn 1', `${BUILD} </dev/null 2>&1 | cat`, hook('yarn/1.22.22')],
  ...(process.platform === 'linux' ? [['in a background job', `set -m; ${BUILD} & wait`, {}]] : []),
])('it never asks %s', async (_, script, env) => {
  const folder = project({}, { [DIST]: yaml('a: 1', 'env(B): 2') })
  const terminal = shell(folder, script, env)
  await terminal.waitFor("params build --reask a 'env(B)'")
  expect(await terminal.exit).toBe(0)
  expect(folder.read(LOCAL)).toBe(folder.read(DIST))
})

test.each(['pnpm/10.0.0', 'yarn/4.0.0'])('hidden hooks of %s ask through /dev/tty, one at a time', async (agent) => {
  const folder = project({}, { [`one/${DIST}`]: yaml('a: 0', 'b: 0'), [`two/${DIST}`]: yaml('a: 0', 'b: 0') })
  const hidden = (name) => `TMPDIR=${folder.at(name)} ${BUILD} --cwd ${name} </dev/null >/dev/null 2>&1`
  const terminal = shell(folder, `${hidden('one')} & ${hidden('two')}; wait`, hook(agent))
  for (const digit of '12') {
    await terminal.answer('Please provide them', '')
    await terminal.answer('1/2 a', `${digit}\r`)
    await terminal.answer('2/2 b', `${digit}\r`)
  }
  expect(await terminal.exit).toBe(0)
  expect([folder.read(`one/${LOCAL}`), folder.read(`two/${LOCAL}`)].sort()).toEqual([
    yaml('a: 1', 'b: 1'),
    yaml('a: 2', 'b: 2'),
  ])
})

test('editing keys treat an emoji as one character', async () => {
  const folder = project({}, { [DIST]: yaml('a: ~') })
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.answer('1/1', 'a🙂b🙂\x7f\x1b[D\x1b[D-\r')
  expect(await terminal.exit).toBe(0)
  expect(folder.read(LOCAL)).toBe(yaml("a: 'a-🙂b'"))
})

test.each([
  ['line one\rline two\r', 'line one\nline two'],
  ['line one\r\n\r\nline\ttwo\r\n\r\n', 'line one\n\nline\ttwo'],
  ['\rline one\rline two\r', 'line one\nline two'],
])('at a hidden prompt, the burst %j is one answer', async (burst, value) => {
  const folder = project({}, { [DIST]: yaml('private_key: ~', 'z: 1') })
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.answer('1/2', burst)
  await terminal.answer('2/2', '3\r')
  expect(await terminal.exit).toBe(0)
  expect(terminal.screen()).not.toContain('line')
  expect(folder.read(LOCAL)).toBe(yaml(`private_key: ${JSON.stringify(value)}`, 'z: 3'))
})

test('a burst that ends in no line break waits for Enter', async () => {
  const folder = project({}, { [DIST]: yaml('private_key: ~') })
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.answer('1/1', 'one\rtwo')
  // The line is drawn anew for each letter of the first line, and once for the rest.
  for (const _ of 'one') await terminal.waitFor('1/1')
  await terminal.answer('1/1', '\r')
  expect(await terminal.exit).toBe(0)
  expect(folder.read(LOCAL)).toBe(yaml('private_key: "one\\ntwo"'))
})

test("a URL's password is hidden: as it is typed where the default has one, and otherwise once it can be told", async () => {
  const folder = project({}, { [DIST]: yaml('db: pg://app:sample@db/x', 'cache: redis://cache', 'token_ttl: 45d') })
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.answer('1/3', 'pg://app:quince@db/y\r')
  await terminal.answer('2/3', '\x1b[200~redis://:quince@cache\x1b[201~\r')
  await terminal.answer('3/3 token_ttl (45d)', '12h\r')
  expect(await terminal.exit).toBe(0)
  expect(terminal.screen()).toMatch(/redis:\/\/:\*{6}@cache[\s\S]*12h/)
  expect(terminal.screen()).not.toContain('quince')
})

/** The local file changes between the question and its answer. */
async function answeredDuring(change) {
  const folder = project({}, { [DIST]: yaml('a: 1', 'password: sample'), [LOCAL]: yaml('a: 1') })
  const terminal = paramsAtTerminal(folder, ['build'])
  await terminal.waitFor('1/1')
  await change(folder)
  await terminal.answer('', 'quince-7\r')
  return { folder, exitCode: await terminal.exit, screen: terminal.screen() }
}

test('an answer wins over the default that a second install wrote meanwhile', async () => {
  const { folder, exitCode } = await answeredDuring((each) => params(each, ['build']))
  expect([exitCode, folder.read(LOCAL)]).toEqual([0, yaml('a: 1', 'password: quince-7')])
})

test.each([
  ['the file broke', { [LOCAL]: yaml('a: "1') }, 1],
  ['its key left the dist file', { [DIST]: yaml('a: 1') }, 0],
])('an answer is kept if %s, and returns by itself', async (_, files, code) => {
  const { folder, exitCode, screen } = await answeredDuring((each) => each.write(files))
  expect([exitCode, screen]).toEqual([code, expect.stringMatching(/kept in\s+\.params\/removed\.json/)])
  await params(folder.write({ [DIST]: yaml('a: 1', 'password: sample'), [LOCAL]: yaml('a: 1') }), ['build'])
  expect(folder.read(LOCAL)).toBe(yaml('a: 1', 'password: quince-7'))
})

test('--reask shows no value that the local file marks, or that a secret is made of', async () => {
  const local = yaml('# @secret', 'a: quince', 'b: &b quince', 'password: *b', 'c: quince', "token: '%c%'")
  const folder = project({}, { [DIST]: yaml('a: ~', 'b: ~', 'password: ~', 'c: ~', 'token: ~'), [LOCAL]: local })
  const terminal = paramsAtTerminal(folder, ['build', '--reask', 'a', 'b', 'c'])
  for (const count of ['1/3', '2/3', '3/3']) await terminal.answer(count, '\r')
  expect(await terminal.exit).toBe(0)
  expect(terminal.screen()).not.toContain('quince')
})
