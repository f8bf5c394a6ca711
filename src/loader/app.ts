import { FileCache } from '../checkout/file-cache'
import { rootToLoad } from '../project/find'
import { inEnvironment } from '../project/per-environment'
import { type Project, readProject } from '../project/project'
import { Variables } from '../variables/variables'
import type { LoadEnvOptions } from './api'

/** A project as its app sees it: in one environment, and through one reader of its files. */
export interface App {
  project: Project
  variables: Variables
  files: FileCache
}

export function appOf(project: Project, variables: Variables): App {
  const environment = (): string => variables.environment
  return { project: inEnvironment(project, environment), variables, files: new FileCache(project.root, environment) }
}

export function openApp(options: LoadEnvOptions): App {
  const project = readProject(rootToLoad(options.cwd, options.processEnv ?? process.env))
  return appOf(project, new Variables(project.root, project.manifest, options))
}
