import { didYouMean } from '../findings/suggest'
import type { Project } from '../project/project'
import { catching, ParamsError } from '../system/errors'
import { readLock } from './lock/file'
import type { LockEntry } from './lock/format'
import { dependenciesOf, installedPackage } from './packages'
import type { RecipeProject } from './project'
import type { Recipe } from './recipe'
import { type Catalog, withCatalog } from './sources/catalog'

export interface Status {
  name: string
  state: 'applied' | 'pending' | 'outdated' | 'declined' | 'unfinished' | 'broken'
  /** The package's version, if it is installed. */
  installed: string | undefined
  entry: LockEntry | undefined
  /** What the sources offer today. */
  recipe?: Recipe | undefined
  error?: ParamsError
}

/** Each of the packages that has a recipe, on offer or on record; by default, of the project's own dependencies. */
export function statusesOf(project: RecipeProject, catalog: Catalog | undefined, names?: readonly string[]): Status[] {
  const entries = readLock(project.root)
  const all = names ?? [...knownPackages(project)].sort()
  return [...new Set(all)].flatMap((name) => {
    const entry = entries.get(name)
    const known = { name, entry, installed: installedPackage(project.root, name)?.version }
    const lookUp = (): Status[] => {
      // A recipe that was applied from a folder is the user's own choice, until they name the package.
      const looks = known.installed !== undefined && (names !== undefined || entry?.source !== 'folder')
      const recipe = looks ? catalog?.find(name) : undefined
      if (!recipe && !entry) return []
      const state = stateOf(entry, recipe)
      const ifDeclined = state === 'pending' ? 'declined' : state === 'outdated' && !names ? 'applied' : state
      return [{ ...known, recipe, state: project.settings.declinedRecipes.includes(name) ? ifDeclined : state }]
    }
    return catching(lookUp, (error): Status[] => {
      if (error.code === 'NO_REPOSITORY') throw error
      return [{ ...known, error, state: 'broken' }]
    })
  })
}

/** The same for the packages, or their aliases, that a user has named. Each has to have a recipe. */
export function statusesOfNamed(project: RecipeProject, catalog: Catalog, words: readonly string[]): Status[] {
  const entries = readLock(project.root)
  const names = words.map((word) =>
    entries.has(word) || installedPackage(project.root, word) ? word : catalog.resolveAlias(word),
  )
  const statuses = statusesOf(project, catalog, names)
  const missing = names.find((name) => !statuses.some((status) => status.name === name))
  if (missing === undefined) return statuses
  throw new ParamsError(
    'NO_RECIPE',
    installedPackage(project.root, missing)
      ? `No source has a recipe for this version of ${missing}. Name a folder with --from.`
      : `${missing} is not installed. Run "params add ${missing}", or name a recipe's folder with --from.`,
  )
}

/** The project's own dependencies, and the packages whose recipe is applied. */
export function knownPackages({ root, manifest }: Project): Set<string> {
  return new Set([...dependenciesOf(manifest).keys(), ...readLock(root).keys()])
}

/** The known packages that a user's words stand for. */
export async function packagesToRemove(project: RecipeProject, words: readonly string[]): Promise<readonly string[]> {
  const known = knownPackages(project)
  // Only an alias needs the sources.
  if (words.every((word) => known.has(word))) return words
  const names = await withCatalog(project, (catalog) =>
    words.map((word) => (known.has(word) ? word : catalog.resolveAlias(word))),
  )
  const unknown = names.find((name) => !known.has(name))
  if (unknown === undefined) return names
  const explanation = `${unknown} is not among the dependencies, and has no recipe applied.${didYouMean(unknown, known)}`
  throw new ParamsError('NO_RECIPE', explanation, { file: 'package.json' })
}

function stateOf(entry: LockEntry | undefined, recipe: Recipe | undefined): Status['state'] {
  if (!entry) return 'pending'
  if (entry.unfinished) return 'unfinished'
  const hasNewMessage = entry.message !== undefined && (recipe?.messageHash ?? entry.message) !== entry.message
  return recipe && (recipe.hash !== entry.hash || hasNewMessage) ? 'outdated' : 'applied'
}

/** The status of a recipe that comes from outside the sources. */
export function statusWith({ root }: RecipeProject, recipe: Recipe): Status {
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
