// The commands that only read recipes.
import { servesMembers } from '../../../project/install-script'
import { withCatalog } from '../../../recipes/sources/catalog'
import { statusesOf } from '../../../recipes/status'
import { validateFolder } from '../../../recipes/validate'
import { EXIT, type Invocation } from '../../command'
import { printTable } from '../../table'
import { recipeProjectOf } from './arguments'

export async function recipesList(invocation: Invocation): Promise<void> {
  const { flag, output } = invocation
  const project = recipeProjectOf(invocation)
  const [statuses, builtIn] = await withCatalog(
    project,
    (catalog) => [statusesOf(project, catalog), catalog.builtInNames()] as const,
  )
  const recipes = statuses.map(({ name, state, installed, entry, recipe }) => {
    const { source = null, version = null } = entry ?? recipe ?? {}
    return { name, state, installed: installed ?? null, source, version }
  })
  if (flag('json')) output.json({ recipes })
  else if (recipes.length === 0 && servesMembers(project.manifest))
    output.info("This monorepo's root has no recipe. Each member has its own: run this in its folder.")
  else if (recipes.length === 0) output.info(`No installed package has a recipe. Built in: ${builtIn.join(', ')}.`)
  else {
    const rows = recipes.map(({ name, state, installed, source, version }) => [
      name,
      installed ?? 'not installed',
      state,
      [source, version].filter(Boolean).join(' '),
    ])
    printTable(output, ['Package', 'Version', 'State', 'Recipe'], rows)
  }
  for (const { error } of statuses) if (error) output.warn(error.message)
}

export function recipesValidate({ root, cwd, operands: [folder = '.'], output }: Invocation): number {
  const { count, problems } = validateFolder(root, cwd, folder)
  for (const problem of problems) output.error(problem)
  if (problems.length > 0) return EXIT.failed
  output.info(count === 1 ? 'The recipe is valid.' : `All ${count} recipes are valid.`)
  return EXIT.done
}
