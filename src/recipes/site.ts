import type { FileSettings } from '../project/file-settings'
import { nameOf, variableNameOf } from '../project/names'
import { type Project, readProject } from '../project/project'
import { type ProjectSettings, placeholderExpander, projectSettings } from '../project/project-settings'
import { realPath } from '../system/read'
import type { FileWrite } from '../system/write'

/** The project, as recipes see it. */
export interface Site {
  /** With no symbolic link in it. */
  root: string
  project: Project
  settings: ProjectSettings
  /** The vault's folder, absolute. */
  vault: string
  expand: (text: string) => string
  /** Readies the project for a recipe's parameters, where it needs that. The writes are no recipe's, and stay. */
  prepare?: () => Preparation | undefined
}

export interface Preparation {
  project: Project
  writes: FileWrite[]
  /** What they do, in words. */
  steps: string[]
}

export const AUTO_SCRIPTS = 'auto-scripts'

export function openSite(cwd: string): Site {
  const root = realPath(cwd, '.')
  const project = readProject(root)
  const settings = projectSettings(project.manifest)
  return {
    root,
    project,
    settings,
    vault: realPath(root, settings.secretsDir),
    expand: placeholderExpander(settings.recipePlaceholders),
  }
}

/** Whether the file is a model for a local one, and so is committed. */
export function isDistFile({ project }: Site, file: string): boolean {
  const configured = project.files.flatMap(({ distFiles }) => distFiles.flat())
  return (
    /\.(?:dist|example|sample|template)(?:\.[^/]*)?$/i.test(file) ||
    configured.some((name) => realPath(project.root, name) === realPath(project.root, file))
  )
}

/** The file that takes the recipes' parameters. */
export function parameterFile({ files }: Project): FileSettings | undefined {
  return files.find(({ holdsVariables }) => !holdsVariables) ?? files[0]
}

/** Where a recipe's new parameter goes in that file. */
export function parameterPath({ holdsVariables, parameterKeys }: FileSettings, given: string): string[] {
  const parent = parameterKeys?.includes('parameters') ? ['parameters'] : (parameterKeys?.slice(0, 1) ?? [])
  return [...parent, holdsVariables ? variableNameOf(given) : given]
}

export const parameterName = (settings: FileSettings, given: string): string =>
  nameOf(settings, parameterPath(settings, given))
