import type { Checkout } from '../checkout/checkout'
import type { FileSettings } from '../project/file-settings'
import { isDependency } from '../project/installed'
import { isBareRoot } from '../project/nothing-found'
import { inEnvironment } from '../project/per-environment'
import { type Project, readProject } from '../project/project'
import { readWorkspaces } from '../project/workspaces'
import type { BuildOptions } from './api'

/** The packages that a command works on, with each `{env}` in a local file's name filled in. */
export function readProjects(
  checkout: Checkout,
  options: Pick<BuildOptions, 'config' | 'workspaces' | 'ifPresent'>,
  isHook = false,
): Project[] {
  const { root } = checkout
  const { config, workspaces, ifPresent } = options
  const top = readProject(root, { config })
  const found = workspaces || (!ifPresent && isBareRoot(top)) ? readWorkspaces(top, ifPresent) : [top]
  // On the machine of a package's user, only a file that the package insists on is built.
  const isOptional = ({ isExample }: FileSettings): boolean => isExample || ifPresent === true
  const projects =
    isHook && isDependency(root)
      ? found.map((project) => ({
          ...project,
          files: project.files.filter((file) => !isOptional(file)),
          textFiles: [],
        }))
      : found
  return projects.map((project) => inEnvironment(project, (settings) => checkout.environmentOf(settings)))
}
