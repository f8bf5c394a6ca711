import { rate } from '../../../findings/finding'
import { applyAndShelve } from '../../../manage/recipes'
import { planUpdate } from '../../../recipes/make-plan'
import { ParamsError } from '../../../system/errors'
import { EXIT, type Invocation } from '../../command'
import { chosenStatuses, recipeProjectOf } from './arguments'
import { consentTo } from './consent'
import { printMessages } from './message'
import { printOutcome, printPreview, reportBroken, titleOf } from './report'

export async function recipesUpdate(invocation: Invocation): Promise<number> {
  const { operands, flag, output } = invocation
  const project = recipeProjectOf(invocation)
  const statuses = await chosenStatuses(invocation, project)
  for (const { name, entry, recipe, error } of operands.length > 0 ? statuses : []) {
    if (!entry) throw new ParamsError('NO_RECIPE', `No recipe is applied for ${name}. Use "params recipes install".`)
    if (!recipe && !error)
      throw new ParamsError('NO_RECIPE', `No source has a recipe for ${name}. Name a folder with --from.`)
  }
  const applied = statuses.filter(({ entry }) => entry)
  let failed = reportBroken(output, applied)
  let foundWork = failed
  for (const { recipe, entry, state } of statuses) {
    if (!recipe || !entry || (state === 'applied' && operands.length === 0)) continue
    const preview = planUpdate(project, [recipe])
    // An unchanged recipe may still have lines for a file or a package that has come since.
    const hasNews = recipe.messageHash !== undefined && recipe.messageHash !== entry.message
    if (state === 'applied' && preview.files.changed().length === 0 && !hasNews) continue
    foundWork = true
    output.findings(rate(recipe.findings, 'build'))
    if (flag('dry-run')) {
      printPreview(output, `Would update ${titleOf(recipe)}`, preview)
      continue
    }
    const consent = await consentTo(invocation, recipe, preview)
    if (consent === 'cancelled') return EXIT.cancelled
    failed ||= consent === 'unasked'
    if (consent !== 'yes') continue
    const plan = await applyAndShelve(project.root, () => planUpdate(project, [recipe]))
    printOutcome(output, `Updated ${titleOf(recipe)}`, plan)
    if (hasNews) printMessages(invocation, [recipe])
    // The next recipe may need the file that now has markers in it.
    if (plan.conflicts.size > 0) return EXIT.failed
  }
  if (!foundWork) output.info('No recipe is outdated.')
  return failed ? EXIT.failed : EXIT.done
}
