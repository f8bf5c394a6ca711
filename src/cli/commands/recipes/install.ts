import { isInConflict } from '../../../recipes/lock/conflict'
import { openSite, type Site } from '../../../recipes/site'
import { dueRecipes } from '../../../recipes/status'
import { exists } from '../../../system/read'
import { EXIT, type Invocation } from '../../command'
import { chosenStatuses, reportBroken, siteOf } from './choose'
import { installRecipes, printMessages } from './installing'

export async function run(invocation: Invocation): Promise<number> {
  const { operands, output } = invocation
  const site = siteOf(invocation)
  const statuses = await chosenStatuses(invocation, site)
  const broken = reportBroken(
    invocation,
    statuses.filter(({ entry }) => !entry || entry.unfinished),
  )
  const due = dueRecipes(statuses, operands.length > 0)
  for (const { name, state, recipe } of statuses) {
    if (state === 'outdated')
      output.warn(`The recipe for ${name} has changed since it was applied. Use "params recipes update".`)
    else if (state === 'applied' && operands.length > 0) output.info(`The recipe for ${name} is applied already.`)
    else if (state === 'unfinished' && !recipe)
      output.warn(`The recipe for ${name} is half done. Run the command that was cut short again.`)
  }
  if (due.length === 0 && operands.length === 0 && !broken) output.info('No recipe is pending.')

  const wasInConflict = isInConflict(site.root)
  const { exitCode, applied, unasked } = await installRecipes(invocation, site, due)
  if (wasInConflict && !isInConflict(site.root)) output.info('Merged both sides of params.lock. Add it to git.')
  printMessages(invocation, applied)
  if (applied.some(({ manifest }) => manifest.container || manifest.env) && hasDistFile(openSite(site.root)))
    output.info('To fill in new parameters, run: ', ['cyan', 'params build'])
  return exitCode || (broken || unasked ? EXIT.failed : EXIT.done)
}

function hasDistFile({ root, project }: Site): boolean {
  return project.files.some(({ distFiles }) => distFiles.flat().some((name) => exists(root, name)))
}
