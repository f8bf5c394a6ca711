import { isDotenv } from '../formats/registry'
import type { FileSettings } from '../project/file-settings'
import type { Supplier } from '../project/key-suppliers'
import { ifPossible } from '../system/errors'
import { path } from '../system/node'
import { exists } from '../system/read'
import { FROM_THE_ENVIRONMENT, supplierOf } from '../variables/supplier'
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
      settings.overridesCommittedFile ||
      distFiles.some((name) => /local/.test(path.basename(name)) && exists(root, name)),
  })
}
