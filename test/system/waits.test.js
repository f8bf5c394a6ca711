import { once } from 'node:events'
import fs from 'node:fs'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { acquireLock } from '../../src/system/lock'
import { atTerminal, COMMAND, paramsAtTerminal } from '../support/command'
import { cleanEnv, DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const FILES = { [DIST]: yaml('host: localhost') }
const WITHOUT_PROC = `const fs = require('node:fs'), { readFileSync } = fs
  fs.readFileSync = (file, ...rest) => readFileSync(String(file).startsWith('/proc/') ? '/no/proc' : file, ...rest)`

test('a build says that it waits for another, and goes on after it', async () => {
  const folder = project({}, FILES)
  const release = await acquireLock(folder.at('.params-lock'), 0)
  const build = execa(process.execPath, [COMMAND, 'build', '-n'], {
    cwd: folder.root,
    env: cleanEnv(folder),
    extendEnv: false,
  })
  expect(String(await once(build.stderr, 'data'))).toContain('Waiting for another params command')
  expect(folder.exists(LOCAL)).toBe(false)
  release()
  await build
  expect(folder.read(LOCAL)).toBe(FILES[DIST])
})

test('the wait for a lock has an end', async () => {
  const lock = scratch().at('lock')
  const release = await acquireLock(lock, 0)
  await expect(acquireLock(lock, 100)).rejects.toMatchObject({ code: 'LOCKED' })
  release()
  expect(fs.existsSync(lock)).toBe(false)
})

test("without /proc, one project's open question does not hold up another's install", async () => {
  const start = () => {
    const folder = project({}, { ...FILES, 'no-proc.cjs': WITHOUT_PROC })
    const env = { NODE_OPTIONS: '--require ./no-proc.cjs', npm_lifecycle_event: 'postinstall', INIT_CWD: folder.root }
    return paramsAtTerminal(folder, ['build'], env)
  }
  await start().waitFor('1/1 host')
  const second = start()
  await second.answer('1/1 host', '\r')
  expect([await second.exit, second.screen()]).toEqual([0, expect.not.stringContaining('Waiting')])
})

test('a second question at one terminal says that it waits its turn', async () => {
  const [first, second] = [project({}, FILES), project({}, FILES)]
  const script = '"$0" "$1" build </dev/tty & "$0" "$1" build --cwd "$2"; wait'
  const terminal = atTerminal(first, ['sh', '-c', script, process.execPath, COMMAND, second.root], cleanEnv(first))
  await terminal.answer('has a question open at this terminal', 'a\r')
  await terminal.answer('Some parameters are missing', '')
  await terminal.answer('1/1 host', 'b\r')
  expect(await terminal.exit).toBe(0)
  expect([first.read(LOCAL), second.read(LOCAL)].sort()).toEqual([yaml('host: a'), yaml('host: b')])
})
