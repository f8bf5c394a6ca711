// From a command's operands to the recipes that they mean.

import { rate } from '../../../findings/finding'
import { planForRecipes } from '../../../init/for-recipes'
import { conflictingPackages } from '../../../recipes/constraints'
import { readLock } from '../../../recipes/lock/file'
import { installedPackage, isPackageName } from '../../../recipes/packages'
import { openSite, parameterFile, type Site } from '../../../recipes/site'
import { withCatalog } from '../../../recipes/sources/catalog'
import { recipeInFolder } from '../../../recipes/sources/repository'
import { type Status, statusesOf, statusWith } from '../../../recipes/status'
import { ParamsError } from '../../../system/errors'
import { type Invocation, UsageError } from '../../command'

export function siteOf({ root, output }: Invocation): Site {
  const site = openSite(root)
  output.findings(rate(site.settings.findings, 'build'))
  return { ...site, prepare: () => planForRecipes(site.root, parameterFile) }
}

export function checkNames(names: readonly string[]): void {
  if (!names.every(isPackageName)) throw new UsageError("That is not a package's name, such as pg or @scope/name.")
}

/** The named packages, or with no name all that have a recipe. */
export async function chosenStatuses({ cwd, operands, value, output }: Invocation, site: Site): Promise<Status[]> {
  checkNames(operands)
  const from = value('from')
  if (from !== undefined) {
    const [name, ...others] = operands
    if (name === undefined || others.length > 0) throw new UsageError('--from needs exactly one NAME.')
    const recipe = recipeInFolder(site, name, from, cwd)
    for (const other of conflictingPackages(site.root, recipe.manifest.conflict))
      output.warn(`The recipe for ${name} says that it conflicts with the installed ${other}.`)
    return [statusWith(site, recipe)]
  }
  return withCatalog(site, (catalog) => {
    if (operands.length === 0) return statusesOf(site, catalog)
    const entries = readLock(site.root)
    const names = operands.map((word) =>
      entries.has(word) || installedPackage(site.root, word) ? word : catalog.resolveAlias(word),
    )
    const statuses = statusesOf(site, catalog, names)
    const missing = names.find((name) => !statuses.some((status) => status.name === name))
    if (missing === undefined) return statuses
    throw new ParamsError(
      'NO_RECIPE',
      installedPackage(site.root, missing)
        ? `No source has a recipe for this version of ${missing}. Name a folder with --from.`
        : `${missing} is not installed. Run "params add ${missing}", or name a recipe's folder with --from.`,
    )
  })
}

/** Prints why some recipes cannot be read, and returns whether there are any. */
export function reportBroken({ output }: Invocation, statuses: readonly Status[]): boolean {
  for (const { error } of statuses) if (error) output.error(error.message)
  return statuses.some(({ error }) => error)
}
