import { applyPlan } from '../../../recipes/apply'
import { PHP_KINDS, scriptWords } from '../../../recipes/auto-scripts'
import { planRemoval } from '../../../recipes/planners'
import type { Recipe } from '../../../recipes/recipe'
import { openSite } from '../../../recipes/site'
import { ParamsError } from '../../../system/errors'
import { runScript } from '../../../system/script'
import type { Output } from '../../output'
import { printOutcome } from './report'

/** Runs those in package.json. If one of a recipe just applied fails, that recipe is undone. */
export async function runAutoScripts(output: Output, root: string, applied: readonly Recipe[]): Promise<void> {
  const site = openSite(root)
  for (const [command, kind] of Object.entries(site.settings.autoScripts)) {
    const shown = site.expand(command)
    const words = scriptWords(site, command, kind)
    if (!words) {
      if (PHP_KINDS.includes(String(kind))) output.info(`Skipped "${shown}": ${kind} needs PHP.`)
      else output.warn(`Skipped "${shown}": its kind is neither "script" nor "node-script".`)
      continue
    }
    output.info('Running ', ['cyan', shown])
    const outcome = await runScript(words, root).catch(() => 'no start')
    if (outcome === undefined) output.warn(`Skipped "${shown}": there is no such program.`)
    if (outcome === undefined || outcome === 0) continue

    const names = applied
      .filter(({ manifest }) => Object.hasOwn(manifest['composer-scripts'] ?? {}, command))
      .map(({ name }) => name)
    if (names.length > 0)
      printOutcome(output, `Undid ${names.join(', ')}`, await applyPlan(root, () => planRemoval(site, names)))
    const fix = names.length > 0 ? 'run "params recipes install"' : 'take it out of "auto-scripts" in package.json'
    throw new ParamsError(
      'COMMAND_FAILED',
      `"${shown}" failed (${outcome}). Fix what it reports, ${names.length > 0 ? 'then' : 'or'} ${fix}.`,
    )
  }
}
