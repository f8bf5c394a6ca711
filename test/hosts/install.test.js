import fs from 'node:fs'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { atTerminal, git, REPOSITORY } from '../support/command'
import { INSTALL, npm, npmEnv, packInto } from '../support/install'
import { DIST, LOCAL, scratch, yaml } from '../support/scratch'

const SLOW = { timeout: 600_000 }
const app = (source) =>
  scratch({
    'package.json': {
      name: 'app',
      private: true,
      scripts: { postinstall: 'params build' },
      dependencies: { 'parameter-handler': source },
    },
    [DIST]: yaml('host: localhost'),
  })

test(
  'from the tarball, the hook takes defaults, asks at a terminal, and the library loads both ways',
  SLOW,
  async () => {
    const folder = app(`file:${await packInto(scratch())}`)
    expect((await npm(folder, INSTALL)).all).toContain('npx params build --reask host')
    expect(folder.read(LOCAL)).toBe(yaml('host: localhost'))

    const terminal = atTerminal(
      folder.write({ [DIST]: yaml('host: localhost', 'port: 1') }),
      ['npm', ...INSTALL],
      npmEnv(),
    )
    await terminal.answer('1/1 port', '8080\r')
    expect(await terminal.exit).toBe(0)
    expect(folder.read(LOCAL)).toBe(yaml('host: localhost', 'port: 8080'))

    folder.write({
      'both.mjs': `import { createRequire } from 'node:module'
      import { build, ParamsError } from 'parameter-handler'
      const error = await createRequire(import.meta.url)('parameter-handler').build({ config: {} }).catch((thrown) => thrown)
      console.log((await build()).files[0].status, error instanceof ParamsError)`,
    })
    expect(await execa(process.execPath, ['both.mjs'], { cwd: folder.root })).toMatchObject({
      stdout: 'unchanged true',
      stderr: '',
    })
  },
)

/** A repository with our files as they are now. */
async function snapshot() {
  const origin = scratch()
  const { stdout } = await execa('git', ['ls-files', '--cached', '--others', '--exclude-standard'], { cwd: REPOSITORY })
  for (const name of stdout.split('\n').filter((file) => fs.existsSync(`${REPOSITORY}/${file}`))) {
    origin.write({ [name]: fs.readFileSync(`${REPOSITORY}/${name}`) })
  }
  git(origin, 'init')
  git(origin, 'add', '.')
  git(origin, 'commit', '-m', 'Snapshot')
  return origin
}

test('npm pack leaves the checkout as it was, and packs no script that an install would warn of', SLOW, async () => {
  const origin = await snapshot()
  await npm(origin, ['ci', '--prefer-offline', '--ignore-scripts'])
  await npm(origin, ['pack', '--pack-destination', 'node_modules'])
  expect(git(origin, 'status', '--short')).toBe('')
  const folder = app(`file:${origin.at('node_modules/parameter-handler-0.1.0.tgz')}`)
  await npm(folder, INSTALL)
  expect(Object.keys(JSON.parse(folder.read('node_modules/parameter-handler/package.json')).scripts)).toEqual([
    'postpack',
  ])
  expect(folder.read(LOCAL)).toBe(yaml('host: localhost'))
})

test('from a git URL, the package builds itself and the hook fires', SLOW, async () => {
  const folder = app(`git+file://${(await snapshot()).root}`)
  await npm(folder, INSTALL)
  expect(folder.read(LOCAL)).toBe(yaml('host: localhost'))
})
