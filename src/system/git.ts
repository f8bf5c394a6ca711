// Asks git. Not through execa: a plan is synchronous, and under Yarn's Plug'n'Play an ES module cannot be required.

import { attempt, ParamsError } from './errors'
import { fs, path } from './node'
import { readBytes, realPath, statOf } from './read'

const PATIENCE_MS = 20_000
const MAX_OUTPUT_BYTES = 512 * 1024 * 1024

/** Undefined where git fails or is not installed. Exit code 1 is how several of its commands say "none". */
export function gitOutput(cwd: string, args: readonly string[], input = ''): Buffer | undefined {
  const { spawnSync } = process.getBuiltinModule('node:child_process')
  const { status, stdout } = spawnSync('git', args, {
    cwd,
    input,
    env: variablesFor(cwd),
    timeout: PATIENCE_MS,
    maxBuffer: MAX_OUTPUT_BYTES,
  })
  return status === 0 || status === 1 ? stdout : undefined
}

/**
 * A hook in a worktree gets GIT_DIR, with which git would take any folder for the top of that checkout. The index that a
 * hook is given holds what is being committed, so it stays unless it belongs to another checkout.
 */
function variablesFor(cwd: string): NodeJS.ProcessEnv {
  const top = repositoryOf(path.resolve(cwd))
  if (top === undefined) return process.env
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, ...others } = process.env
  const folder = GIT_INDEX_FILE && path.dirname(path.resolve(top, GIT_INDEX_FILE))
  const isOthers = (gitFolder: string): boolean =>
    fs.existsSync(path.join(gitFolder, 'HEAD')) && realPath(gitFolder, '.') !== realPath(gitFolderOf(top) ?? top, '.')
  return folder && statOf(folder, '.')?.isDirectory() && !isOthers(folder) ? { ...others, GIT_INDEX_FILE } : others
}

/** For a command with `-z`. */
export function gitFields(cwd: string, args: readonly string[], input = ''): string[] | undefined {
  return gitOutput(cwd, args, input)?.toString().split('\0').slice(0, -1)
}

/** For a command that answers with one line, or with none. */
export function gitLine(cwd: string, args: readonly string[]): string | undefined {
  return gitOutput(cwd, args)?.toString().replace(/\n$/, '') || undefined
}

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
  const bytes = attempt(() => readBytes(folder, file))
  return bytes instanceof ParamsError ? undefined : bytes?.toString().trim()
}

/** Whether `git worktree add` has made the checkout. A submodule is none. It starts no process. */
export function isInLinkedWorktree(folder: string): boolean {
  const top = repositoryOf(folder)
  const own = top && gitFolderOf(top)
  return Boolean(own && lineOf(own, 'commondir'))
}

/** The same folder in each worktree of its repository. The main checkout, or the bare repository, comes first. */
export function foldersInWorktrees(folder: string): string[] {
  const top = repositoryOf(folder)
  const listing = (top && gitLine(top, ['worktree', 'list', '--porcelain'])) ?? ''
  return Array.from(listing.matchAll(/^worktree (.+)/gm), ([, other = '']) =>
    path.resolve(other, path.relative(top ?? '', folder)),
  )
}

/** Whether the folder is in a checkout, on a machine that says who commits. An image may have copied the repository's own settings. */
export function hasGitIdentity(folder: string): boolean {
  const settings =
    repositoryOf(folder) && gitLine(folder, ['config', '--show-scope', '--get-regexp', '^user\\.(name|email)$'])
  return /^(?:global|system)\s+\S+ \S/m.test(settings ?? '')
}

/** `what` needs one. Returns the top of the checkout. */
export function requireRepository(folder: string, what: string): string {
  const top = repositoryOf(folder)
  if (top !== undefined && gitLine(folder, ['rev-parse', '--git-dir'])) return top
  throw new ParamsError(
    'NO_REPOSITORY',
    `${what} needs a git repository. Run "git init", or see what "git status" says.`,
  )
}
