// Doubts about the environment and about which source wins. Each command that hands values over shows them.

import { type Finding, findingAt, type Subject } from '../findings/finding'
import { someOf } from '../findings/suggest'
import { doubtfulLines } from '../formats/dotenv/mistakes'
import { unexpanded } from '../formats/dotenv/value'
import { isSameEnvironment, NODE_ENV_VALUES } from '../project/environment-names'
import type { Project } from '../project/project'
import { Vault } from '../secrets/vault'
import { attempt } from '../system/errors'
import { path } from '../system/node'
import { encryptedVariables } from '../tools/dotenvx'
import { fileValue } from './environment-name'
import { hiddenSecrets, movedToAbsentVault, staleCopies } from './hidden-secrets'
import { matchingVariables } from './host-copies'
import { liveSampleVariables } from './live-samples'
import type { Variables } from './variables'

export function sourceFindings(variables: Variables, project: Project): Finding[] {
  return [
    ...environmentFindings(variables),
    ...copiedVariables(variables, exportedVariables(variables)),
    ...encryptedVariables(
      variables.cascade.definitions,
      (line) => variables.definitionsOf(line.name).at(-1) === line && variables.real(line.name) === undefined,
    ),
    ...(process.platform === 'win32' ? namesThatClash(variables) : []),
    ...hiddenSecrets(variables, project),
    ...staleCopies(variables),
    ...variables.cascade.documents.flatMap(doubtfulLines),
    ...liveSampleVariables(variables, project),
  ]
}

/** What an app that loads through the library is told too, since it would otherwise get a wrong value in silence. */
export function doubtsAtStart(variables: Variables): Finding[] {
  return [
    ...copiedVariables(variables, variables.doubtful),
    ...[vaultLeftBehind(variables) ?? []].flat(),
    ...movedToAbsentVault(variables),
    ...staleCopies(variables),
  ]
}

/** Windows has one variable for all spellings of a name. */
function namesThatClash(variables: Variables): Finding[] {
  const first = new Map<string, string>()
  return variables.names().flatMap((name) => {
    const other = first.get(name.toUpperCase()) ?? name
    first.set(name.toUpperCase(), other)
    if (other === name || attempt(() => variables.valueOf(other)) === attempt(() => variables.valueOf(name))) return []
    return findingAt(
      { name },
      'NAME_CLASH',
      `${other} and ${name} are one variable on Windows, so one value is lost.`,
      'Rename one.',
    )
  })
}

export function environmentFindings(variables: Variables): Finding[] {
  return [
    overruledAppEnv(variables),
    overruledNodeEnv(variables),
    absentRuntimeVault(variables),
    vaultLeftBehind(variables),
  ].flatMap((found) => found ?? [])
}

/** What `.env` and `.env.local` say, which is where an environment can be named. */
function inNamingFiles({ cascade, real }: Variables, name: string): { value: string; subject: Subject } | undefined {
  const lines = cascade.definitions.filter(({ place }) =>
    /^\.env(?:\.dist|\.local)?$/.test(path.basename(place().file)),
  )
  const value = fileValue(lines, real, name)
  return value ? { value, subject: { ...lines.findLast((line) => line.name === name)?.place(), name } } : undefined
}

function overruledAppEnv(variables: Variables): Finding | undefined {
  const { name, namedBy } = variables.cascade.environment
  const inFile = namedBy === 'NODE_ENV' ? inNamingFiles(variables, 'APP_ENV') : undefined
  if (!inFile || [name, ...NODE_ENV_VALUES].some((known) => isSameEnvironment(known, inFile.value))) return undefined
  // "local" is one more word for a developer's machine.
  if (inFile.value === 'local' && !isSameEnvironment('prod', name)) return undefined
  const cause = `APP_ENV names "${inFile.value}" here, but the real NODE_ENV wins, so the environment is "${name}".`
  const fix = `Set APP_ENV in the real environment, or pass --env ${inFile.value}.`
  return findingAt(inFile.subject, 'ENVIRONMENT_OVERRULED', cause, fix)
}

function overruledNodeEnv(variables: Variables): Finding | undefined {
  const { name, namedBy } = variables.cascade.environment
  const isDev = namedBy === 'file APP_ENV' && isSameEnvironment('dev', name)
  const inFile = isDev ? inNamingFiles(variables, 'NODE_ENV') : undefined
  if (!inFile || !isSameEnvironment('prod', inFile.value)) return undefined
  const cause = `NODE_ENV says production, but the files' APP_ENV wins, so the environment is "${name}".`
  return findingAt(inFile.subject, 'ENVIRONMENT_OVERRULED', cause, 'Change APP_ENV too, or delete it.')
}

function absentRuntimeVault({ vault, runtimeEnvironment: wanted }: Variables): Finding | undefined {
  if (!vault || isSameEnvironment(vault.place.environment, wanted)) return undefined
  const cause = `APP_RUNTIME_ENV names "${wanted}", which has no vault, so the ${vault.place.environment} vault is used.`
  return findingAt(
    { name: 'APP_RUNTIME_ENV' },
    'NO_RUNTIME_VAULT',
    cause,
    `Make one with "params secrets set NAME --env ${wanted}".`,
  )
}

/** Secrets that were set without --env went to the dev vault, for as long as a file's NODE_ENV named no environment. */
function vaultLeftBehind(variables: Variables): Finding | undefined {
  const { vault, cascade, environment } = variables
  if (!vault || cascade.environment.namedBy !== 'file NODE_ENV' || vault.names().length > 0) return undefined
  const lacking = new Vault({ ...vault.place, environment: 'dev' }).names().filter((name) => !variables.isSet(name))
  if (lacking.length === 0) return undefined
  const cause = `NODE_ENV makes the environment "${environment}", which has no vault, so ${someOf(lacking)} of the dev vault is not loaded.`
  const fix = `Set it again with "params secrets set NAME --env ${environment}".`
  return findingAt(inNamingFiles(variables, 'NODE_ENV')?.subject ?? {}, 'OTHER_VAULT', cause, fix)
}

/** A copy that was there before the process started (`source .env`, Compose's env_file) cannot be told from a real variable. */
function exportedVariables({ cascade, processEnv }: Variables): string[] {
  const base = cascade.documents.find(({ file }) => file === '.env')
  return base ? matchingVariables(base, processEnv) : []
}

function copiedVariables(variables: Variables, names: readonly string[]): Finding[] {
  return names.flatMap((name) => {
    const winner = variables.definitionsOf(name).at(-1)
    const real = variables.real(name)
    if (!winner || real === undefined || winner.place().file === '.env' || unexpanded(winner.parts) === real) return []
    const cause = `${name} is not taken from here: the environment has it, with the value of .env, as if copied from there.`
    return findingAt(
      { ...winner.place(), name },
      'COPIED_VARIABLE',
      cause,
      'Stop whatever exports .env before this runs.',
    )
  })
}
