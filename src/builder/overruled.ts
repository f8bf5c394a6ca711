import type { Checkout } from '../checkout/checkout'
import { supplierBeside } from '../checkout/suppliers'
import { type Finding, findingAt } from '../findings/finding'
import { pathId } from '../formats/tree'
import { bindingsOf } from '../project/env-map'
import { isSameEnvironment } from '../project/environment-names'
import { nameOf } from '../project/names'
import { environmentOfFile } from '../variables/dotenv-files'
import type { SetTarget } from './set'

/** Why a value that was just set is not the one in force, or is in force over a secret. */
export function overruledFindings(
  checkout: Checkout,
  { settings, dist: { document }, local, path }: SetTarget,
): Finding[] {
  const name = nameOf(settings, path)
  const bound = bindingsOf({ settings, dist: document.root, local: local.root })
    .filter((binding) => pathId(binding.path) === pathId(path))
    .map(({ variable }) => variable)
  const say = (cause: string): Finding[] => [findingAt({ file: settings.file, name }, 'OVERRULED', cause)]
  const { env } = checkout
  const isShared =
    env !== undefined &&
    !isSameEnvironment('dev', env) &&
    settings.holdsVariables &&
    environmentOfFile(settings.file) === undefined
  if (isShared)
    return say(`this file serves every environment. For "${env}" alone, put ${name} into .env.${env}.local instead.`)
  for (const variable of settings.holdsVariables ? [name, ...bound] : bound) {
    const supplier = supplierBeside(checkout, settings, variable)
    if (!supplier || (supplier.isEmpty && !settings.holdsVariables)) continue
    if (supplier.kind === 'vault' && supplier.wouldBeHidden)
      return say(`this value hides the secret ${name} of ${supplier.place}.`)
    if (supplier.beatsEmpty) return say(`${variable} is also set in ${supplier.place}, which wins over this file.`)
  }
  return []
}
