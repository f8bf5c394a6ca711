import { ifPossible } from '../../system/errors'
import { path } from '../../system/node'
import { exists, isInside, listFolder, realPath } from '../../system/read'
import { compareVersions, conflictingPackages, isRecipeVersion } from '../constraints'
import type { RecipeManifest } from '../manifest'
import { isPackageName } from '../packages'
import type { RecipeProject } from '../project'
import { type Recipe, readRecipe, readRecipeManifest } from '../recipe'
import { SourceFolder } from './folder'

/** A folder laid out `<package>/<major.minor>/manifest.json`. */
export class Repository {
  readonly #root: string

  constructor(
    private readonly project: RecipeProject,
    folder: string,
    readonly label: string,
    private readonly builtIn = false,
  ) {
    this.#root = realPath(project.root, folder)
  }

  packages(): string[] {
    return listFolder(this.#root, '.')
      .flatMap((top) => [top, ...listFolder(this.#root, top).map((name) => `${top}/${name}`)])
      .filter((name) => this.versions(name).length > 0)
  }

  versions(name: string): string[] {
    if (!isPackageName(name)) return []
    return listFolder(this.#root, name)
      .filter((version) => isRecipeVersion(version) && exists(this.#root, `${name}/${version}/manifest.json`))
      .sort(compareVersions)
  }

  /** The highest version not above the installed one (any, if that is unknown) that conflicts with no package. */
  find(name: string, installed: string | undefined): Recipe | undefined {
    const offers = this.versions(name).flatMap((version) => {
      const manifest = this.#manifestIfSound(name, version)
      return [version, ...(manifest.version_aliases ?? [])].map((serves) => ({ serves, version, manifest }))
    })
    const isAlias = ({ serves, version }: (typeof offers)[number]): number => Number(serves !== version)
    const best = offers
      .filter(({ serves }) => installed === undefined || compareVersions(serves, installed) <= 0)
      .sort((a, b) => compareVersions(b.serves, a.serves) || isAlias(a) - isAlias(b))
      .find(({ manifest }) => conflictingPackages(this.project.root, manifest.conflict).length === 0)
    return best && this.read(name, best.version)
  }

  read(name: string, version: string): Recipe {
    const { project, label: source, builtIn } = this
    return readRecipe(project, this.#folder(name, version), { name, source, version, builtIn })
  }

  aliasesOf(name: string): string[] {
    return this.versions(name).flatMap((version) => this.#manifestIfSound(name, version).aliases ?? [])
  }

  /** A broken recipe is reported when it is the one chosen; it does not stand in the way of the others. */
  #manifestIfSound(name: string, version: string): RecipeManifest {
    return ifPossible(() => readRecipeManifest(this.#folder(name, version)).manifest) ?? {}
  }

  #folder(name: string, version: string): SourceFolder {
    const home = path.join(this.#root, name)
    const label = `${this.label.replace(/\/+$/, '')}/${name}/${version}`
    return new SourceFolder(this.project, path.join(home, version), label, { home, repository: this.#root })
  }
}

/** The recipe in one folder. If that is a version in a repository, it may link to its neighbours as it would there. */
export function recipeInFolder(project: RecipeProject, name: string, given: string, cwd: string): Recipe {
  const folder = realPath(cwd, given)
  const version = path.basename(path.resolve(cwd, given))
  const origin = { name, source: 'folder' }
  if (!isRecipeVersion(version))
    return readRecipe(project, new SourceFolder(project, folder, given, { home: folder }), origin)
  const above = realPath(cwd, path.join(given, '..'))
  const isLaidOut = isInside(above, folder) && above.split(path.sep).join('/').endsWith(`/${name}`)
  const bounds = isLaidOut
    ? { home: above, repository: path.resolve(above, ...name.split('/').map(() => '..')) }
    : { home: folder, repository: path.dirname(above) }
  return readRecipe(project, new SourceFolder(project, folder, given, bounds), { ...origin, version })
}
