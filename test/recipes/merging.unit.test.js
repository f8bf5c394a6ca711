import { expect, test } from 'vitest'
import { mergeVariables } from '../../src/recipes/changes/merge'
import { params } from '../support/in-process'
import { app, edit, install, recipe, remove, update } from './support'

const text = (lines) => lines.replaceAll('|', '\n').concat('\n')

test.each([
  ['neighbours', 'A=mine|B=1', 'A=1|B=2', 'A=mine|B=2'],
  ['a new variable beside yours', 'A=mine|B=1', 'A=1|# New|C=1|B=1', 'A=mine|# New|C=1|B=1'],
  ['your own beside a change', 'A=1|OWN=1|B=1', 'A=2|B=2', 'A=2|OWN=1|B=2'],
  ['one that you deleted', 'B=1', 'A=2|B=2', 'B=2'],
  ['one that you commented out', '#A=1|B=1', 'A=1|B=2', '#A=1|B=2'],
  ['a dropped one that you edited', 'A=mine|B=1', 'C=1', 'C=1|A=mine'],
  ['your comment', '# Mine|A=1|B=1|# End', 'A=2|B=1', '# Mine|A=2|B=1|# End'],
  ['a value of several lines', 'A="x|B=y"|B=1', 'A=1|B=2', 'A="x|B=y"|B=2'],
  ['the same variable', 'A=mine|B=1', 'A=2|B=2', '<<<<<<< yours|A=mine|=======|A=2|>>>>>>> recipe|B=2'],
])('variables merge one by one: %s', (_, yours, theirs, merged) => {
  expect(mergeVariables({ yours: text(yours), base: text('A=1|B=1'), recipe: text(theirs) })).toEqual({
    text: text(merged),
    conflicted: merged.includes('<'),
  })
})

test('so an update beside your value goes through', async () => {
  const folder = app()
  await install(folder, 'kit', recipe({ env: { A: 'changeme', B: '1' } }))
  edit(folder, '.env', 'changeme', 'mine')
  await update(folder, 'kit', recipe({ env: { A: 'changeme', B: '2' } }))
  expect(folder.read('.env')).toContain('A=mine\nB=2\n')
})

const adding = (position, ...contents) =>
  recipe({ 'add-lines': contents.map((content) => ({ file: 'a.js', content, position })) })

test('an added line that you edited is not doubled, and the new one is shown', async () => {
  const folder = app({ 'a.js': 'start()\n' })
  await install(folder, 'kit', adding('bottom', 'use(kit(1))'))
  edit(folder, 'a.js', '(1)', '(9)')
  const { stderr } = await update(folder, 'kit', adding('bottom', 'other()', 'use(kit(2))'))
  expect([folder.read('a.js'), stderr]).toEqual([
    'start()\nuse(kit(9))\nother()\n',
    expect.stringContaining('use(kit(2))'),
  ])
})

test.each([
  ['#!/usr/bin/env node\n', '\nrun()\n'],
  ["#!/bin/node\n/* A\n licence */\n// More\n'use strict';\n", 'run()\n'],
  ['"use client"\r\n', 'run()\r\n'],
  ['', "run()\n'use strict'\n"],
])('top is below %j', async (above, below) => {
  const folder = app({ 'a.js': above + below })
  await install(folder, 'kit', adding('top', 'kit()'))
  expect(folder.read('a.js').replace(/kit\(\)\r?\n/, '|')).toBe(`${above}|${below}`)
  await remove(folder, 'kit')
  expect(folder.read('a.js')).toBe(above + below)
})

test.each([
  ['a.yaml', 'a: [1\n', 'a.yaml', /as copied to a.yaml:\d/],
  ['a.yaml', '- 1\n---\n- 2\n', 'a.yaml', undefined],
  ['a.yaml', 'a: 1\na: 2\n', '%CONFIG_DIR%/packages/', /config\/packages\/a.yaml:2/],
  ['a.json', '{\n"a": }', 'a.json', /a.json:2/],
  ['a.json', '[1] // A note', 'a.json', undefined],
  ['a.txt', '', '%CONFG_DIR%/a.txt', /unknown placeholder %CONFG_DIR%/],
])('validate, of %s with %j to %s', async (name, content, target, problem) => {
  const { root } = recipe({ 'copy-from-recipe': { [name]: target } }, { [name]: content })
  const { exitCode, stderr } = await params(app(), ['recipes', 'validate', root])
  expect([exitCode, stderr]).toEqual(problem ? [1, expect.stringMatching(problem)] : [0, ''])
})

test.each([
  [{ container: { '#1': '@type prot', a: 1 } }, /prot/],
  [{ container: { '#1': '@type port', a: 'abc' } }, /default of "a" must be a port/],
  [{ 'env-map': { a: 'not a name' } }, /variable's name/],
])('validate refuses %j', async (manifest, problem) => {
  const result = await params(app(), ['recipes', 'validate', recipe(manifest).root])
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(problem) })
})
