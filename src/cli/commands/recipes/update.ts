import { rate } from '../../../findings/finding'
import { planUpdate } from '../../../recipes/planners'
import { ParamsError } from '../../../system/errors'
import { EXIT, type Invocation } from '../../command'
import { carryOut } from './carry-out'
import { chosenStatuses, reportBroken, siteOf } from './choose'
import { consentTo } from './consent'
import { printMessages } from './installing'
import { printOutcome, printPreview, titleOf } from './report'

export async function run(invocation: Invocation): Promise<number> {
  const { operands, flag, output } = invocation
  const site = siteOf(invocation)
  const statuses = await chosenStatuses(invocation, site)
  for (const { name, entry, recipe, error } of operands.length > 0 ? statuses : []) {
    if (!entry) throw new ParamsError('NO_RECIPE', `No recipe is applied for ${name}. Use "params recipes install".`)
    if (!recipe && !error)
      throw new ParamsError('NO_RECIPE', `No source has a recipe for ${name}. Name a folder with --from.`)
  }
  let failed = reportBroken(
    invocation,
    statuses.filter(({ entry }) => entry),
  )
  let foundWork = failed
  for (const { recipe, entry, state } of statuses) {
    if (!recipe || !entry || (state === 'applied' && operands.length === 0)) continue
    const preview = planUpdate(site, [recipe])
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
    const plan = await carryOut(site.root, () => planUpdate(site, [recipe]))
    printOutcome(output, `Updated ${titleOf(recipe)}`, plan)
    if (hasNews) printMessages(invocation, [recipe])
    // The next recipe may need the file that now has markers in it.
    if (plan.conflicts.size > 0) return EXIT.failed
  }
  if (!foundWork) output.info('No recipe is outdated.')
  return failed ? EXIT.failed : EXIT.done
}
