// The commands that apply a recipe, or what has changed in it.
import { applyAndShelve, planInitAndInstall } from '../../../manage/recipes'
import { nameMatcher } from '../../../project/names'
import { readProject } from '../../../project/project'
import { applyPlan } from '../../../recipes/apply'
import { PHP_KINDS, scriptWords } from '../../../recipes/auto-scripts'
import { isInConflict } from '../../../recipes/lock/file'
import { planUninstall, planUpdate } from '../../../recipes/make-plan'
import type { Plan } from '../../../recipes/plan'
import { distFileNames, type RecipeProject, readRecipeProject } from '../../../recipes/project'
import type { Recipe } from '../../../recipes/recipe'
import { dueRecipes } from '../../../recipes/status'
import { ParamsError } from '../../../system/errors'
import { runScript } from '../../../system/programs'
import { exists } from '../../../system/read'
import { EXIT, type Invocation } from '../../command'
import type { Output, Span } from '../../output'
import { confirm } from '../../prompts/session'
import { chosenStatuses, recipeProjectOf } from './arguments'
import { previewLines, printMessages, printOutcome, printPreview, reportBroken, scriptLines, titleOf } from './report'

export async function recipesInstall(invocation: Invocation): Promise<number> {
  const { operands, output } = invocation
  const project = recipeProjectOf(invocation)
  const statuses = await chosenStatuses(invocation, project)
  const unapplied = statuses.filter(({ entry }) => !entry || entry.unfinished)
  const broken = reportBroken(output, unapplied)
  const due = dueRecipes(statuses, operands.length > 0)
  for (const { name, state, recipe } of statuses) {
    if (state === 'outdated')
      output.warn(`The recipe for ${name} has changed since it was applied. Use "params recipes update".`)
    else if (state === 'applied' && operands.length > 0) output.info(`The recipe for ${name} is applied already.`)
    else if (state === 'unfinished' && !recipe)
      output.warn(`The recipe for ${name} is half done. Run the command that was cut short again.`)
  }
  if (due.length === 0 && operands.length === 0 && !broken) output.info('No recipe is pending.')

  const wasInConflict = isInConflict(project.root)
  const { applied, conflicted, unasked } = await installRecipes(invocation, project, due)
  if (wasInConflict && !isInConflict(project.root)) output.info('Merged both sides of params.lock. Add it to git.')
  printMessages(invocation, applied)
  const hasParameters = applied.some(({ manifest }) => manifest.container || manifest.env)
  if (hasParameters && distFileNames(readProject(project.root).files).some((name) => exists(project.root, name)))
    output.info('To fill in new parameters, run: ', ['cyan', 'params build'])
  return conflicted || broken || unasked ? EXIT.failed : EXIT.done
}

interface Installation {
  applied: Recipe[]
  conflicted: boolean
  /** Whether a recipe was left out because nobody could be asked. */
  unasked: boolean
}

/** `add` takes the same way from recipes to files. */
export async function installRecipes(
  invocation: Invocation,
  project: RecipeProject,
  recipes: readonly Recipe[],
): Promise<Installation> {
  const { flag, output } = invocation
  const result: Installation = { applied: [], conflicted: false, unasked: false }
  for (const { findings } of recipes) output.report(findings, 'build')
  if (flag('dry-run')) {
    if (recipes.length > 0)
      printPreview(output, `Would apply ${recipes.map(titleOf).join(', ')}`, planInitAndInstall(project, recipes))
    for (const spans of recipes.flatMap((recipe) => scriptLines(project, recipe))) output.line(...spans)
    return result
  }
  const agreed: Recipe[] = []
  const ifCancelled = 'Cancelled; no recipe was applied. To go on, run: params recipes install'
  for (const recipe of recipes) {
    const consent = await consentTo(invocation, recipe, planInitAndInstall(project, [recipe]), ifCancelled)
    if (consent === 'yes') agreed.push(recipe)
    if (consent === 'no')
      output.info(
        `The recipe for ${recipe.name} stays pending. To be rid of it, run: params recipes decline ${recipe.name}`,
      )
    result.unasked ||= consent === 'unasked'
  }
  if (agreed.length === 0 && recipes.length > 0) return result

  const plan = await applyAndShelve(project.root, () => planInitAndInstall(project, agreed))
  const applied = agreed.filter(({ name }) => plan.names.includes(name))
  if (applied.length > 0) printOutcome(output, `Applied ${applied.map(titleOf).join(', ')}`, plan)
  if (plan.conflicts.size > 0) return { ...result, conflicted: true }
  await runAutoScripts(output, project.root, applied)
  return { ...result, applied }
}

/** Runs those in package.json. If one of a recipe just applied fails, that recipe is undone. */
async function runAutoScripts(output: Output, root: string, applied: readonly Recipe[]): Promise<void> {
  const project = readRecipeProject(root)
  for (const [command, kind] of Object.entries(project.settings.autoScripts)) {
    const shown = project.expand(command)
    const words = scriptWords(project, command, kind)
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
      printOutcome(output, `Undid ${names.join(', ')}`, await applyPlan(root, () => planUninstall(project, names)))
    const fix =
      names.length > 0 ? 'then run "params recipes install"' : 'or take it out of "auto-scripts" in package.json'
    throw new ParamsError('COMMAND_FAILED', `"${shown}" failed (${outcome}). Fix what it reports, ${fix}.`)
  }
}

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
    output.report(recipe.findings, 'build')
    if (flag('dry-run')) {
      printPreview(output, `Would update ${titleOf(recipe)}`, preview)
      continue
    }
    const consent = await consentTo(invocation, recipe, preview)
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

/** A recipe is someone else's code: unless it is built in or agreed to beforehand, a person sees its plan first. */
async function consentTo(
  { flag, output }: Invocation,
  recipe: Recipe,
  plan: Plan,
  ifCancelled?: string,
): Promise<'yes' | 'no' | 'unasked'> {
  const { project } = plan
  if (recipe.builtIn || flag('yes') || nameMatcher(project.settings.allowRecipes)(recipe.name)) return 'yes'
  const lines: Span[][] = [
    [['bold', `The recipe for ${titleOf(recipe)} would do this:`]],
    ...previewLines(plan),
    ...scriptLines(project, recipe),
  ]
  const question = `Apply the recipe for ${recipe.name}?`
  const agrees = flag('no-interaction') ? undefined : await confirm(question, lines, ifCancelled)
  if (agrees !== undefined) return agrees ? 'yes' : 'no'
  for (const spans of lines) output.info(...spans)
  output.warn(
    `The recipe for ${recipe.name} was not applied: it needs your consent, and nobody can be asked. Run again with --yes, or list it under "allow-recipes".`,
  )
  return 'unasked'
}
