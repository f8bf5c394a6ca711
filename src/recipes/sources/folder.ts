import { decode } from '../../formats/text/text-file'
import { pathFrom } from '../../project/find'
import { type CauseAndFix, ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { exists, isInside, listFolder, realPath, statOf } from '../../system/read'
import { readBytes } from '../../system/read-bytes'
import { faultInPath, forbiddenPath, isInVault } from '../confine'
import { isRecipeVersion } from '../constraints'
import type { RecipeProject } from '../project'

const MAX_ENTRIES = 5_000

export interface SourceFile {
  /** Below the folder that was listed; empty if that was a file. */
  name: string
  bytes: Buffer
  executable: boolean
}

/** How far the symbolic links in a folder may lead. */
export interface Bounds {
  /** The recipe's package: an installed one, or the folder of its versions. */
  home: string
  /** Flex's recipes also link to each other's files. */
  repository?: string | undefined
}

/** Reads a recipe's or a package's files, and nothing else. */
export class SourceFolder {
  #entries = 0

  constructor(
    private readonly project: RecipeProject,
    readonly folder: string,
    /** What messages call the folder. */
    private readonly label: string,
    private readonly bounds: Bounds,
  ) {}

  nameOf(file: string): string {
    return `${this.label.replace(/\/+$/, '')}/${file}`
  }

  text(name: string): string | undefined {
    const bytes = readBytes(this.project.root, this.#reach(name))
    return bytes && decode(bytes, this.nameOf(name)).text
  }

  /** The file, or all files under the folder; undefined if there is no such thing. */
  files(name: string): SourceFile[] | undefined {
    const real = this.#reach(name)
    const stats = statOf(this.project.root, real)
    if (!stats) return undefined
    // This also ends a loop of links.
    if (++this.#entries > MAX_ENTRIES || name.split('/').length > 30) {
      const explanation: CauseAndFix = [`it holds over ${MAX_ENTRIES} files, or a loop of links.`, 'Copy less.']
      throw new ParamsError('LIMIT', explanation, { file: this.label })
    }
    if (!stats.isDirectory())
      return [{ name: '', bytes: readBytes(this.project.root, real) as Buffer, executable: (stats.mode & 0o100) !== 0 }]
    return listFolder(real, '.').flatMap((child) =>
      (this.files(path.posix.join(name, child)) ?? []).map((file) => ({
        ...file,
        name: path.posix.join(child, file.name),
      })),
    )
  }

  #reach(name: string): string {
    const spelling = faultInPath(name)
    const real = spelling ? '' : realPath(this.folder, name)
    const fault = spelling ?? this.#faultAt(real)
    if (fault) throw forbiddenPath(name, fault, this.nameOf('manifest.json'))
    return real
  }

  #faultAt(real: string): string | undefined {
    const { home, repository } = this.bounds
    const { root } = this.project
    const base = isInside(home, real) ? home : repository && isInSomeRecipe(repository, real) ? repository : undefined
    if (base === undefined) return "leads out of the recipe's package through a symbolic link"
    if (isInVault(this.project, real)) return 'is in the vault'
    // A linked package may have the project inside it, local files and all.
    if (isInside(base, root) && isInside(root, real)) return 'is a file of the project itself'
    return faultInPath(pathFrom(base, real))
  }
}

function isInSomeRecipe(repository: string, file: string): boolean {
  const parts = pathFrom(repository, file).split('/')
  const isRecipe = (depth: number): boolean =>
    isRecipeVersion(parts[depth] ?? '') && exists(repository, [...parts.slice(0, depth + 1), 'manifest.json'].join('/'))
  return isInside(repository, file) && (isRecipe(1) || isRecipe(2))
}
