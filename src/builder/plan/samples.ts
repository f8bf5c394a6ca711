// Sample secrets outside dev and test: left empty where the project says so, and otherwise named.
import { type Finding, findingAt } from '../../findings/finding'
import { placeAt } from '../../formats/text/lines'
import { entryAt, type Mapping, type Node, nodeAt, sameValue, textOf } from '../../formats/tree'
import { nameOf } from '../../project/names'
import { isSelfMade } from '../../schema/blanks'
import { isSampleSecret, liveSample } from '../../schema/samples'
import { leavesOf } from '../questions/select'
import type { PlanInput } from './plan-file'
import { supplierFinder } from './supplied'

/** `result` is what the file will hold. */
export function sampleFindings(input: PlanInput, result: Mapping): Finding[] {
  const { settings, local, liveEnvironment } = input
  const { document, schema } = input.dist
  const environment = liveEnvironment() ?? ''
  const samples = leavesOf({ path: [], value: document.root }).filter(({ path, value }) =>
    isSampleSecret(path, value, schema.at(path)),
  )
  const supplierOf = supplierFinder(input)
  return samples.flatMap(({ path, value }) => {
    const own = nodeAt(result, path)
    const isLive = sameValue(value, own)
    if (!own || !(isLive || (settings.withholdsSamples && isEmpty(own)))) return []
    // An `env(NAME)` key is only that variable's last resort.
    const variable = /^env\((\w+)\)$/.exec(path.at(-1) ?? '')?.[1]
    const supplier = variable ? input.supplierOf(variable) : supplierOf(path)
    // A sample that hides a secret of the vault has a finding that says more.
    if (supplier?.beatsEmpty && !supplier.isEmpty) return []
    const name = nameOf(settings, path)
    const entry = local && entryAt(local.root, path)
    const subject = { ...(entry ? placeAt(local, entry.start) : { file: settings.file }), name }
    if (isLive) return liveSample(subject, environment)
    // A later build names only what the app cannot do without.
    if (entry && !input.isCheck && !isSelfMade(name, '')) return []
    const cause = `"${name}" is left empty: its default is a committed sample, and the environment is "${environment}".`
    return findingAt(subject, 'EMPTY_SECRET', cause, 'Set a value of your own, or comment the key out.')
  })
}

function isEmpty(node: Node): boolean {
  return node.kind === 'list' ? node.items.length === 0 : node.kind === 'scalar' && textOf(node) === ''
}
