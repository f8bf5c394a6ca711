import { nameMatcher } from '../../../project/names'
import type { Plan } from '../../../recipes/plan'
import type { Recipe } from '../../../recipes/recipe'
import type { Invocation } from '../../command'
import type { Span } from '../../output'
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
  try {
    for (const spans of lines) session.print(...spans)
    const answer = await session.text(`Apply the recipe for ${recipe.name}? (y/N)`, false)
    return answer === undefined ? 'cancelled' : /^y(?:es)?$/i.test(answer.trim()) ? 'yes' : 'no'
  } finally {
    session.close()
  }
}
