import { didYouMean } from '../../../findings/suggest'
import { readLock } from '../../../recipes/lock/file'
import { dependenciesOf } from '../../../recipes/packages'
import { planRemoval } from '../../../recipes/planners'
import { withCatalog } from '../../../recipes/sources/catalog'
import { ParamsError } from '../../../system/errors'
import { EXIT, type Invocation } from '../../command'
import { checkNames, siteOf } from './choose'
import { managePackages } from './package-manager'
import { removeRecipes } from './removing'

export async function run(invocation: Invocation): Promise<number> {
  const { operands } = invocation
  checkNames(operands)
  const site = siteOf(invocation)
  const dependencies = dependenciesOf(site.project.manifest)
  const known = new Set([...dependencies.keys(), ...readLock(site.root).keys()])
  // Only an alias needs the sources.
  const names = operands.every((word) => known.has(word))
    ? operands
    : await withCatalog(site, (catalog) =>
        operands.map((word) => (known.has(word) ? word : catalog.resolveAlias(word))),
      )
  const unknown = names.find((name) => !known.has(name))
  if (unknown !== undefined) {
    const explanation = `${unknown} is not among the dependencies, and has no recipe applied.${didYouMean(unknown, known)}`
    throw new ParamsError('NO_RECIPE', explanation, { file: 'package.json' })
  }
  // A recipe that cannot be undone should stop the command while its package is still there.
  planRemoval(site, names)
  const listed = names.filter((name) => dependencies.has(name))
  if (listed.length > 0 && !(await managePackages(invocation, site, 'remove', listed))) return EXIT.cancelled
  await removeRecipes(invocation, site, names)
  return EXIT.done
}
