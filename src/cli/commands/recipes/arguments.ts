// From a command's operands to the recipes that they mean.

import { conflictingPackages } from '../../../recipes/constraints'
import { isPackageName } from '../../../recipes/packages'
import { type RecipeProject, readRecipeProject } from '../../../recipes/project'
import { withCatalog } from '../../../recipes/sources/catalog'
import { recipeInFolder } from '../../../recipes/sources/repository'
import { type Status, statusesOf, statusesOfNamed, statusWith } from '../../../recipes/status'
import { type Invocation, UsageError } from '../../command'

export function recipeProjectOf({ root, output }: Invocation): RecipeProject {
  const project = readRecipeProject(root)
  output.report(project.settings.findings, 'build')
  return project
}

export function checkNames(names: readonly string[]): void {
  if (!names.every(isPackageName)) throw new UsageError("That is not a package's name, such as pg or @scope/name.")
}

/** The named packages, or with no name all that have a recipe. */
export async function chosenStatuses(
  { cwd, operands, value, output }: Invocation,
  project: RecipeProject,
): Promise<Status[]> {
  checkNames(operands)
  const from = value('from')
  if (from !== undefined) {
    const [name, ...others] = operands
    if (name === undefined || others.length > 0) throw new UsageError('--from needs exactly one NAME.')
    const recipe = recipeInFolder(project, name, from, cwd)
    for (const other of conflictingPackages(project.root, recipe.manifest.conflict))
      output.warn(`The recipe for ${name} says that it conflicts with the installed ${other}.`)
    return [statusWith(project, recipe)]
  }
  return withCatalog(project, (catalog) =>
    operands.length === 0 ? statusesOf(project, catalog) : statusesOfNamed(project, catalog, operands),
  )
}
