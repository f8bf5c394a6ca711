import { isJsonObject } from '../../formats/json/data'
import { ParamsError } from '../../system/errors'
import { cloneInto } from '../../system/git'
import { path } from '../../system/node'
import { exists, statOf } from '../../system/read'
import { makeTemporaryFolder, removeTemporaryFolder } from '../../system/temporary'
import { faultInPath, forbiddenPath } from '../confine'
import { conflictingPackages } from '../constraints'
import { foldersUpFrom, type InstalledPackage, installedPackage } from '../packages'
import type { RecipeProject } from '../project'
import { type Recipe, readRecipe } from '../recipe'
import { SourceFolder } from './folder'
import { Repository } from './repository'

const GIT_URL = /^(?:[a-z][a-z+]*:\/\/|\w[\w.-]*@[\w.-]+:)/

export const isFetched = (listed: string): boolean => GIT_URL.test(listed)

/** Git repositories are fetched for as long as `work` runs. */
export async function withCatalog<T>(project: RecipeProject, work: (catalog: Catalog) => T | Promise<T>): Promise<T> {
  const clones = new Map<string, string>()
  try {
    for (const listed of new Set(project.settings.recipeRepositories.filter(isFetched))) {
      const folder = makeTemporaryFolder()
      clones.set(listed, folder)
      const [url = '', ref] = listed.replace(/^git\+/, '').split('#')
      const failure = await cloneInto(folder, url, ref)
      if (failure)
        throw unusable(listed, `cannot be fetched (${failure})`, 'See that "git clone" of it needs no password.')
    }
    return await work(new Catalog(project, clones))
  } finally {
    for (const folder of clones.values()) removeTemporaryFolder(folder)
  }
}

/** Every source of recipes, in order: the project's repositories, the package itself, the built-in set. */
export class Catalog {
  readonly #builtIn: Repository

  constructor(
    private readonly project: RecipeProject,
    private readonly clones: ReadonlyMap<string, string>,
  ) {
    // This file runs from src/ and from a chunk under dist/.
    const home = foldersUpFrom(__dirname).find((folder) => exists(folder, 'package.json')) ?? __dirname
    this.#builtIn = new Repository(project, path.join(home, 'recipes'), 'built-in', true)
  }

  /** `assumed` stands in for the version of a package that is not installed. */
  find(name: string, assumed?: string): Recipe | undefined {
    const installed = installedPackage(this.project.root, name)
    const version = assumed ?? installed?.version
    for (const listed of this.project.settings.recipeRepositories) {
      const repository = this.#open(listed)
      if (!repository)
        throw unusable(listed, 'is no folder, git URL or installed package', 'Install it, or fix the entry.')
      const recipe = repository.find(name, version)
      if (recipe) return recipe
    }
    return (installed && this.#shippedWith(name, installed)) ?? this.#builtIn.find(name, version)
  }

  /** Each with its aliases. */
  builtInNames(): string[] {
    return this.#builtIn.packages().map((name) => {
      const aliases = this.#builtIn.aliasesOf(name)
      return aliases.length > 0 ? `${name} (${aliases.join(', ')})` : name
    })
  }

  /** The package that a word stands for. The name of a package with a recipe is never taken as an alias. */
  resolveAlias(word: string, withBuiltIn = true): string {
    const listed = this.project.settings.recipeRepositories.flatMap((entry) => this.#open(entry) ?? [])
    const repositories = [...listed, this.#builtIn]
    if (repositories.some((repository) => repository.versions(word).length > 0)) return word
    for (const repository of withBuiltIn ? repositories : listed) {
      const name = repository.packages().find((candidate) => repository.aliasesOf(candidate).includes(word))
      if (name) return name
    }
    return word
  }

  #open(listed: string): Repository | undefined {
    const { root } = this.project
    const folder =
      this.clones.get(listed) ??
      (statOf(root, listed)?.isDirectory() ? listed : installedPackage(root, listed.replace(/^npm:/, ''))?.folder)
    return folder === undefined ? undefined : new Repository(this.project, folder, labelOf(listed))
  }

  #shippedWith(name: string, { folder: home, manifest: { params } }: InstalledPackage): Recipe | undefined {
    const named = isJsonObject(params) ? params.recipe : undefined
    if (typeof named !== 'string') return undefined
    const fault = faultInPath(named)
    if (fault) throw forbiddenPath(named, fault, `${name}/package.json`)
    const inside = named.replace(/(?:^|\/)manifest\.json$/, '')
    const folder = new SourceFolder(this.project, path.join(home, inside), path.posix.join(name, inside), { home })
    const recipe = readRecipe(this.project, folder, { name, source: 'package' })
    return conflictingPackages(this.project.root, recipe.manifest.conflict).length === 0 ? recipe : undefined
  }
}

const withoutCredentials = (text: string): string => text.replace(/(?<=:\/\/)[^/\s]*@/g, '')

/** A bare name gets a prefix where it would read as one of the other sources. */
function labelOf(listed: string): string {
  const isTaken = ['built-in', 'package', 'folder'].includes(listed)
  return isTaken ? `./${listed}` : withoutCredentials(listed)
}

function unusable(listed: string, cause: string, fix: string): ParamsError {
  const explanation = withoutCredentials(`the recipe repository "${listed}" ${cause}.`)
  return new ParamsError('NO_REPOSITORY', [explanation, fix], { file: 'package.json' })
}
