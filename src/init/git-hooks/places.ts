// Where a project's git hooks are kept.

import type { Path } from '../../formats/tree'
import { foldersAbove, fromProject } from '../../project/find'
import { gitLine, requireRepository } from '../../system/git'
import { path } from '../../system/node'
import { exists, isInside, realPath } from '../../system/read'
import type { Hook, InstallPlace } from './line'

const LEFTHOOK_FILES = ['', '.', '.config/'].flatMap((start) =>
  ['yml', 'yaml', 'json', 'jsonc'].map((ending) => `${start}lefthook.${ending}`),
)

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
  /** A path as messages and writes name it. */
  nameOf: (file: string) => string
}

export function hookPlacesOf(root: string): HookPlaces {
  const top = requireRepository(root, 'A git hook')
  const [hooks = '', gitFolder = ''] =
    gitLine(top, ['rev-parse', '--git-path', 'hooks', '--git-common-dir'])?.split('\n') ?? []
  const husky = huskyFolder(root, top, path.resolve(top, hooks))
  const folder = husky ?? path.resolve(top, hooks)
  const nameOf = (file: string): string => fromProject(root, top, path.relative(top, file))
  const lefthook = husky ? undefined : LEFTHOOK_FILES.find((file) => exists(top, file))
  return {
    top,
    where: installPlaceOf(root, top),
    folder,
    isHusky: husky !== undefined,
    isInClone: isInside(realPath(top, gitFolder), realPath(top, folder)),
    lefthook: lefthook && nameOf(path.join(top, lefthook)),
    nameOf,
  }
}

/** The key under which lefthook's configuration has our line for a hook. */
export function lefthookPath(hook: Hook, { installed, project }: InstallPlace): Path {
  return [hook, 'commands', ['parameter-handler', installed, project].filter((part) => part !== '.').join(' ')]
}

function installPlaceOf(root: string, top: string): InstallPlace {
  const holdsUs = (folder: string): boolean =>
    exists(folder, '.pnp.cjs') || exists(folder, 'node_modules/parameter-handler')
  const installed = [root, ...foldersAbove(root)].find(holdsUs) ?? root
  const between = (from: string, to: string): string => path.relative(from, to).split(path.sep).join('/') || '.'
  return {
    installed: between(top, installed),
    project: between(installed, root),
    isPlugAndPlay: exists(installed, '.pnp.cjs'),
  }
}

/** A fresh clone is not pointed at husky's folder until its `prepare` script has run, which is after our hook. */
function huskyFolder(root: string, top: string, hooks: string): string | undefined {
  if (path.basename(hooks) === '_' && (exists(hooks, 'h') || hooks.includes('.husky'))) return path.dirname(hooks)
  if (gitLine(top, ['config', '--local', 'core.hooksPath'])) return undefined
  const folder = [root, top].find((each) => exists(each, '.husky'))
  return folder && path.join(folder, '.husky')
}
