import { isBareRoot } from '../project/nothing-found'
import { inEnvironment } from '../project/per-environment'
import { type Project, readProject } from '../project/project'
import { readWorkspaces } from '../project/workspaces'
import type { BuildOptions } from './api'
import { BuildSources } from './sources'

/** The packages that a command works on, with each `{env}` in a local file's name filled in. */
export function readProjects(root: string, options: BuildOptions): Project[] {
  const { config, workspaces, ifPresent, processEnv = process.env, env } = options
  const top = readProject(root, { config })
  const projects = workspaces || (!ifPresent && isBareRoot(top)) ? readWorkspaces(top) : [top]
  const sources = new BuildSources(root, processEnv, env)
  return projects.map((project) => inEnvironment(project, (settings) => sources.environmentOf(settings)))
}
