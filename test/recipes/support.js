import { expect } from 'vitest'
import { params } from '../support/in-process'
import { scratch } from '../support/scratch'

/** A recipe's folder, outside any project. */
export const recipe = (manifest, files) => scratch({ 'manifest.json': manifest, ...files })

export const app = (files, manifest) =>
  scratch({ 'package.json': { name: 'app', private: true, ...manifest }, ...files })

export const block = (name, ...lines) => [`###> ${name} ###`, ...lines, `###< ${name} ###`, ''].join('\n')

/** Runs a command that has to succeed. */
export async function succeed(folder, args, options) {
  const result = await params(folder, args, options)
  expect(result.exitCode, result.said).toBe(0)
  return result
}

export const installArgs = (name, from) => ['recipes', 'install', name, '--from', from.root, '--yes']
export const updateArgs = (name, from) => ['recipes', 'update', name, '--from', from.root, '--yes']

export const install = (folder, name, from) => succeed(folder, installArgs(name, from))
export const update = (folder, name, from) => succeed(folder, updateArgs(name, from))
export const remove = (folder, ...names) => succeed(folder, ['recipes', 'remove', ...names])

export function edit(folder, name, from, to) {
  const text = folder.read(name)
  expect(text.replace(from, to)).not.toBe(text)
  folder.write({ [name]: text.replace(from, to) })
}

/** The files of a package in node_modules. */
export function installed(name, version, files = {}, manifest = {}) {
  const all = { 'package.json': { name, version, ...manifest }, ...files }
  return Object.fromEntries(Object.entries(all).map(([file, content]) => [`node_modules/${name}/${file}`, content]))
}

/** Without the copy that is kept of a generated secret. */
export const withoutShelf = (folder) =>
  Object.fromEntries(Object.entries(folder.tree()).filter(([name]) => !/^\.params(?:\/|$)/.test(name)))

export const lockOf = (folder) => JSON.parse(folder.read('params.lock'))

/** A recipe that uses every configurator that needs no installed package. */
export const EVERYTHING = {
  bundles: { 'kit/plugin': ['all'] },
  'copy-from-recipe': { 'config/': '%CONFIG_DIR%/' },
  env: { '#1': 'The kit.', KIT_URL: 'http://localhost', KIT_SECRET: '%generate(secret)%' },
  dotenv: { test: { KIT_URL: 'null://' } },
  container: { '#1': 'How many.', kit_size: 3 },
  'composer-scripts': { 'cache:clear': 'symfony-cmd' },
  'composer-commands': { kit: 'kit --all' },
  gitignore: ['/%VAR_DIR%/kit/'],
  dockerfile: ['RUN kit setup'],
  'docker-compose': { services: ['kit:', '  image: kit'], volumes: ['kit_data:'] },
  'add-lines': [{ file: 'index.js', position: 'top', content: "require('kit')" }],
}
export const EVERYTHING_FILES = { 'config/packages/kit.yaml': 'kit: true\n', Makefile: 'kit: ## Run it\n\tkit\n' }
