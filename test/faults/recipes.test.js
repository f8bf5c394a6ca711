import { expect, test } from 'vitest'
import {
  app,
  install,
  installArgs,
  lockOf,
  recipe,
  remove,
  succeed,
  updateArgs,
  withoutShelf,
} from '../recipes/support'
import { paramsProcess as params } from '../support/command'
import { breakEachOperation } from '../support/faults'
import { scratch } from '../support/scratch'

const version = (word) =>
  recipe({ 'copy-from-recipe': { a: `lib/${word}/a` }, env: { KEY: '%generate(secret)%', WORD: word } }, { a: word })
const FILES = { '.env': 'OWN=1\n' }
const filesOf = (tree) => Object.fromEntries(Object.entries(tree).filter(([name]) => !name.includes('.params-')))
const SLOW = 300_000
/** A kill anywhere else leaves what a kill at the next of these does, but for the content of a temporary file. */
const options = { env: { FAULT_ONLY: 'mkdirSync,renameSync,unlinkSync,rmdirSync' } }

/** Copies of a project with the recipe applied, and the tree that it had before. */
async function applied() {
  const model = app(FILES)
  const before = model.tree()
  await install(model, 'kit', version('old'))
  const files = Object.fromEntries(Object.entries(model.tree()).filter(([, text]) => text !== null))
  return { before, after: model.tree(), prepare: () => scratch(files) }
}

test(
  'an install that fails at any step is undone whole',
  async () => {
    const before = app(FILES).tree()
    await breakEachOperation(':ENOSPC', {
      prepare: () => app(FILES),
      args: installArgs('kit', version('old')),
      verify: (folder, { exitCode }) => {
        if (exitCode === 0) expect(lockOf(folder).recipes.kit.unfinished).toBeUndefined()
        else expect(filesOf(withoutShelf(folder))).toEqual(before)
      },
    })
  },
  SLOW,
)

test.each([':KILL', '+:ENOSPC'])(
  'an install cut short by %s at any step is finished by the next',
  async (fault) => {
    const before = app(FILES).tree()
    const args = installArgs('kit', version('old'))
    await breakEachOperation(fault, {
      prepare: () => app(FILES),
      args,
      options,
      verify: async (folder) => {
        await succeed(folder, args)
        expect(folder.read('.env').match(/KEY=[\da-f]{32}/g)).toHaveLength(1)
        expect(folder.read('lib/old/a')).toBe('old')
        await remove(folder, 'kit')
        expect(withoutShelf(folder)).toEqual(before)
      },
    })
  },
  SLOW,
)

test(
  'an update killed at any step is finished by the next',
  async () => {
    const { before, after, prepare } = await applied()
    const args = updateArgs('kit', version('new'))
    await breakEachOperation(':KILL', {
      prepare,
      args,
      options,
      verify: async (folder) => {
        await succeed(folder, args)
        expect([folder.read('.env'), folder.read('lib/new/a')]).toEqual([after['.env'].replace('old', 'new'), 'new'])
        await remove(folder, 'kit')
        expect(withoutShelf(folder)).toEqual(before)
      },
    })
  },
  SLOW,
)

test.each([':KILL', ':EACCES'])(
  'a removal broken by %s at any step is finished by the next',
  async (fault) => {
    const { before, prepare } = await applied()
    const args = ['recipes', 'remove', 'kit']
    await breakEachOperation(fault, {
      prepare,
      args,
      options,
      verify: async (folder) => {
        await params(folder, args)
        expect(withoutShelf(folder)).toEqual(before)
      },
    })
  },
  SLOW,
)

test('eight at once: each recipe is applied once, and each is removed', async () => {
  const folder = app(FILES)
  const before = folder.tree()
  const names = ['a', 'b', 'c', 'd', 'e', 'f', 'a', 'a']
  const recipeOf = (name) =>
    recipe({ env: { [name]: '1' }, container: { [name]: 1 }, 'copy-from-recipe': { x: `lib/${name}` } }, { x: '' })
  await Promise.all(names.map((name) => install(folder, name, recipeOf(name))))
  expect(
    folder
      .read('.env')
      .match(/^\w=1$/gm)
      .sort(),
  ).toEqual(['a=1', 'b=1', 'c=1', 'd=1', 'e=1', 'f=1'])
  await Promise.all(names.map((name) => params(folder, ['recipes', 'remove', name])))
  expect(folder.tree()).toEqual(before)
})
