import fs from 'node:fs'
import { execa, execaSync } from 'execa'
import { expect, test } from 'vitest'
import { COMMAND, paramsProcess as params, REPOSITORY } from '../support/command'
import { INJECT_FAULT } from '../support/faults'
import { cleanEnv, DIST, LOCAL, project, scratch, yaml } from '../support/scratch'

const FILES = { [DIST]: yaml('a: 1', 'b: 2'), [LOCAL]: yaml('a: hunter1', 'a_long_outdated_name: hunter2') }
const BUILT = yaml('a: hunter1', 'b: 2')
const isRoot = process.getuid() === 0
const NOBODY = 65534

test('a link stays a link, and its target keeps its mode and owner', async () => {
  const folder = project({}, { [DIST]: FILES[DIST], 'shared/p.yml': FILES[LOCAL] })
  fs.symlinkSync('shared/p.yml', folder.at(LOCAL))
  fs.chmodSync(folder.at(LOCAL), 0o640)
  if (isRoot) fs.chownSync(folder.at(LOCAL), NOBODY, NOBODY)
  const { uid, gid, mode } = fs.statSync(folder.at(LOCAL))
  await params(folder, ['build'])
  expect(fs.readlinkSync(folder.at(LOCAL))).toBe('shared/p.yml')
  expect(folder.read('shared/p.yml')).toBe(BUILT)
  expect(fs.statSync(folder.at(LOCAL))).toMatchObject({ uid, gid, mode })
})

test('a dangling link gets its target, folders and all', async () => {
  const folder = project({}, { [DIST]: FILES[DIST] })
  fs.symlinkSync('shared/deep/p.yml', folder.at(LOCAL))
  await params(folder, ['build'])
  expect(folder.read('shared/deep/p.yml')).toBe(FILES[DIST])
})

test('a hard link is not broken', async () => {
  const folder = project({}, FILES)
  fs.linkSync(folder.at(LOCAL), folder.at('twin'))
  await params(folder, ['build'])
  expect(folder.read('twin')).toBe(BUILT)
})

const canMount = execaSync('unshare', ['-rm', 'true'], { reject: false }).exitCode === 0
test.runIf(canMount)('a bind-mounted file is written in place', async () => {
  const folder = project({}, { ...FILES, [LOCAL]: '', outside: FILES[LOCAL] })
  const script = `mount --bind outside ${LOCAL} && "$0" "$1" build`
  await execa('unshare', ['-rm', 'sh', '-c', script, process.execPath, COMMAND], { cwd: folder.root, input: '' })
  expect(folder.read('outside')).toBe(BUILT)
})

test('a file that cannot be renamed over is written in place', async () => {
  const folder = project({}, FILES)
  const { ino } = fs.statSync(folder.at(LOCAL))
  await params(folder, ['build'], { nodeOptions: INJECT_FAULT, env: { FAULT: '3+:EBUSY', FAULT_ONLY: 'renameSync' } })
  expect([folder.read(LOCAL), fs.statSync(folder.at(LOCAL)).ino]).toEqual([BUILT, ino])
})

test.each([
  [0o444, BUILT, 0, /up to date/],
  [0o444, FILES[LOCAL], 1, /^error: parameters.yml: cannot write it: no permission/],
  [0o000, BUILT, 1, /^error: parameters.yml: cannot read it: no permission/],
])('an ordinary user and a file of mode %i', async (mode, local, exitCode, message) => {
  const folder = project({}, { ...FILES, [LOCAL]: local })
  // The repository itself may be closed to that user.
  const copy = scratch()
  fs.cpSync(`${REPOSITORY}/dist`, copy.root, { recursive: true })
  fs.cpSync(`${REPOSITORY}/node_modules/js-yaml`, copy.at('node_modules/js-yaml'), { recursive: true })
  for (const { root } of [folder, copy]) fs.chmodSync(root, 0o777)
  fs.chmodSync(folder.at(LOCAL), mode)
  const user = isRoot ? { uid: NOBODY, gid: NOBODY } : {}
  const options = { cwd: folder.root, env: cleanEnv(folder), extendEnv: false, reject: false, all: true, ...user }
  expect(await execa(process.execPath, [copy.at('params.js'), 'build', '-n'], options)).toMatchObject({
    exitCode,
    all: expect.stringMatching(message),
  })
})

test('when the second file cannot be replaced, the first is put back', async () => {
  const folder = project(
    [
      { file: 'a.yml', 'dist-file': DIST },
      { file: 'new/b.yml', 'dist-file': DIST },
    ],
    { [DIST]: FILES[DIST], 'a.yml': yaml('a: 5') },
  )
  const before = folder.tree()
  const { exitCode } = await params(folder, ['build'], {
    nodeOptions: INJECT_FAULT,
    env: { FAULT: '2:EIO', FAULT_ONLY: 'renameSync' },
  })
  expect([exitCode, folder.tree()]).toEqual([1, before])
})

test("eight builds at once keep each other's values, and agree on one secret", async () => {
  const names = [...'abcdefgh']
  const folder = project(
    { 'env-prefix': 'V_' },
    {
      [DIST]: yaml("secret: '%generate(secret)%'", ...names.map((name) => `${name}: 0`)),
      [LOCAL]: yaml('old: hunter1'),
    },
  )
  const results = await Promise.all(
    names.map((name) => params(folder, ['build'], { env: { [`V_${name.toUpperCase()}`]: '1' } })),
  )
  expect(results.map(({ exitCode }) => exitCode)).toEqual(names.map(() => 0))
  expect(results.filter(({ stdout }) => stdout.includes('(generated)'))).toHaveLength(1)
  expect(folder.read(LOCAL)).toContain(names.map((name) => `  ${name}: 1\n`).join(''))
  expect(folder.read('.params/removed.json')).toContain('hunter1')
  expect(Object.keys(folder.tree()).filter((name) => name.includes('.params-'))).toEqual([])
})
