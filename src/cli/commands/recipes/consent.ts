import { nameMatcher } from '../../../project/names'
import type { Plan } from '../../../recipes/plan'
import type { Recipe } from '../../../recipes/recipe'
import type { Invocation } from '../../command'
import type { Span } from '../../output'
import { confirm } from '../../prompts/confirm'
import { openSession } from '../../prompts/session'
import { previewLines, scriptLines, titleOf } from './report'

type Consent = 'yes' | 'no' | 'unasked' | 'cancelled'

/** A recipe is someone else's code: unless it is built in or agreed to beforehand, a person sees its plan first. */
export async function consentTo({ flag, output }: Invocation, recipe: Recipe, plan: Plan): Promise<Consent> {
  const { project } = plan
  if (recipe.builtIn || flag('yes') || nameMatcher(project.settings.allowRecipes)(recipe.name)) return 'yes'
  const lines: Span[][] = [
    [['bold', `The recipe for ${titleOf(recipe)} would do this:`]],
    ...previewLines(plan),
    ...scriptLines(project, recipe),
  ]
  const session = flag('no-interaction') ? undefined : await openSession(process.env)
  if (!session) {
    for (const spans of lines) output.info(...spans)
    output.warn(
      `The recipe for ${recipe.name} was not applied: it needs your consent, and nobody can be asked. Run again with --yes, or list it under "allow-recipes".`,
    )
    return 'unasked'
  }
  for (const spans of lines) session.print(...spans)
  const agrees = await confirm(session, `Apply the recipe for ${recipe.name}?`)
  return agrees === undefined ? 'cancelled' : agrees ? 'yes' : 'no'
}
