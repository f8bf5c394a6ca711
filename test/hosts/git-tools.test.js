// The git hooks beside tools that write whole hooks. Git LFS has to be installed.
import { expect, test } from 'vitest'
import { git } from '../support/command'
import { params } from '../support/in-process'
import { installTool } from '../support/install'
import { gitSays, repository } from '../support/repository'
import { sh } from './guide'

const APP = { 'package.json': {}, '.env.example': 'A=1\n' }

test.each([
  ['has written its hooks', {}, (folder) => git(folder, 'lfs', 'install', '--local')],
  ['is in use, and has not written them yet', { '.gitattributes': '*.psd filter=lfs -text\n' }, () => {}],
])('where Git LFS %s, it can still be installed', async (_, files, prepare) => {
  const folder = repository({ ...APP, ...files })
  prepare(folder)
  expect((await params(folder, ['init', '--git-hooks'])).stderr).toContain('Git LFS needs post-checkout, post-merge')
  await params(folder, ['build'])
  expect(gitSays(folder, ['lfs', 'install', '--local']).exitCode).toBe(0)
})

const JSON_CONFIG = (more) => JSON.stringify({ 'pre-commit': 'true', ...more })

test.each([
  ['.simple-git-hooks.json', JSON_CONFIG],
  ['simple-git-hooks.cjs', (more) => `module.exports = ${JSON_CONFIG(more)}`],
  ['package.json', (more) => `{ "simple-git-hooks": ${JSON_CONFIG(more)} }`],
])('simple-git-hooks in %s is named where it would delete or overwrite our line', async (file, textWith) => {
  const tool = `${await installTool('simple-git-hooks@2')}/simple-git-hooks`
  const outcomes = []
  for (const more of [{}, { preserveUnused: true }, { preserveUnused: true, 'post-merge': 'true' }]) {
    const folder = repository({ ...APP, [file]: textWith(more) })
    const { stderr } = await params(folder, ['init', '--git-hooks'])
    await sh(folder, tool)
    const hook = '.git/hooks/post-merge'
    const survives = folder.exists(hook) && folder.read(hook).includes('parameter-handler')
    outcomes.push([survives, stderr.includes(`${file}: simple-git-hooks`)])
  }
  expect(outcomes).toEqual([
    [false, true],
    [true, false],
    [false, true],
  ])
})
