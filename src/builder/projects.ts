import type { Finding } from '../findings/finding'
import { writtenSetting } from '../project/manifest'
import { isBareRoot } from '../project/nothing-found'
import { inEnvironment } from '../project/per-environment'
import { type Project, readProject } from '../project/project'
import { readWorkspaces } from '../project/workspaces'
import { mainCheckoutOf } from '../system/git'
import { path } from '../system/node'
import type { BuildOptions } from './api'
import type { Inputs } from './inputs'
import { BuildSources } from './sources'
import { copyFromMainCheckout } from './worktree'

/** The packages that a command works on, with each `{env}` in a local file's name filled in. */
export function readProjects(root: string, options: BuildOptions): Project[] {
  const { config, workspaces, ifPresent, processEnv = process.env, env } = options
  const top = readProject(root, { config })
  const projects = workspaces || (!ifPresent && isBareRoot(top)) ? readWorkspaces(top) : [top]
  const sources = new BuildSources(root, processEnv, env)
  return projects.map((project) => inEnvironment(project, (settings) => sources.environmentOf(settings)))
}

/** With `share-with-worktrees`, a new git worktree starts with copies of the main checkout's local files. */
export async function shareWithWorktree(projects: readonly Project[], options: Inputs['options']): Promise<Finding[]> {
  const findings: Finding[] = []
  for (const project of projects.filter(({ manifest }) => writtenSetting(manifest, 'share-with-worktrees') === true)) {
    const main = mainCheckoutOf(path.resolve(project.root, project.home))
    if (main) findings.push(...(await copyFromMainCheckout(main, project, options)))
  }
  return findings
}
