// The recipes' part of `params check`. It fetches nothing.
import { type Finding, findingAt, findingOf } from '../findings/finding'
import { someOf } from '../findings/suggest'
import { readText } from '../formats/text/text-file'
import { attempt, ParamsError } from '../system/errors'
import { LOCK_FILE } from './confine'
import { isInConflict } from './lock/conflict'
import { dependenciesOf } from './packages'
import type { Recipe } from './recipe'
import { openSite, type Site } from './site'
import { Catalog, isFetched } from './sources/catalog'
import { type Status, statusesOf } from './status'

export function recipeFindings(root: string): Finding[] {
  const site = attempt(() => openSite(root))
  if (site instanceof ParamsError) return []
  // A git repository goes before the other sources, so without it nobody knows what is on offer.
  const catalog = site.settings.recipeRepositories.some(isFetched) ? undefined : new Catalog(site, new Map())
  const statuses = attempt(() => statusesOf(site, { find: (name) => catalog?.find(name) }))
  if (statuses instanceof ParamsError) return [findingOf(statuses, 'SKIPPED_STEP')]
  const dependencies = dependenciesOf(site.project.manifest)
  const about = (fits: (status: Status) => boolean, report: (names: string, first: string) => Finding): Finding[] => {
    const names = statuses.filter(fits).map(({ name }) => name)
    return names.length > 0 ? [report(someOf(names), names[0] ?? '')] : []
  }
  const lock = { file: LOCK_FILE }
  return [
    ...(isInConflict(site.root)
      ? [findingAt(lock, 'MERGE_CONFLICT', 'git could not merge it.', 'Run "params recipes install".')]
      : []),
    ...about(
      ({ state, recipe }) => state === 'pending' && !isSetUpByHand(site, recipe as Recipe),
      (names, first) =>
        findingAt(
          {},
          'PENDING_RECIPE',
          `a recipe is pending for ${names}.`,
          `Run "params recipes install", or "params recipes decline ${first}".`,
        ),
    ),
    ...about(
      ({ state }) => state === 'outdated',
      (names) =>
        findingAt(lock, 'OUTDATED_RECIPE', `the recipe is outdated for ${names}.`, 'Run "params recipes update".'),
    ),
    ...about(
      ({ state }) => state === 'unfinished',
      (names) =>
        findingAt(
          lock,
          'UNFINISHED_RECIPE',
          `the recipe is half done for ${names}.`,
          'Run the command that was cut short again.',
        ),
    ),
    ...about(
      ({ name, entry }) => entry !== undefined && entry.source !== 'folder' && !dependencies.has(name),
      (names, first) =>
        findingAt(
          lock,
          'ORPHANED_RECIPE',
          `a recipe is applied for ${names}, which the project no longer depends on.`,
          `Run "params recipes remove ${first}".`,
        ),
    ),
  ]
}

/** A project that has its own DATABASE_URL or SMTP_HOST would not thank us for offering a built-in one. */
export function isSetUpByHand({ root, project }: Site, { builtIn, manifest, message = '' }: Recipe): boolean {
  if (!builtIn) return false
  const names = [...Object.keys(manifest.container ?? {}), ...(message.match(/(?<=process\.env\.)\w+/g) ?? [])]
  const topics = [...names.map((name) => name.split('_')[0] ?? ''), ...(manifest.aliases ?? [])].filter((word) =>
    /^\w+$/.test(word),
  )
  const mentions = new RegExp(
    `^[\\s#"]*(?:${topics.join('|')}${message.includes('DATABASE_URL') ? '|db' : ''})[a-z]*[_.:"]`,
    'im',
  )
  const dists = [...project.files.flatMap(({ distFiles }) => distFiles.flat()), '.env.example']
  return dists.some((name) => attempt(() => mentions.test(readText(root, name)?.text ?? '')) === true)
}
