import { placeholderExpander } from '../project/folder-placeholders'
import { type Project, readProject } from '../project/project'
import { type ProjectSettings, projectSettings } from '../project/project-settings'
import { realPath } from '../system/read'

/** The project, as recipes see it. */
export interface Site {
  /** With no symbolic link in it. */
  root: string
  project: Project
  settings: ProjectSettings
  /** The vault's folder, absolute. */
  vault: string
  expand: (text: string) => string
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
