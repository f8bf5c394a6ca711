// Where the app gets a key from that its local file lacks.
import { PathMap, prefixesOf } from '../formats/path-map'
import { formatOf, isDotenv } from '../formats/registry'
import type { Document, Mapping, Path } from '../formats/tree'
import type { FileSettings } from '../project/file-settings'
import type { Schema } from '../schema/schema'
import { bindingsOf } from '../sync/env-map'
import { ifPossible } from '../system/errors'
import { path } from '../system/node'
import { exists } from '../system/read'
import { FROM_THE_ENVIRONMENT, type Supplier, supplierOf } from '../variables/supplier'
import type { Checkout } from './checkout'

/** Where the app gets a variable from, if not from this local file. */
export function supplierBeside(checkout: Checkout, settings: FileSettings, variable: string): Supplier | undefined {
  const variables = ifPossible(() => checkout.variablesBeside(settings))
  // A fault in another file does not stop this one.
  if (!variables) return checkout.processEnv[variable] ? FROM_THE_ENVIRONMENT : undefined
  if (!isDotenv(settings)) return supplierOf(variables, variable)
  const { root } = checkout
  const distFiles = settings.distFiles.flat()
  return supplierOf(variables, variable, {
    file: path.resolve(root, settings.file),
    distFiles: distFiles.map((name) => path.resolve(root, name)),
    isCommitted: (name) => checkout.isTracked(name),
    // An example with "local" in its name is a list of overrides, whatever the entry says.
    overridesCommitted:
      !settings.isAdopted || distFiles.some((name) => /local/.test(path.basename(name)) && exists(root, name)),
  })
}

export interface SupplierSources {
  settings: FileSettings
  dist: Mapping
  schema: Schema
  /** Undefined if it does not exist, or is blank. */
  local: Document | undefined
  supplierOf: (variable: string) => Supplier | undefined
}

/** A key of a .env file is a variable itself. In other files, `env-map` or `env-prefix` binds it, or a map around it. */
export function supplierFinder(sources: SupplierSources): (path: Path) => Supplier | undefined {
  const { settings, dist, schema, local, supplierOf } = sources
  const bound = new PathMap<string[]>()
  for (const { path, variable } of bindingsOf({ settings, dist, local: local?.root }))
    bound.set(path, [...(bound.get(path) ?? []), variable])
  return (path) => {
    const own = formatOf(settings).variableOf(path)
    const variables = own === undefined ? prefixesOf(path).flatMap((prefix) => bound.get(prefix) ?? []) : [own]
    const mayBeEmpty = !schema.at(path).required && (own !== undefined || settings.envAllowEmpty)
    return variables.map(supplierOf).find((supplier) => supplier && (mayBeEmpty || !supplier.isEmpty))
  }
}
