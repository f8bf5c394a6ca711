// What `add` and `recipes install` share: from recipes to files.

import { rate } from '../../../findings/finding'
import { messageFor } from '../../../recipes/message'
import { planInstall } from '../../../recipes/planners'
import type { Recipe } from '../../../recipes/recipe'
import { openSite, type Site } from '../../../recipes/site'
import { EXIT, type Invocation } from '../../command'
import { runAutoScripts } from './auto-scripts'
import { carryOut } from './carry-out'
import { consentTo, scriptLines } from './consent'
import { printMessage } from './message'
import { printOutcome, printPreview, titleOf } from './report'

export interface Installation {
  exitCode: number
  applied: Recipe[]
  /** Whether a recipe was left out because nobody could be asked. */
  unasked: boolean
}

export async function installRecipes(
  invocation: Invocation,
  site: Site,
  recipes: readonly Recipe[],
): Promise<Installation> {
  const { flag, output } = invocation
  const result: Installation = { exitCode: EXIT.done, applied: [], unasked: false }
  output.findings(
    rate(
      recipes.flatMap(({ findings }) => findings),
      'build',
    ),
  )
  if (flag('dry-run')) {
    if (recipes.length > 0)
      printPreview(output, `Would apply ${recipes.map(titleOf).join(', ')}`, planInstall(site, recipes))
    for (const spans of recipes.flatMap((recipe) => scriptLines(site, recipe))) output.line(...spans)
    return result
  }
  const agreed: Recipe[] = []
  for (const recipe of recipes) {
    const consent = await consentTo(invocation, recipe, planInstall(site, [recipe]))
    if (consent === 'cancelled') {
      output.note('Cancelled; no recipe was applied. To go on, run: params recipes install')
      return { ...result, exitCode: EXIT.cancelled }
    }
    if (consent === 'yes') agreed.push(recipe)
    if (consent === 'no')
      output.info(
        `The recipe for ${recipe.name} stays pending. To be rid of it, run: params recipes decline ${recipe.name}`,
      )
    result.unasked ||= consent === 'unasked'
  }
  if (agreed.length === 0 && recipes.length > 0) return result

  const plan = await carryOut(site.root, () => planInstall(site, agreed))
  const applied = agreed.filter(({ name }) => plan.names.includes(name))
  if (applied.length > 0) printOutcome(output, `Applied ${applied.map(titleOf).join(', ')}`, plan)
  if (plan.conflicts.size > 0) return { ...result, exitCode: EXIT.failed }
  await runAutoScripts(output, site.root, applied)
  return { ...result, applied }
}

export function printMessages({ root, output }: Invocation, recipes: readonly Recipe[]): void {
  for (const recipe of recipes) if (recipe.message?.trim()) printMessage(output, messageFor(openSite(root), recipe))
}
