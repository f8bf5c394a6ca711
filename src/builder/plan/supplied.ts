// A key that the app gets from the real environment, another .env file or the vault is not missing.
import { type Path, pathId } from '../../formats/tree'
import { mappedBindings, prefixedBindings } from '../../project/env-map'
import type { Supplier } from '../../variables/supplier'
import { requiredParts } from '../questions/select'
import type { Parameter } from './compare'
import type { PlanInput } from './plan-file'

export interface Supplied {
  parameter: Parameter
  supplier: Supplier
  /** Otherwise its default is written beneath the supplied value, for the day that that is gone. */
  isLeftOut: boolean
}

/** Returns what finds the supplier of a key. In a YAML or JSON file, that takes `env-map` or `env-prefix`. */
export function supplierFinder({ settings, dist, local, supplierOf }: PlanInput): (path: Path) => Supplier | undefined {
  const root = dist.document.root
  const bindings = [
    ...mappedBindings({ settings, dist: root, local: local?.root }),
    ...prefixedBindings(settings, root),
  ]
  const variables = new Map<string, string[]>()
  for (const { path, variable } of bindings)
    variables.set(pathId(path), [...(variables.get(pathId(path)) ?? []), variable])
  return (path) => {
    const names = settings.holdsVariables ? path : (variables.get(pathId(path)) ?? [])
    const isRequired = dist.schema.at(path).required === true
    return names.map(supplierOf).find((supplier) => supplier && !(isRequired && supplier.isEmpty))
  }
}

export function suppliedKeys(input: PlanInput, missing: readonly Parameter[]): Supplied[] {
  const { settings, dist, strict } = input
  const find = supplierFinder(input)
  // An app may read a YAML or JSON file by itself, so there a value that has a default is still asked for.
  const candidates = settings.holdsVariables ? missing : missing.flatMap((each) => requiredParts(dist.schema, each))
  return candidates.flatMap((parameter) => {
    const supplier = find(parameter.path)
    const hasDefault = strict !== true && !dist.schema.at(parameter.path).required
    return supplier ? { parameter, supplier, isLeftOut: supplier.wouldBeHidden || !hasDefault } : []
  })
}

/** Why a .env file need not be made: the developer keeps every key in another one. */
export function reasonNotToCreate(
  { settings, local, dist }: PlanInput,
  supplied: readonly Supplied[],
): string | undefined {
  const isComplete =
    supplied.length === dist.document.root.entries.size &&
    supplied.every(({ supplier }) => supplier.kind !== 'environment')
  // Tests do without .env.local, so a project from before "blanks" goes on getting its defaults beneath that.
  const isWanted = settings.isMadeBeneathOthers && supplied.some(({ isLeftOut }) => !isLeftOut)
  if (
    local ||
    !settings.holdsVariables ||
    !isComplete ||
    isWanted ||
    !supplied.some(({ supplier }) => supplier.kind === 'file')
  )
    return undefined
  return `every key is set in ${[...new Set(supplied.map(({ supplier }) => supplier.place))].join(' and ')}`
}
