// Finds a checkout and its .git folder, without starting git.
import { ifPossible } from './errors'
import { fs, path } from './node'
import { statOf } from './read'
import { readBytes } from './read-bytes'

/** The top of the checkout that a folder is in. */
export function repositoryOf(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, '.git'))) return folder
  const parent = path.dirname(folder)
  return parent === folder ? undefined : repositoryOf(parent)
}

/** In a linked worktree or a submodule, `.git` is a file that names it. */
export function gitFolderOf(top: string): string | undefined {
  if (!statOf(top, '.git')?.isFile()) return path.join(top, '.git')
  const named = /^gitdir: (.+)/.exec(lineOf(top, '.git') ?? '')?.[1]
  return named && path.resolve(top, named)
}

function lineOf(folder: string, file: string): string | undefined {
  return ifPossible(() => readBytes(folder, file))
    ?.toString()
    .trim()
}

/** Whether `git worktree add` has made the checkout. A submodule is none. */
export function isInLinkedWorktree(folder: string): boolean {
  const top = repositoryOf(folder)
  const own = top && gitFolderOf(top)
  return Boolean(own && fs.existsSync(path.join(own, 'commondir')) && lineOf(own, 'commondir'))
}
