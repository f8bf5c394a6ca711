// Where a recipe or a lock entry may reach. Every path that comes from one passes through here.

import { pathFrom } from '../project/find'
import { ParamsError } from '../system/errors'
import { isInside, realPath } from '../system/read'
import type { RecipeProject } from './project'

export const LOCK_FILE = 'params.lock'

// Also as a file system reads them that ignores case, trailing dots, or knows short names.
const RESERVED = /^(?:\.git|git~\d|node_modules|node_m~\d|\.params|params~\d|\.params-lock|\.params-tmp-.*)[. ]*$/i
const IGNORED_BY_MACOS = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g

/** What is wrong with a path, going by its spelling alone. */
export function faultInPath(name: string): string | undefined {
  if (/^(?:[\\/]|[A-Za-z]:)/.test(name)) return 'is absolute'
  const parts = name.replace(IGNORED_BY_MACOS, '').split(/[\\/]/)
  if (parts.includes('..')) return 'holds ".."'
  if (/[\0-\x1f\x7f\\:]/.test(name)) return 'holds a control character, a backslash or a colon'
  const reserved = parts.find((part) => RESERVED.test(part))
  return reserved && `is under ${reserved}`
}

export const isInVault = ({ vault }: RecipeProject, file: string): boolean =>
  isInside(vault.toLowerCase(), file.toLowerCase())

/** The file that a write to `name` would reach, from the project's root. `source` is the file that names it. */
export function confinedPath(project: RecipeProject, name: string, source: string): string {
  const refuse = (fault: string | undefined): void => {
    if (fault) throw forbiddenPath(name, fault, source)
  }
  refuse(faultInPath(name))
  const real = realPath(project.root, name)
  const reached = pathFrom(project.root, real)
  refuse(isInside(project.root, real) ? faultInPath(reached) : 'leads out of the project through a symbolic link')
  if (reached === '.') refuse('is the project itself')
  if (isInVault(project, real)) refuse('is in the vault')
  if (/^params\.lock[. ]*(?:\/|$)/i.test(reached)) refuse('is the record of all recipes')
  return reached
}

export function forbiddenPath(name: string, fault: string, source: string): ParamsError {
  const explanation = `the path ${JSON.stringify(name)} ${fault}, so no recipe may use it. Change the path, or the link on its way.`
  return new ParamsError('FORBIDDEN_PATH', explanation, { file: source })
}
