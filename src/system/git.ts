// Runs git. Only a clone goes through execa: a plan is synchronous, and under Yarn's Plug'n'Play an ES module cannot be
// required.

import { ParamsError } from './errors'
import { fileError } from './file-error'
import { gitFolderOf, repositoryOf } from './git-folder'
import { fs, path } from './node'
import { MAX_FILE_BYTES, realPath, statOf } from './read'
import { makeTemporaryFolder, removeTemporaryFolder } from './temporary'

const TIMEOUT_MS = 20_000
const MAX_OUTPUT_BYTES = 512 * 1024 * 1024

/** Undefined where git fails or is not installed. Exit code 1 is how several of its commands say "none". */
export function gitOutput(cwd: string, args: readonly string[], input = ''): Buffer | undefined {
  const { spawnSync } = process.getBuiltinModule('node:child_process')
  const { status, stdout } = spawnSync('git', args, {
    cwd,
    input,
    env: variablesFor(cwd),
    timeout: TIMEOUT_MS,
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

export interface Merged {
  text: string
  conflicted: boolean
}

/** A three-way merge by git, which needs no repository. A conflict is left in the text, between markers. */
export function mergeThroughGit(sides: { yours: string; base: string; recipe: string }): Merged {
  const { spawnSync } = process.getBuiltinModule('node:child_process')
  const folder = makeTemporaryFolder()
  try {
    for (const [name, text] of Object.entries(sides)) fs.writeFileSync(path.join(folder, name), text)
    const { status, stdout } = spawnSync('git', ['merge-file', '--stdout', 'yours', 'base', 'recipe'], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 4 * MAX_FILE_BYTES,
    })
    // Up to 127, the exit code counts the conflicts.
    if (status !== null && status < 128) return { text: stdout, conflicted: status > 0 }
    throw new ParamsError('COMMAND_FAILED', 'Merging your edits needs "git merge-file", which failed. Install git.')
  } catch (error) {
    throw fileError(error, 'write', folder)
  } finally {
    removeTemporaryFolder(folder)
  }
}

const CLONE_TIMEOUT_MS = 120_000

const NEVER_ASK = { GIT_TERMINAL_PROMPT: '0', GIT_ASKPASS: '', SSH_ASKPASS_REQUIRE: 'never', GCM_INTERACTIVE: 'never' }
/** Set inside a git hook, where they would point the clone at the project's own repository. */
const NOT_INHERITED = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined }

/** Fetches the tip of a branch or tag into an empty folder. Returns why it failed, if it did. */
export async function cloneInto(folder: string, url: string, ref: string | undefined): Promise<string | undefined> {
  const { execa } = await import('execa')
  const settings = ['-c', 'protocol.ext.allow=never', '-c', 'core.autocrlf=false']
  const options = ['--quiet', '--depth=1', ...(ref ? [`--branch=${ref}`] : [])]
  const { failed, timedOut, code, stderr } = await execa('git', [...settings, 'clone', ...options, '--', url, folder], {
    env: { ...NEVER_ASK, ...NOT_INHERITED },
    stdin: 'ignore',
    // In a session of its own, ssh has no terminal to ask at.
    detached: process.platform !== 'win32',
    reject: false,
    timeout: CLONE_TIMEOUT_MS,
  })
  if (!failed) return undefined
  if (code === 'ENOENT') return 'git is not installed'
  return timedOut ? 'no answer in two minutes' : (/^fatal: (.*?)\.?$/m.exec(stderr)?.[1] ?? 'git failed')
}
