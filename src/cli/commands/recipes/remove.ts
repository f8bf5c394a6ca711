// The commands that undo a recipe, or keep it from being offered.
import { didYouMean } from '../../../findings/suggest'
import { applyAndShelve, planDecline } from '../../../manage/recipes'
import { readLock } from '../../../recipes/lock/file'
import { planUninstall } from '../../../recipes/make-plan'
import { distFileNames, type RecipeProject } from '../../../recipes/project'
import { ParamsError } from '../../../system/errors'
import { withProjectLock } from '../../../system/lock'
import { writeFiles } from '../../../system/write'
import type { Invocation } from '../../command'
import { checkNames, recipeProjectOf } from './arguments'
import { printOutcome, printPreview } from './report'

export async function recipesRemove(invocation: Invocation): Promise<void> {
  const { operands } = invocation
  checkNames(operands)
  const project = recipeProjectOf(invocation)
  const removed = await removeRecipes(invocation, project, operands)
  const unknown = operands.find((name) => !removed.includes(name))
  if (unknown === undefined) return
  const hint = didYouMean(unknown, readLock(project.root).keys()) || ' See "params recipes list".'
  throw new ParamsError('NO_RECIPE', `No recipe is applied for ${unknown}.${hint}`)
}

export async function recipesDecline(invocation: Invocation): Promise<void> {
  const { root, operands, output } = invocation
  checkNames(operands)
  await withProjectLock(root, () => writeFiles(root, planDecline(recipeProjectOf(invocation), operands)))
  output.info(`Listed ${operands.join(', ')} under "declined-recipes" in package.json.`)
}

/** Returns the names that had a recipe to undo. */
export async function removeRecipes(
  { flag, output }: Invocation,
  project: RecipeProject,
  names: readonly string[],
): Promise<string[]> {
  const plan = flag('dry-run')
    ? planUninstall(project, names)
    : await applyAndShelve(project.root, () => planUninstall(project, names))
  if (plan.names.length === 0) return []
  const subject = `the recipe for ${plan.names.join(', ')}`
  if (flag('dry-run')) printPreview(output, `Would remove ${subject}`, plan)
  else printOutcome(output, `Removed ${subject}`, plan)
  const pruned = distFileNames(plan.project.files.filter(({ keepOutdated }) => !keepOutdated))
  const prunes = plan.files.changed().some(({ name, after }) => after && pruned.includes(name))
  if (prunes && !flag('dry-run')) output.info('To put its values aside, run: ', ['cyan', 'params build'])
  return plan.names
}
