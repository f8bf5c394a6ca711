// Rules about the values that a file will hold.

import { type Finding, findingAt, someOf } from '../../findings/finding'
import { plainData } from '../../formats/json/data'
import { prefixesOf } from '../../formats/path-map'
import { leavesOf, nodeAt, textOf } from '../../formats/tree'
import { isDevelopmentValue } from '../../guesses/development-values'
import { unfitSecrets } from '../../guesses/sample-secrets'
import { sampleFinding } from '../../guesses/samples'
import { isSelfMade } from '../../guesses/self-made-secrets'
import { markOfSecret } from '../../project/memory'
import { nameOf } from '../../project/names'
import { conform } from '../../schema/annotations'
import { holdsReference, isEnvReference } from '../../schema/references'
import { refusedNames } from '../plan/step'
import { keyInDist, keyInFile, keyInLocal } from '../subjects'
import type { PlannedFile } from './rule'

/** Holds them to the dist file's annotations. */
export function invalidValues({ input, plan, supplierAt }: PlannedFile): Finding[] {
  const { settings, dist } = input
  const refused = refusedNames(plan)
  return [...dist.schema.annotated.values()].flatMap(({ path }) => {
    const value = nodeAt(plan.result, path)
    const annotations = dist.schema.at(path)
    if (!value || prefixesOf(path).some((prefix) => refused.has(nameOf(settings, prefix)))) return []
    // In a secret, any other reference is text.
    if (annotations.secret ? isEnvReference(textOf(value)) : holdsReference(value)) return []
    const { problem } = conform(plainData(value), annotations, settings.holdsVariables || annotations.secret === true)
    if (problem === undefined) return []
    // An empty line of a .env file lets the vault through, but hides a lower file.
    if (annotations.required && textOf(value) === '' && supplierAt(path)?.beatsEmpty) return []
    const subject = keyInLocal(input, path) ?? keyInDist(input, path)
    return findingAt(subject, 'INVALID_VALUE', `"${subject.name}" ${problem}.`, `Correct it in ${settings.file}.`)
  })
}

/** Only those that this build writes: on a server, a database may well be on localhost. */
export function developmentValues({ input, plan }: PlannedFile): Finding[] {
  const { settings, liveEnvironment } = input
  if (!settings.hasDevelopmentDefaults || liveEnvironment === undefined) return []
  const names = plan.changes
    .flatMap(({ path, source }) => {
      const value = source === 'default' && nodeAt(plan.result, path)
      return value ? leavesOf({ path, value }) : []
    })
    .filter(({ path, value }) => isDevelopmentValue(path.at(-1) ?? '', textOf(value)))
    .map(({ path }) => nameOf(settings, path))
  if (names.length === 0) return []
  const cause = `the environment is "${liveEnvironment}", but ${someOf(names)} got the example's value for development.`
  return [findingAt({ file: settings.file }, 'DEVELOPMENT_VALUE', cause, 'Set what is right for this machine.')]
}

export function sampleSecrets({ input, plan, supplierOf, onlyNew }: PlannedFile): Finding[] {
  const { settings, dist, local, liveEnvironment } = input
  if (liveEnvironment === undefined) return []
  const sources = { settings, dist: dist.document.root, schema: dist.schema, local, supplierOf }
  return unfitSecrets(sources, plan.result).flatMap(({ path, state }) => {
    const subject = keyInFile(input, path)
    // A later build names an empty one only if the app cannot do without it.
    const isOld = state === 'empty' && onlyNew && keyInLocal(input, path) && !isSelfMade(subject.name, '')
    return isOld ? [] : sampleFinding(subject, state, liveEnvironment)
  })
}

/** With `copy-secrets`. A build says it once for each value that the vault has had. */
export function valuesOverVault({ input, plan, onlyNew }: PlannedFile): Finding[] {
  const named = new Set(onlyNew ? input.remembered.keys?.copied : [])
  return input.secrets.keys.flatMap(({ path, text }) => {
    const value = nodeAt(plan.result, path)
    if (!value || text === undefined || textOf(value) === text || named.has(markOfSecret(text))) return []
    const subject = keyInFile(input, path)
    const cause = `${subject.name} has a value of your own, so it does not follow the vault.`
    return findingAt(subject, 'OWN_VALUE', cause, "To get the vault's value, leave it empty.")
  })
}
