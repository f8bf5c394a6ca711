// Rules about the values that a file will hold.

import { type Finding, findingAt } from '../../findings/finding'
import { plainData } from '../../formats/json/data'
import { prefixesOf } from '../../formats/path-map'
import { leavesOf, type Node, nodeAt, type Path, sameValue, textOf } from '../../formats/tree'
import { nameOf } from '../../project/names'
import { isSelfMade } from '../../schema/blanks'
import { holdsReference, isEnvReference } from '../../schema/references'
import { isSampleSecret, liveSample } from '../../schema/samples'
import { conform } from '../../schema/validity'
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

export function liveSamples(file: PlannedFile): Finding[] {
  const { input } = file
  return samplesWhere(file, (own, sample) => sameValue(sample, own)).map((path) =>
    liveSample(keyInFile(input, path), input.liveEnvironment ?? ''),
  )
}

export function emptySecrets(file: PlannedFile): Finding[] {
  const { input, onlyNew } = file
  return samplesWhere(file, (own) => input.settings.withholdsSamples && isEmpty(own)).flatMap((path) => {
    const subject = keyInFile(input, path)
    // A later build names only what the app cannot do without.
    if (onlyNew && keyInLocal(input, path) && !isSelfMade(subject.name, '')) return []
    const cause = `"${subject.name}" is left empty: its default is a committed sample, and the environment is "${input.liveEnvironment}".`
    return findingAt(subject, 'EMPTY_SECRET', cause, 'Set a value of your own, or comment the key out.')
  })
}

/** Outside dev and test, the secrets with a committed default whose value here `fits`, and is the one that the app gets. */
function samplesWhere(
  { input, plan, supplierOf, supplierAt }: PlannedFile,
  fits: (own: Node, sample: Node) => boolean,
): Path[] {
  const { document, schema } = input.dist
  if (input.liveEnvironment === undefined) return []
  const isOverridden = (path: Path): boolean => {
    // An `env(NAME)` key is only that variable's last resort.
    const variable = /^env\((\w+)\)$/.exec(path.at(-1) ?? '')?.[1]
    const supplier = variable ? supplierOf(variable) : supplierAt(path)
    return supplier?.beatsEmpty === true && !supplier.isEmpty
  }
  return leavesOf({ path: [], value: document.root })
    .filter(({ path, value }) => {
      const own = nodeAt(plan.result, path)
      return own && fits(own, value) && isSampleSecret(path, value, schema.at(path)) && !isOverridden(path)
    })
    .map(({ path }) => path)
}

function isEmpty(node: Node): boolean {
  return node.kind === 'list' ? node.items.length === 0 : node.kind === 'scalar' && textOf(node) === ''
}
