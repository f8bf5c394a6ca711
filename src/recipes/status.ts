import { ParamsError } from '../system/errors'
import { readLock } from './lock/file'
import type { Entry } from './lock/format'
import { dependenciesOf, installedPackage } from './packages'
import type { Recipe } from './recipe'
import type { Site } from './site'
import type { Catalog } from './sources/catalog'

export interface Status {
  name: string
  state: 'applied' | 'pending' | 'outdated' | 'declined' | 'unfinished' | 'broken'
  /** The package's version, if it is installed. */
  installed: string | undefined
  entry: Entry | undefined
  /** What the sources offer today. */
  recipe?: Recipe | undefined
  error?: ParamsError
}

/** Each of the packages that has a recipe, on offer or on record; by default, of the project's own dependencies. */
export function statusesOf(site: Site, catalog: Pick<Catalog, 'find'>, names?: readonly string[]): Status[] {
  const entries = readLock(site.root)
  const all = names ?? [...dependenciesOf(site.project.manifest).keys(), ...entries.keys()].sort()
  return [...new Set(all)].flatMap((name): Status[] => {
    const entry = entries.get(name)
    const known = { name, entry, installed: installedPackage(site.root, name)?.version }
    // A recipe that was applied from a folder is the user's own choice, until they name the package.
    const looks = known.installed !== undefined && (names !== undefined || entry?.source !== 'folder')
    try {
      const recipe = looks ? catalog.find(name) : undefined
      const state = stateOf(entry, recipe)
      const ifDeclined = state === 'pending' ? 'declined' : state === 'outdated' && !names ? 'applied' : state
      return recipe || entry
        ? [{ ...known, recipe, state: site.settings.declinedRecipes.includes(name) ? ifDeclined : state }]
        : []
    } catch (error) {
      if (!(error instanceof ParamsError) || error.code === 'NO_REPOSITORY') throw error
      return [{ ...known, error, state: 'broken' }]
    }
  })
}

function stateOf(entry: Entry | undefined, recipe: Recipe | undefined): Status['state'] {
  if (!entry) return 'pending'
  if (entry.unfinished) return 'unfinished'
  const hasNewMessage = entry.message !== undefined && (recipe?.messageHash ?? entry.message) !== entry.message
  return recipe && (recipe.hash !== entry.hash || hasNewMessage) ? 'outdated' : 'applied'
}

/** The status of a recipe that comes from outside the sources. */
export function statusWith({ root }: Site, recipe: Recipe): Status {
  const { name } = recipe
  const entry = readLock(root).get(name)
  return { name, entry, recipe, installed: installedPackage(root, name)?.version, state: stateOf(entry, recipe) }
}

/** The recipes that `recipes install` has to apply. */
export function dueRecipes(statuses: readonly Status[], withDeclined = false): Recipe[] {
  return statuses.flatMap(({ state, recipe }) =>
    recipe && (state === 'pending' || state === 'unfinished' || (withDeclined && state === 'declined')) ? [recipe] : [],
  )
}
