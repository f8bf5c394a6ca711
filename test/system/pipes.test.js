import fs from 'node:fs'
import { execa, execaSync } from 'execa'
import { expect, onTestFinished, test } from 'vitest'
import { COMMAND, node, paramsProcess as params } from '../support/command'
import { DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const PRINT = ['run', '--', process.execPath, '-p', 'process.env.A']

function withPipe(folder, name, text) {
  execaSync('mkfifo', [folder.at(name)])
  if (text === undefined) return folder
  const writer = execa('sh', ['-c', 'printf %s "$1" > "$0"', folder.at(name), text], { reject: false })
  onTestFinished(() => void writer.kill())
  return folder
}

test('a .env pipe that is fed once serves loadEnv(), load() and run', async () => {
  const fed = () => withPipe(scratch({ [LOCAL]: yaml('a: "%env(A)%"') }), '.env', 'A=piped\n')
  expect((await node(fed(), 'console.log(params.loadEnv().A, params.load().get("a"))')).stdout).toBe('piped piped')
  expect((await params(fed(), PRINT)).said).toBe('piped\n')
})

test('a pipe that nobody feeds is an error', async () => {
  const { exitCode, stderr } = await params(withPipe(scratch(), '.env'), PRINT)
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('.env: nothing writes to this pipe')])
})

test('a .env that leads to /dev/null is empty', async () => {
  const folder = scratch({ '.env.local': 'A=local' })
  fs.symlinkSync('/dev/null', folder.at('.env'))
  expect((await params(folder, PRINT)).said).toBe('local\n')
})

test.each([
  ['a pipe', (folder) => withPipe(folder, '.env'), 'isFIFO'],
  ['/dev/null', (folder) => fs.symlinkSync('/dev/null', folder.at('.env')), 'isCharacterDevice'],
])('a build leaves %s alone', async (_, make, kind) => {
  const folder = project({ file: '.env', 'dist-file': '.env.example' }, { '.env.example': 'A=1\n' })
  make(folder)
  const { exitCode, stdout } = await params(folder, ['build', '--json'])
  expect([exitCode, JSON.parse(stdout).files[0].status]).toEqual([0, 'skipped'])
  expect(fs.statSync(folder.at('.env'))[kind]()).toBe(true)
})

test('any other file that is a pipe is refused without a wait', async () => {
  const { exitCode, stderr } = await params(withPipe(project({}), DIST), ['build'])
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('not a regular file')])
})

test('a reader that goes away is no error', async () => {
  const folder = scratch({ [LOCAL]: yaml(...Array.from({ length: 20_000 }, (_, n) => `key_${n}: ${n}`)) })
  const script = '{ "$0" "$1" export; echo "exit $?" >&2; } | head -c 1'
  const { stderr } = await execa('sh', ['-c', script, process.execPath, COMMAND], { cwd: folder.root })
  expect(stderr).toBe('exit 0')
})
