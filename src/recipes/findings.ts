// The recipes' part of `params check`. It fetches nothing.
import { type Finding, findingAt, findingOf, someOf } from '../findings/finding'
import type { FindingCode } from '../findings/table'
import { readText } from '../formats/text/text-file'
import type { Project } from '../project/project'
import { catching, ifPossible } from '../system/errors'
import { LOCK_FILE } from './confine'
import { isInConflict } from './lock/file'
import { dependenciesOf } from './packages'
import { distFileNames, type RecipeProject, readRecipeProject } from './project'
import type { Recipe } from './recipe'
import { Catalog, isFetched } from './sources/catalog'
import { type Status, statusesOf } from './status'

export function recipeFindings(root: string): Finding[] {
  const project = ifPossible(() => readRecipeProject(root))
  if (!project) return []
  // A git repository goes before the other sources, so without it nobody knows what is on offer.
  const catalog = project.settings.recipeRepositories.some(isFetched) ? undefined : new Catalog(project, new Map())
  return catching(
    () => findingsOn(project, statusesOf(project, catalog)),
    (error) => [findingOf(error, 'SKIPPED_STEP')],
  )
}

function findingsOn(project: RecipeProject, statuses: readonly Status[]): Finding[] {
  const dependencies = dependenciesOf(project.manifest)
  const namesOf = (fits: (status: Status) => boolean): string[] => statuses.filter(fits).map(({ name }) => name)
  const pending = namesOf(({ state, recipe }) => state === 'pending' && !isSetUpByHand(project, recipe as Recipe))
  const outdated = namesOf(({ state }) => state === 'outdated')
  const unfinished = namesOf(({ state }) => state === 'unfinished')
  const orphaned = namesOf(
    ({ name, entry }) => entry !== undefined && entry.source !== 'folder' && !dependencies.has(name),
  )
  const inLock = (code: FindingCode, cause: string, fix: string): Finding =>
    findingAt({ file: LOCK_FILE }, code, cause, fix)
  const howToDecide = `Run "params recipes install", or "params recipes decline ${pending[0]}".`
  return [
    isInConflict(project.root) && inLock('MERGE_CONFLICT', 'git could not merge it.', 'Run "params recipes install".'),
    pending.length > 0 && findingAt({}, 'PENDING_RECIPE', `a recipe is pending for ${someOf(pending)}.`, howToDecide),
    outdated.length > 0 &&
      inLock('OUTDATED_RECIPE', `the recipe is outdated for ${someOf(outdated)}.`, 'Run "params recipes update".'),
    unfinished.length > 0 &&
      inLock(
        'UNFINISHED_RECIPE',
        `the recipe is half done for ${someOf(unfinished)}.`,
        'Run the command that was cut short again.',
      ),
    orphaned.length > 0 &&
      inLock(
        'ORPHANED_RECIPE',
        `a recipe is applied for ${someOf(orphaned)}, which the project no longer depends on.`,
        `Run "params recipes remove ${orphaned[0]}".`,
      ),
  ].filter((finding) => finding !== false)
}

/** A project that has its own DATABASE_URL or SMTP_HOST would not thank us for offering a built-in one. */
export function isSetUpByHand({ root, files }: Project, { builtIn, manifest, message = '' }: Recipe): boolean {
  if (!builtIn) return false
  const names = [...Object.keys(manifest.container ?? {}), ...(message.match(/(?<=process\.env\.)\w+/g) ?? [])]
  const topics = [...names.map((name) => name.split('_')[0] ?? ''), ...(manifest.aliases ?? [])].filter((word) =>
    /^\w+$/.test(word),
  )
  const mentions = new RegExp(
    `^[\\s#"]*(?:${topics.join('|')}${message.includes('DATABASE_URL') ? '|db' : ''})[a-z]*[_.:"]`,
    'im',
  )
  const dists = [...distFileNames(files), '.env.example']
  return dists.some((name) => mentions.test(ifPossible(() => readText(root, name)?.text) ?? ''))
}
