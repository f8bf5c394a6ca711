import fs from 'node:fs'
import path from 'node:path'
import { expect } from 'vitest'
import { git, REPOSITORY } from '../support/command'
import { params } from '../support/in-process'
import { loadEnv } from '../support/library'
import { scratch } from '../support/scratch'

export const PROD = 'config/secrets/prod'
export const fixture = (name) => path.join(REPOSITORY, 'fixtures', name)

/** What both sample vaults hold. */
export const VALUES = {
  DATABASE_PASSWORD: 'correct horse',
  EMPTY: '',
  Mixed_case: 'Grüße\r\n $HOME "x" \\n ',
  NUL: 'not a device',
}

export const OWN = {
  name: 'our layout',
  sample: 'vault-v1/prod',
  privateKey: `${PROD}/private-key.json`,
  publicKey: `${PROD}/public-key.json`,
  password: `${PROD}/DATABASE_PASSWORD.sealed.json`,
}
export const SYMFONY = {
  name: "Symfony's layout",
  sample: 'vault-symfony/prod',
  privateKey: `${PROD}/prod.decrypt.private.php`,
  publicKey: `${PROD}/prod.encrypt.public.php`,
  password: `${PROD}/prod.DATABASE_PASSWORD.b77cc3.php`,
}
export const LAYOUTS = [OWN, SYMFONY]

/** A project with a copy of the sample as its prod vault. */
export function withVault(layout = OWN, files = {}) {
  const folder = scratch()
  fs.cpSync(fixture(layout.sample), folder.at(PROD), { recursive: true })
  return folder.write(files)
}

/** The private key as a variable holds it. */
export const keyOf = (folder, layout) => /[\w+/]{86}==/.exec(folder.read(layout.privateKey))[0]

export const secrets = (folder, args, options) => params(folder, ['secrets', ...args, '--env', 'prod'], options)

/** Runs a command that has to succeed. */
export async function done(folder, args, input) {
  const result = await secrets(folder, args, { input })
  expect(result.exitCode, result.said).toBe(0)
  return result
}

/** The variables that an app gets in prod. */
export function loaded(folder, processEnv = {}) {
  const { APP_ENV, ...variables } = loadEnv({ cwd: folder.root, env: 'prod', processEnv })
  return variables
}

export function errorOf(work) {
  try {
    work()
  } catch (error) {
    return error
  }
  throw new Error('it did not throw')
}

export function commit(folder) {
  git(folder, 'add', '--all')
  git(folder, 'commit', '--quiet', '--message', 'step')
}

export function inGit(folder) {
  git(folder, 'init', '--quiet')
  return folder
}

export const wouldCommit = (folder) => git(folder, 'ls-files', '--cached', '--others', '--exclude-standard').split('\n')
