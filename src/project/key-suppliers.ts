// Which variable stands in for a key that its local file lacks.

import { PathMap, prefixesOf } from '../formats/path-map'
import type { Document, Mapping, Path } from '../formats/tree'
import type { Schema } from '../schema/schema'
import { bindingsOf } from './env-map'
import type { FileSettings } from './file-settings'

/** Where the app gets a variable from, other than from the file that lacks it. */
export interface Supplier {
  kind: 'environment' | 'file' | 'vault'
  /** In words: `the environment`, a file's name, `the dev vault`. */
  place: string
  /** A value in the file that lacks it would win over this one. */
  wouldBeHidden: boolean
  /** It counts even if the file has the name with an empty value. */
  beatsEmpty: boolean
  isEmpty: boolean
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
    const variables = settings.holdsVariables ? path : prefixesOf(path).flatMap((prefix) => bound.get(prefix) ?? [])
    const mayBeEmpty = !schema.at(path).required && (settings.holdsVariables || settings.envAllowEmpty)
    return variables.map(supplierOf).find((supplier) => supplier && (mayBeEmpty || !supplier.isEmpty))
  }
}
