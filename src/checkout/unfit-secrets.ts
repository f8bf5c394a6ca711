// The secrets of a local file that are not fit for a server, for a build, `check` and the start alike.

import { leavesOf, type Mapping, type Node, nodeAt, type Path, sameValue } from '../formats/tree'
import { isSampleSecret } from '../guesses/samples'
import { lazily } from '../system/lazily'
import { type SupplierSources, supplierFinder } from './suppliers'

export interface UnfitSecret {
  path: Path
  /** It still has its committed value, or it was left empty in place of that. */
  state: 'sample' | 'empty'
}

/** `own` is what the local file holds. A value that a variable overrides does not reach the app, and does not count. */
export function unfitSecrets(sources: SupplierSources, own: Mapping): UnfitSecret[] {
  const { settings, dist, schema, supplierOf } = sources
  const supplierAt = lazily(() => supplierFinder(sources))
  const isOverridden = (path: Path): boolean => {
    // An `env(NAME)` key is only that variable's last resort.
    const variable = /^env\((\w+)\)$/.exec(path.at(-1) ?? '')?.[1]
    const supplier = variable ? supplierOf(variable) : supplierAt()(path)
    return supplier?.beatsEmpty === true && !supplier.isEmpty
  }
  return leavesOf({ path: [], value: dist }).flatMap(({ path, value: sample }) => {
    const value = nodeAt(own, path)
    const state =
      value && (sameValue(sample, value) ? 'sample' : settings.withholdsSamples && isEmpty(value) && 'empty')
    return state && isSampleSecret(path, sample, schema.at(path)) && !isOverridden(path) ? { path, state } : []
  })
}

/** As a build leaves it. Null is its owner's way to say that the app does without it. */
function isEmpty(node: Node): boolean {
  return node.kind === 'list' ? node.items.length === 0 : node.kind === 'scalar' && node.value === ''
}
