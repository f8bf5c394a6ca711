import { errorOf, type Finding, findingAt } from '../findings/finding'
import { ParamsError } from '../system/errors'
import { path } from '../system/node'
import { exists } from '../system/read'
import { hashOf } from './content'
import { parseManifest, type RecipeManifest } from './manifest'
import { installedPackage } from './packages'
import { parameterFile, parameterName, type RecipeProject } from './project'
import { type SourceFile, SourceFolder } from './sources/folder'

export interface Origin {
  name: string
  /** `built-in`, `package`, `folder` (given with --from), or a repository as the project lists it. */
  source: string
  /** The `major.minor` of its folder, where it has one. */
  version?: string | undefined
  builtIn?: boolean | undefined
}

/** All of a recipe, in memory: what a person agrees to is what is applied. */
export interface Recipe extends Origin {
  manifestFile: string
  manifest: RecipeManifest
  /** Each under the name of its target. */
  recipeFiles: SourceFile[]
  packageFiles: SourceFile[]
  makefile: string | undefined
  message: string | undefined
  messageHash: string | undefined
  /** Changes when anything does that the recipe would write. */
  hash: string
  findings: Finding[]
}

export function readRecipeManifest(folder: SourceFolder): { manifest: RecipeManifest; findings: Finding[] } {
  const file = folder.nameOf('manifest.json')
  const text = folder.text('manifest.json')
  if (text === undefined)
    throw new ParamsError('NO_RECIPE', ['there is no such file.', "Name a recipe's folder."], { file })
  return parseManifest(text, file)
}

export function readRecipe(project: RecipeProject, folder: SourceFolder, origin: Origin): Recipe {
  const { manifest, findings } = readRecipeManifest(folder)
  const manifestFile = folder.nameOf('manifest.json')
  const copies = (from: SourceFolder, targets: Record<string, string> = {}): SourceFile[] =>
    Object.entries(targets).flatMap(([source, target]) => {
      const files = from.files(source)
      if (files) return files.map((file) => ({ ...file, name: targetOf(file, source, target) }))
      const cause = `there is no ${from.nameOf(source)} to copy.`
      const finding = findingAt({ file: manifestFile }, 'INVALID_RECIPE', cause, 'Add it, or fix the path.')
      // git keeps no empty folder.
      if (!source.endsWith('/')) throw errorOf(finding)
      findings.push(finding)
      return []
    })
  const recipeFiles = copies(folder, manifest['copy-from-recipe'])
  const home = manifest['copy-from-package'] && installedPackage(project.root, origin.name)?.folder
  const packageFiles = home
    ? copies(new SourceFolder(project, home, origin.name, { home }), manifest['copy-from-package'])
    : []
  const makefile = folder.text('Makefile') ?? manifest.makefile?.join('\n')
  const message = folder.text('post-install.txt') ?? manifest['post-install-output']?.join('\n')

  const { aliases: _, version_aliases: __, conflict: ___, ...actions } = manifest
  const copied = [...recipeFiles, ...packageFiles]
  const files = copied.map(({ name, bytes }) => [name, hashOf(bytes)])
  const hash = hashOf(JSON.stringify([actions, files, hashOf(makefile ?? '')]))
  const messageHash = message?.trim() ? hashOf(message.trim()) : undefined
  const paths = [...copied.map(({ name }) => name), ...(manifest['add-lines'] ?? []).map(({ file }) => file)]
  for (const unknown of new Set(paths.flatMap((name) => project.expand(name).match(/%[A-Za-z_][\w-]*%/g) ?? []))) {
    const fix = 'Use one such as %CONFIG_DIR%, or define it under "recipe-placeholders".'
    findings.push(
      findingAt({ file: manifestFile }, 'INVALID_RECIPE', `a path has the unknown placeholder ${unknown}.`, fix),
    )
  }
  return {
    ...origin,
    manifestFile,
    manifest,
    recipeFiles,
    packageFiles,
    makefile,
    message,
    messageHash,
    hash,
    findings,
  }
}

/** Not normalised, so that a `..` is still there to be refused. */
function targetOf(file: SourceFile, source: string, target: string): string {
  const isFolder = file.name !== '' || target === '' || target.endsWith('/')
  return isFolder
    ? `${target === '' ? '.' : target.replace(/\/$/, '')}/${file.name || path.posix.basename(source)}`
    : target
}

/** The code in a recipe's message, as it has to read in this project. */
export function messageFor(project: RecipeProject, { message = '', manifest }: Recipe): string {
  const settings = parameterFile(project)
  const named = project
    .expand(message)
    .replace(/(?<=\.(?:get|has)\((['"]))[^'"\n]+(?=\1\))/g, (name) =>
      settings && Object.hasOwn(manifest.container ?? {}, name) ? parameterName(settings, name) : name,
    )
  if (project.manifest.type !== 'module' && !exists(project.root, 'tsconfig.json')) return named
  return named.replace(
    /^([ \t]*)const (\w+|\{[\w ,]+\}) = require\((['"][^'"\n]+['"])\)(?=;?\r?$)/gm,
    '$1import $2 from $3',
  )
}
