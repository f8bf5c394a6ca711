// Where a project's git hooks are kept.

import { foldersAbove, pathFrom } from '../../project/find'
import { gitLine, requireRepository } from '../../system/git'
import { path } from '../../system/node'
import { exists, isInside, realPath } from '../../system/read'
import { huskyFolder, lefthookFile } from '../../tools/git-hook-runners'
import type { InstallPlace } from './line'

export interface HookPlaces {
  /** The top of the checkout. */
  top: string
  where: InstallPlace
  /** Absolute: the folder of the scripts, which is husky's if the project has that. */
  folder: string
  isHusky: boolean
  /** Whether that folder is this clone's own, and not committed or shared with other repositories. */
  isInClone: boolean
  /** lefthook's configuration, from the project. */
  lefthook: string | undefined
}

export function hookPlacesOf(root: string): HookPlaces {
  const top = requireRepository(root, 'A git hook')
  const [hooks = '', gitFolder = ''] =
    gitLine(top, ['rev-parse', '--git-path', 'hooks', '--git-common-dir'])?.split('\n') ?? []
  const husky = huskyFolder(root, top, path.resolve(top, hooks))
  const folder = husky ?? path.resolve(top, hooks)
  const lefthook = husky ? undefined : lefthookFile(top)
  return {
    top,
    where: installPlaceOf(root, top),
    folder,
    isHusky: husky !== undefined,
    isInClone: isInside(realPath(top, gitFolder), realPath(top, folder)),
    lefthook: lefthook && pathFrom(root, lefthook),
  }
}

/** What lefthook's configuration calls our line. */
export function commandName({ installed, project }: InstallPlace): string {
  return ['parameter-handler', installed, project].filter((part) => part !== '.').join(' ')
}

function installPlaceOf(root: string, top: string): InstallPlace {
  const holdsUs = (folder: string): boolean =>
    exists(folder, '.pnp.cjs') || exists(folder, 'node_modules/parameter-handler')
  const installed = [root, ...foldersAbove(root)].find(holdsUs) ?? root
  return {
    installed: pathFrom(top, installed),
    project: pathFrom(installed, root),
    isPlugAndPlay: exists(installed, '.pnp.cjs'),
  }
}
