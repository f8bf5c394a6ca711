import { describe, expect, test } from 'vitest'
import { git, paramsProcess as params } from '../support/command'
import { breakEachOperation, FAULTS } from '../support/faults'
import { DIST, LOCAL, project, yaml } from '../support/scratch'

const FILES = { [DIST]: yaml('a: 1', 'b: 2'), [LOCAL]: yaml('a: hunter1', 'a_long_outdated_name: hunter2') }
const BUILT = yaml('a: hunter1', 'b: 2')

describe.each(FAULTS)('with the fault %s at each file operation', (fault) => {
  test('build leaves the old file or the new one, loses nothing, and runs again', { timeout: 240_000 }, () =>
    breakEachOperation(fault, {
      args: ['build'],
      prepare() {
        const folder = project({}, { ...FILES, '.gitignore': `/${LOCAL}` })
        git(folder, 'init')
        return folder
      },
      async verify(folder, { exitCode }) {
        expect(exitCode === 0 ? [BUILT] : [FILES[LOCAL], BUILT]).toContain(folder.read(LOCAL))
        const visible = git(folder, 'ls-files', '--others', '--exclude-standard').split('\n')
        expect(visible.filter((name) => folder.read(name).includes('hunter'))).toEqual([])
        expect((await params(folder, ['build'])).exitCode).toBe(0)
        expect(folder.read(LOCAL)).toBe(BUILT)
        expect(folder.read('.params/removed.json')).toContain('hunter2')
      },
    }),
  )
})

test.each([':EPERM', ':EBUSY'])(
  'a file that is held for a moment (%s), as by a virus scanner, fails no build',
  (fault) =>
    breakEachOperation(fault, {
      args: ['build'],
      prepare: () => project({}, FILES),
      verify(folder, { exitCode, said }) {
        expect([exitCode, folder.read(LOCAL)], said).toEqual([0, BUILT])
        expect(folder.read('.params/removed.json')).toContain('hunter2')
      },
    }),
)

test.each(FAULTS)(
  'a merge as text, with the fault %s at each file operation, loses nothing and runs again',
  { timeout: 240_000 },
  (fault) => {
    const [own, merged] = ['key = "hunter1"\n', 'key = "hunter1"\nport = 25\n']
    return breakEachOperation(fault, {
      args: ['build'],
      prepare: () =>
        project(
          { file: 'app.toml', example: 'app.sample.toml' },
          {
            'app.sample.toml': 'key = ""\nport = 25\n',
            'app.toml': own,
            '.params/examples.json': { version: 1, examples: { 'app.toml': 'key = ""\n' } },
          },
        ),
      async verify(folder) {
        expect([own, merged]).toContain(folder.read('app.toml'))
        expect(await params(folder, ['build'])).toMatchObject({ exitCode: 0, stderr: '' })
        expect([folder.read('app.toml'), Object.values(folder.tree()).includes(own)]).toEqual([merged, true])
      },
    })
  },
)

test.each(FAULTS)(
  'tidy, with the fault %s at each file operation, loses nothing and runs again',
  { timeout: 240_000 },
  (fault) => {
    const [own, tidy] = ['OLD=hunter1\nB=2\nA=2\n', 'A=2\nB=2\n']
    const seen = { version: 1, files: { '.env': { keys: ['OLD'], options: [], off: [] } } }
    return breakEachOperation(fault, {
      args: ['tidy'],
      prepare: () =>
        project({ file: '.env' }, { '.env.example': 'A=1\nB=1\n', '.env': own, '.params/seen.json': seen }),
      async verify(folder) {
        expect([own, tidy]).toContain(folder.read('.env'))
        expect(await params(folder, ['tidy'])).toMatchObject({ exitCode: 0, stderr: '' })
        expect([folder.read('.env'), Object.values(folder.tree()).includes(own)]).toEqual([tidy, true])
        expect(folder.read('.params/removed.json')).toContain('hunter1')
      },
    })
  },
)
