import { Checkout } from '../checkout/checkout'
import type { FileSettings } from '../project/file-settings'
import { isDependency } from '../project/installed'
import { isBareRoot } from '../project/nothing-found'
import { inEnvironment } from '../project/per-environment'
import { type Project, readProject } from '../project/project'
import { readWorkspaces } from '../project/workspaces'
import type { BuildOptions } from './api'

/** The packages that a command works on, with each `{env}` in a local file's name filled in. */
export function readProjects(root: string, options: BuildOptions, isHook = false): Project[] {
  const { config, workspaces, ifPresent, processEnv = process.env, env } = options
  const top = readProject(root, { config })
  const found = workspaces || (!ifPresent && isBareRoot(top)) ? readWorkspaces(top, ifPresent) : [top]
  // On the machine of a package's user, only a file that the package insists on is built.
  const isOptional = ({ mayLackDistFile }: FileSettings): boolean => mayLackDistFile || ifPresent === true
  const projects =
    isHook && isDependency(root)
      ? found.map((project) => ({
          ...project,
          files: project.files.filter((file) => !isOptional(file)),
          textFiles: [],
        }))
      : found
  const checkout = new Checkout(root, { processEnv, env })
  return projects.map((project) => inEnvironment(project, (settings) => checkout.environmentOf(settings)))
}
