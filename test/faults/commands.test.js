import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { git, paramsProcess as params } from '../support/command'
import { breakEachOperation, FAULTS } from '../support/faults'
import { LOCAL, scratch, yaml } from '../support/scratch'

const FILES = {
  'package.json': '{}\n',
  '.gitignore': `.env\n${LOCAL}\n`,
  [LOCAL]: yaml('password: hunter1'),
  '.env': 'KEY=hunter2\n',
}
const filesOf = (folder) => Object.entries(folder.tree()).filter(([name]) => !name.includes('.params-'))

function prepare() {
  const folder = scratch(FILES)
  git(folder, 'init')
  return folder
}

describe.each(['init', 'dump-env prod', 'types --out parameters.d.ts'])('params %s', (command) => {
  const args = command.split(' ')
  const finished = async () => {
    const folder = prepare()
    await params(folder, args)
    return filesOf(folder)
  }

  test.each(FAULTS)(
    'with the fault %s at each file operation, no file is half written',
    { timeout: 240_000 },
    async (fault) => {
      const wanted = await finished()
      await breakEachOperation(fault, {
        args,
        prepare,
        async verify(folder) {
          for (const [name, content] of filesOf(folder))
            expect([FILES[name], new Map(wanted).get(name)]).toContain(content)
          const visible = git(folder, 'ls-files', '--others', '--exclude-standard').split('\n')
          expect(visible.filter((name) => folder.read(name).includes('hunter'))).toEqual([])
          expect((await params(folder, args)).exitCode).toBe(0)
          expect(filesOf(folder)).toEqual(wanted)
        },
      })
    },
  )

  test('eight at once give what one gives', async () => {
    const folder = prepare()
    const results = await Promise.all(Array.from({ length: 8 }, () => params(folder, args)))
    expect(results.filter(({ exitCode }) => exitCode !== 0)).toEqual([])
    expect(Object.entries(folder.tree())).toEqual(await finished())
  })
})

test.each(FAULTS)('init --undo, with the fault %s at each file operation, can be run again', async (fault) => {
  const start = { ...FILES, 'package.json': '{\n  "name": "app"\n}\n', '.env.example': 'KEY=\n' }
  const adopted = scratch(start)
  git(adopted, 'init')
  await params(adopted, ['init', '--git-hooks'])
  await breakEachOperation(fault, {
    args: ['init', '--undo'],
    prepare() {
      const folder = scratch()
      fs.cpSync(adopted.root, folder.root, { recursive: true })
      return folder
    },
    async verify(folder) {
      expect((await params(folder, ['init', '--undo'])).exitCode).toBe(0)
      expect([Object.fromEntries(filesOf(folder)), folder.exists('.git/hooks/post-merge')]).toEqual([start, false])
    },
  })
})
