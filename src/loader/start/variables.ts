// The variables that a .env dist file wants, held against those that the app gets.

import { type Finding, findingAt } from '../../findings/finding'
import { someOf } from '../../findings/suggest'
import { commentedName, commentedOut } from '../../formats/dotenv/options'
import { type Document, textOf } from '../../formats/tree'
import { isDevelopmentOrTest } from '../../project/environment-names'
import type { FileSettings } from '../../project/file-settings'
import { Schema } from '../../schema/schema'
import { conform, limitsValues } from '../../schema/validity'
import { attempt, ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import type { Variables } from '../../variables/variables'

const are = (names: readonly string[]): string => `${someOf(names)} ${names.length === 1 ? 'is' : 'are'}`

/** `params` is the command as the user has to type it. */
export function unfitVariables(
  { file }: FileSettings,
  dists: readonly Document[],
  variables: Variables,
  params: string,
): Finding[] {
  const schema = new Schema(dists)
  const [unset, empty, invalid]: [string[], string[], Finding[]] = [[], [], []]
  for (const {
    path: [name = ''],
    annotations,
  } of schema.annotated.values()) {
    // A secret is opened only if its value could be wrong. If it does not open, whatever needs it says why.
    if (variables.isInVault(name) && !limitsValues(annotations)) continue
    const value = attempt(() => variables.valueOf(name))
    if (value instanceof ParamsError) continue
    const verdict = value === undefined ? undefined : conform(value, annotations, true)
    if (value === undefined && annotations.required) unset.push(name)
    const problem = verdict?.problem
    if (problem === undefined) continue
    const [source] = variables.sourcesOf(name)
    const isInFile = source?.startsWith(`${path.posix.normalize(file)}:`)
    if (value === '' && isInFile) {
      empty.push(name)
      continue
    }
    const fix = isInFile ? `Run "${params} set ${name}".` : `Correct it in ${source}.`
    invalid.push(findingAt({ name }, 'INVALID_VALUE', `${name} ${problem}.`, fix))
  }
  // Tests do without .env.local, and a server has its own ways.
  const isSkipped = variables.environment === 'test' && path.basename(file) === '.env.local'
  const elsewhere = isSkipped
    ? 'Set it in .env.test, since tests do without .env.local.'
    : !isDevelopmentOrTest(variables.environment) && `Set it in the environment, in ${file} or in the vault.`
  const missing = (names: string[], state: string, command: string): Finding[] =>
    names.length === 0
      ? []
      : [
          findingAt(
            { name: names[0] },
            'MISSING_VALUE',
            `${are(names)} required and ${state}.`,
            elsewhere || `Run "${params} ${command}".`,
          ),
        ]
  return [
    ...missing(unset, 'not set', 'build'),
    ...missing(empty, 'empty', `set ${empty.length === 1 ? empty[0] : 'NAME'}`),
    ...invalid,
  ]
}

/** Those with a default that has not reached the local file, so that the app gets `undefined`. */
export function undefinedVariables(
  dists: readonly Document[],
  local: Document,
  variables: Variables,
  params: string,
): Finding[] {
  const schema = new Schema(dists)
  const off = new Set(commentedOut(local).map(commentedName))
  const names = dists
    .flatMap(({ root }) => [...root.entries.values()])
    .filter(
      ({ key, value }) => textOf(value) !== '' && !variables.isSet(key) && !off.has(key) && !schema.at([key]).required,
    )
    .map(({ key }) => key)
  return names.length === 0
    ? []
    : [
        findingAt(
          { file: local.file },
          'MISSING_OPTIONAL_VARIABLE',
          `${are([...new Set(names)])} missing.`,
          `Run "${params} build".`,
        ),
      ]
}
