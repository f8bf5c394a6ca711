// Doubts about which environment this is, and whether its dump is current. A build reports these too.
import { type Finding, findingAt, type Subject, someOf } from '../findings/finding'
import { isSameEnvironment, NODE_ENV_VALUES } from '../project/environment-names'
import { Vault } from '../secrets/vault'
import { path } from '../system/node'
import { readWithoutDump } from './cascade'
import type { DotenvFiles } from './dotenv-files'
import { DUMP_FILE, dumpOf } from './dump'
import { fileValue } from './environment-name'
import type { Variables } from './variables'

export function environmentFindings(variables: Variables): Finding[] {
  return [overruledAppEnv, overruledNodeEnv, absentRuntimeVault, secretsLeftInDevVault].flatMap((find) =>
    find(variables),
  )
}

/** What `.env` and `.env.local` say, which is where an environment can be named. */
function inNamingFiles({ cascade, real }: Variables, name: string): { value: string; subject: Subject } | undefined {
  const lines = cascade.definitions.filter(({ place }) =>
    /^\.env(?:\.dist|\.local)?$/.test(path.basename(place().file)),
  )
  const value = fileValue(lines, real, name)
  return value ? { value, subject: { ...lines.findLast((line) => line.name === name)?.place(), name } } : undefined
}

function overruledAppEnv(variables: Variables): Finding[] {
  const { name, namedBy } = variables.cascade.environment
  const inFile = namedBy === 'NODE_ENV' ? inNamingFiles(variables, 'APP_ENV') : undefined
  if (!inFile || [name, ...NODE_ENV_VALUES].some((known) => isSameEnvironment(known, inFile.value))) return []
  // "local" is one more word for a developer's machine.
  if (inFile.value === 'local' && !isSameEnvironment('prod', name)) return []
  const cause = `APP_ENV names "${inFile.value}" here, but the real NODE_ENV wins, so the environment is "${name}".`
  const fix = `Set APP_ENV in the real environment, or pass --env ${inFile.value}.`
  return [findingAt(inFile.subject, 'ENVIRONMENT_OVERRULED', cause, fix)]
}

function overruledNodeEnv(variables: Variables): Finding[] {
  const { name, namedBy } = variables.cascade.environment
  const isDev = namedBy === 'file APP_ENV' && isSameEnvironment('dev', name)
  const inFile = isDev ? inNamingFiles(variables, 'NODE_ENV') : undefined
  if (!inFile || !isSameEnvironment('prod', inFile.value)) return []
  const cause = `NODE_ENV says production, but the files' APP_ENV wins, so the environment is "${name}".`
  return [findingAt(inFile.subject, 'ENVIRONMENT_OVERRULED', cause, 'Change APP_ENV too, or delete it.')]
}

function absentRuntimeVault({ vault, runtimeEnvironment: wanted }: Variables): Finding[] {
  if (!vault || isSameEnvironment(vault.place.environment, wanted)) return []
  const cause = `APP_RUNTIME_ENV names "${wanted}", which has no vault, so the ${vault.place.environment} vault is used.`
  return [
    findingAt(
      { name: 'APP_RUNTIME_ENV' },
      'NO_RUNTIME_VAULT',
      cause,
      `Make one with "params secrets set NAME --env ${wanted}".`,
    ),
  ]
}

/** Secrets that were set without --env went to the dev vault, for as long as a file's NODE_ENV named no environment. */
export function secretsLeftInDevVault(variables: Variables): Finding[] {
  const { vault, cascade, environment } = variables
  if (!vault || cascade.environment.namedBy !== 'file NODE_ENV' || vault.names().length > 0) return []
  const lacking = new Vault({ ...vault.place, environment: 'dev' }).names().filter((name) => !variables.isSet(name))
  if (lacking.length === 0) return []
  const cause = `NODE_ENV makes the environment "${environment}", which has no vault, so ${someOf(lacking)} of the dev vault is not loaded.`
  const fix = `Set it again with "params secrets set NAME --env ${environment}".`
  return [findingAt(inNamingFiles(variables, 'NODE_ENV')?.subject ?? {}, 'OTHER_VAULT', cause, fix)]
}

/** `willChange` says that a build is about to write one of the files. */
export function staleDump(files: DotenvFiles, willChange = false): Finding[] {
  const dump = files.dump()
  if (!dump) return []
  const { documents, definitions } = readWithoutDump(files, () => undefined, dump.environment)
  const { isDeepStrictEqual } = process.getBuiltinModule('node:util')
  // A deploy may ship the dump without the files.
  const isCurrent = documents.length === 0 || isDeepStrictEqual(dump, dumpOf(dump.environment, definitions))
  if (isCurrent && !willChange) return []
  const cause = 'it is stale: the app reads it in place of the .env files, which have changed since.'
  return [
    findingAt({ file: DUMP_FILE }, 'STALE_DUMP', cause, `Run "params dump-env ${dump.environment}", or delete it.`),
  ]
}
