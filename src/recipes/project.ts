import { formatOf } from '../formats/registry'
import type { FileSettings } from '../project/file-settings'
import { isInNodeModules } from '../project/installed'
import { nameOf, variableNameOf } from '../project/names'
import { type Project, readProject } from '../project/project'
import { type ProjectSettings, placeholderExpander, projectSettings } from '../project/project-settings'
import { realPath } from '../system/read'

/** The project, as recipes see it. Its `root` has no symbolic link in it. */
export interface RecipeProject extends Project {
  settings: ProjectSettings
  /** The vault's folder, absolute. */
  vault: string
  /** Replaces placeholders such as %CONFIG_DIR%. */
  expand: (text: string) => string
}

export function readRecipeProject(cwd: string): RecipeProject {
  const project = readProject(realPath(cwd, '.'))
  const settings = projectSettings(project.manifest)
  const vault = realPath(project.root, settings.secretsDir)
  return { ...project, settings, vault, expand: placeholderExpander(settings.recipePlaceholders) }
}

/** Of all entries, whether they exist or not. */
export function distFileNames(entries: readonly FileSettings[]): string[] {
  return entries.flatMap(({ distFiles }) => distFiles.flat())
}

/** The layers of the project's own that every environment reads, the lowest first, each with its possible names. */
export function ownLayers({ distFiles }: FileSettings): string[][] {
  return distFiles.filter(([name = '']) => !name.includes('{env}') && !isInNodeModules(name))
}

/** Whether the file is a model for a local one, and so is committed. */
export function isDistFile({ root, files }: Project, file: string): boolean {
  return /\.(?:dist|example|sample|template)(?:\.[^/]*)?$/i.test(file) || isDistFileOf(root, files, file)
}

export function isDistFileOf(root: string, entries: readonly FileSettings[], file: string): boolean {
  return distFileNames(entries).some((name) => realPath(root, name) === realPath(root, file))
}

/** The file that takes the recipes' parameters: where there is a choice, one that keeps their types. */
export function parameterFile({ files }: Project): FileSettings | undefined {
  return files.find((settings) => !formatOf(settings).hasOnlyText) ?? files[0]
}

/** Where a recipe's new parameter goes in that file. */
export function parameterPath(settings: FileSettings, given: string): string[] {
  const { parameterKeys } = settings
  const parent = parameterKeys?.includes('parameters') ? ['parameters'] : (parameterKeys?.slice(0, 1) ?? [])
  return [...parent, formatOf(settings).variableOf([variableNameOf(given)]) ?? given]
}

export const parameterName = (settings: FileSettings, given: string): string =>
  nameOf(settings, parameterPath(settings, given))
