import { rootToLoad } from '../project/find'
import { readProject } from '../project/project'
import { Variables } from '../variables/variables'
import type { LoadOptions } from './api'
import { MergedProject } from './merged-project'
import { Resolver } from './resolver'

/** With `fromDist`, the dist files stand in for the local ones. */
export function openResolver(options: LoadOptions, fromDist = false): Resolver {
  const project = readProject(rootToLoad(options.cwd, options.processEnv ?? process.env))
  const variables = new Variables(project.root, project.manifest, options)
  return new Resolver(new MergedProject(project, variables, fromDist), options)
}
