// What `remove` and `recipes remove` share.

import { planRemoval } from '../../../recipes/planners'
import type { Site } from '../../../recipes/site'
import type { Invocation } from '../../command'
import { carryOut } from './carry-out'
import { printOutcome, printPreview } from './report'

/** Returns the names that had a recipe to undo. */
export async function removeRecipes(
  { flag, output }: Invocation,
  site: Site,
  names: readonly string[],
): Promise<string[]> {
  const plan = flag('dry-run') ? planRemoval(site, names) : await carryOut(site.root, () => planRemoval(site, names))
  if (plan.names.length === 0) return []
  const subject = `the recipe for ${plan.names.join(', ')}`
  if (flag('dry-run')) printPreview(output, `Would remove ${subject}`, plan)
  else printOutcome(output, `Removed ${subject}`, plan)
  const prunes = plan.site.project.files.some(
    ({ distFiles, keepOutdated }) =>
      !keepOutdated && plan.files.changed().some(({ name, after }) => after && distFiles.flat().includes(name)),
  )
  if (prunes && !flag('dry-run')) output.info('To put its values aside, run: ', ['cyan', 'params build'])
  return plan.names
}
