// Which secrets an environment's vault should have, and lacks.
import { formatOf } from '../../formats/registry'
import { nodeAt, type Path, textOf } from '../../formats/tree'
import { isPlaceholder } from '../../guesses/placeholders'
import { variableUsers } from '../../loader/listing'
import { openResolver, type Resolver } from '../../loader/resolver'
import { isDevelopmentOrTest, isSameEnvironment } from '../../project/environment-names'
import { findName } from '../../project/names'
import { readProject } from '../../project/project'
import { namesElsewhere } from '../../secrets/every-secret'
import { inNaturalOrder, isValidName } from '../../secrets/names'
import type { Vault } from '../../secrets/vault'
import { attempt, catching, ifPossible } from '../../system/errors'
import { committedDefaults } from '../../variables/committed-defaults'
import { environmentOfFile } from '../../variables/dotenv-files'
import { variablesOf } from './choose-vault'

/** Each name with the reason why it is wanted. */
export function missingSecrets(vault: Vault, env: string | undefined): Map<string, string> {
  const reasons = new Map<string, string>()
  const isSupplied = suppliedWithoutVault(vault, env)
  for (const [name, environments] of namesElsewhere(vault.place))
    if (!vault.has(name) && !isSupplied(name)) reasons.set(name, `the vault of ${environments.join(', ')} has it`)
  for (const [name, parameter] of neededVariables(resolverFor(vault.place.root, env)))
    reasons.set(name, `the @secret parameter "${parameter}" needs it`)
  const names = inNaturalOrder(reasons.keys()).filter((name) => !vault.has(name) && isValidName(name))
  return new Map(names.map((name) => [name, reasons.get(name) ?? '']))
}

/** A developer's own .env does not supply production, so for another machine's environment only its own files count. */
function suppliedWithoutVault({ place }: Vault, env: string | undefined): (name: string) => boolean {
  const project = readProject(place.root)
  const variables = ifPossible(() => variablesOf(place.root, env))
  if (!variables) return () => false
  const isForDevelopment = isDevelopmentOrTest(variables.environment)
  const here = ifPossible(() => variablesOf(place.root).environment)
  const isThisMachine = isForDevelopment || (here !== undefined && isSameEnvironment(here, variables.environment))
  const isValue = (text = ''): boolean => text !== '' && !isPlaceholder(text)
  return (name) => {
    const [{ kind, file = '' } = { kind: undefined }] = variables.sourcesOf(name)
    const inExamples = committedDefaults(variables, project).map(({ root }) => textOf(root.entries.get(name)?.value))
    if (kind === undefined) return isForDevelopment && inExamples.some(isValue)
    const value = ifPossible(() => variables.valueOf(name))
    const isSample = !isForDevelopment && inExamples.some((text) => text === value)
    return (
      isValue(value) && !isSample && (kind === 'environment' || isThisMachine || environmentOfFile(file) !== undefined)
    )
  }
}

/** In a fresh clone, the dist files stand in for the local ones. */
function resolverFor(root: string, env: string | undefined): Resolver {
  const options = { cwd: root, env }
  return catching(
    () => openResolver(options),
    (error) => {
      if (error.code === 'NO_LOCAL_FILE') return openResolver(options, true)
      throw error
    },
  )
}

/** The variables without which a `@secret` parameter has no value, and that nothing else sets. */
function neededVariables(resolver: Resolver): Map<string, string> {
  const { parameters, layers, variables } = resolver.merged
  const textAt = (path: Path): string => textOf(nodeAt(parameters.root, path))
  const needed = new Map<string, string>()
  for (const [variable, { names }] of variableUsers(resolver)) {
    const fallback = [`env(${variable})`]
    for (const name of textAt(fallback) === '' ? names : []) {
      const path = findName({ base: [], parameterKeys: undefined }, parameters.root, name) ?? name.split('.')
      const text = textAt(path)
      // Where a variable is bound by `env-map`, the parameter's own value is its default.
      const reliesOnIt = text === '' || (text.includes(`${variable})%`) && !/[(:](?:default|defined):/.test(text))
      if (reliesOnIt && [path, fallback].some((each) => parameters.isMarkedSecret(each))) needed.set(variable, name)
    }
  }
  for (const dist of layers.files.flatMap(({ dists }) => dists)) {
    for (const key of dist.root.entries.keys()) {
      const variable = formatOf(dist).variableOf([key])
      if (variable !== undefined && parameters.isMarkedSecret([key])) needed.set(variable, key)
    }
  }
  // A variable that fails to expand is set all the same.
  return new Map([...needed].filter(([variable]) => !attempt(() => variables.valueOf(variable))))
}
