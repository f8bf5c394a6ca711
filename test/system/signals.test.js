import { once } from 'node:events'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { COMMAND, paramsAtTerminal } from '../support/command'
import { cleanEnv, scratch } from '../support/scratch'

const counting = (signal) => [
  'run',
  '--',
  process.execPath,
  '-e',
  `let count = 0
  process.on('${signal}', () => ++count === 1 && setTimeout(() => { console.log('count', count); process.exit(3) }, 1000))
  setTimeout(() => {}, 60000)
  console.log('ready')`,
]

test.each(
  ['SIGTERM', 'SIGINT', 'SIGHUP', 'SIGQUIT'].flatMap((signal) => [
    [signal, 'run alone'],
    [signal, 'the group'],
  ]),
)('without a terminal, %s to %s reaches the child once, and run waits for it', async (signal, target) => {
  const folder = scratch()
  const options = { cwd: folder.root, env: cleanEnv(folder), extendEnv: false, reject: false, detached: true }
  const child = execa(process.execPath, [COMMAND, ...counting(signal)], options)
  await once(child.stdout, 'data')
  process.kill(target === 'the group' ? -child.pid : child.pid, signal)
  expect(await child).toMatchObject({ exitCode: 3, stdout: 'ready\ncount 1' })
})

test.each([
  ['Ctrl-C', (terminal) => terminal.answer('ready', '\x03')],
  ['SIGINT to run alone', (terminal) => terminal.waitFor('ready').then(() => terminal.kill('SIGINT'))],
])('at a terminal, %s reaches the child once', async (_, interrupt) => {
  const terminal = paramsAtTerminal(scratch(), counting('SIGINT'))
  await interrupt(terminal)
  expect([await terminal.exit, terminal.screen()]).toEqual([3, expect.stringContaining('count 1')])
})
