import { rememberingParser } from '../formats/registry'
import { rootToLoad } from '../project/find'
import { inEnvironment } from '../project/per-environment'
import { checksAtStart } from '../project/process-env'
import { type Project, readProject } from '../project/project'
import { warnInProcess } from '../variables/process-warnings'
import { Variables } from '../variables/variables'
import type { LoadOptions } from './api'
import { MergedProject } from './merged-project'
import { Resolver } from './resolver'
import { checkAtStart } from './start-check'

/** With `fromDist`, the dist files stand in for the local ones. */
export function openResolver(options: LoadOptions, fromDist = false): Resolver {
  const { project, variables } = open(options)
  return new Resolver(new MergedProject(project, variables, { fromDist }), options)
}

/** For an app that is starting: with `check-at-start`, it first refuses settings that are out of step. */
export function openCheckedResolver(options: LoadOptions): Resolver {
  const { project, variables } = open(options)
  const parse = rememberingParser()
  const warnings = checksAtStart(project.manifest, variables.processEnv) ? checkAtStart(project, variables, parse) : []
  warnInProcess(project.root, warnings)
  return new Resolver(new MergedProject(project, variables, { parse }), options)
}

function open(options: LoadOptions): { project: Project; variables: Variables } {
  const project = readProject(rootToLoad(options.cwd, options.processEnv ?? process.env))
  const variables = new Variables(project.root, project.manifest, options)
  return { project: inEnvironment(project, () => variables.environment), variables }
}
