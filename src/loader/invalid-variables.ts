import { type Finding, findingAt, someOf } from '../findings/finding'
import { isDevelopmentOrTest } from '../project/environment-names'
import type { FileSettings } from '../project/file-settings'
import { conform, limitsValues } from '../schema/annotations'
import type { Schema } from '../schema/schema'
import { attempt } from '../system/errors'
import { path } from '../system/node'
import { paramsCommand } from '../tools/package-managers/running'
import type { Variables } from '../variables/variables'

/** Holds the variables that the app gets, from whatever source, to the annotations of a .env dist file. */
export function invalidVariables({ file }: FileSettings, schema: Schema, variables: Variables): Finding[] {
  const params = paramsCommand(variables.processEnv, 'npm')
  const unset: string[] = []
  const empty: string[] = []
  const invalid: Finding[] = []
  for (const { path: keys, annotations } of schema.annotated.values()) {
    const [name = ''] = keys
    // A secret is opened only if its value could be wrong. If it does not open, whatever needs it says why.
    if (variables.isInVault(name) && !limitsValues(annotations)) continue
    const value = attempt(() => variables.valueOf(name))
    if (value === undefined && annotations.required) unset.push(name)
    const problem = typeof value === 'string' ? conform(value, annotations, true).problem : undefined
    if (problem === undefined) continue
    const [source] = variables.sourcesOf(name)
    const isInFile = source?.file === path.posix.normalize(file)
    const fix = isInFile ? `Run "${params} set ${name}".` : `Correct it in ${source?.words}.`
    if (value === '' && isInFile) empty.push(name)
    else invalid.push(findingAt({ name }, 'INVALID_VALUE', `${name} ${problem}.`, fix))
  }

  const required = (names: readonly string[], state: string, command: string): Finding[] => {
    const cause = `${someOf(names)} ${names.length === 1 ? 'is' : 'are'} required and ${state}.`
    const fix = placeToSetIn(file, variables.environment) ?? `Run "${params} ${command}".`
    return names.length === 0 ? [] : [findingAt({ name: names[0] }, 'MISSING_VALUE', cause, fix)]
  }
  return [
    ...required(unset, 'not set', 'build'),
    ...required(empty, 'empty', `set ${empty.length === 1 ? empty[0] : 'NAME'}`),
    ...invalid,
  ]
}

/** Advice for where a command that changes the local file would not help, or is not how things are done. */
function placeToSetIn(file: string, environment: string): string | undefined {
  if (environment === 'test' && path.basename(file) === '.env.local')
    return 'Set it in .env.test, since tests do without .env.local.'
  return isDevelopmentOrTest(environment) ? undefined : `Set it in the environment, in ${file} or in the vault.`
}
