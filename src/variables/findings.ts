// Doubts about which source of a variable wins. Each command that hands values over shows them.

import { type Finding, findingAt } from '../findings/finding'
import { doubtfulLines } from '../formats/dotenv/mistakes'
import { unexpanded } from '../formats/dotenv/value'
import type { Project } from '../project/project'
import { ifPossible } from '../system/errors'
import { encryptedVariables } from '../tools/dotenvx'
import { liveSampleVariables } from './committed-defaults'
import { environmentFindings, secretsLeftInDevVault } from './environment-findings'
import { hiddenSecrets, movedToAbsentVault, staleCopies } from './hidden-secrets'
import { matchingVariables } from './host-copies'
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
export function warningsAtStart(variables: Variables): Finding[] {
  return [
    ...copiedVariables(variables, variables.doubtful),
    ...secretsLeftInDevVault(variables),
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
    if (other === name || ifPossible(() => variables.valueOf(other) === variables.valueOf(name))) return []
    return findingAt(
      { name },
      'NAME_CLASH',
      `${other} and ${name} are one variable on Windows, so one value is lost.`,
      'Rename one.',
    )
  })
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
