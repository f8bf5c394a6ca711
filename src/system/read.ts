import type { Stats } from 'node:fs'
import { bestEffort, ifPossible, systemCode } from './errors'
import { fileError } from './file-error'
import { fs, path } from './node'
import { retryWhileBusy } from './waiting'

export const MAX_FILE_BYTES = 16 * 1024 * 1024
/** For a file of ours that may be larger than any that a user gives us. */
export const MAX_SHELF_BYTES = 256 * 1024 * 1024

/** A regular file as UTF-8, which Node reads far sooner than bytes. Undefined if anything is amiss: `readBytes` says what. */
export function readRegularFile(root: string, name: string, stats: Stats): string | undefined {
  try {
    return stats.isFile() && stats.size <= MAX_FILE_BYTES
      ? fs.readFileSync(absolutePath(root, name), 'utf8')
      : undefined
  } catch {
    return undefined
  }
}

/** A few dozen calls of path.resolve wake V8's optimiser, which costs a short process 5 ms. */
export function absolutePath(root: string, name: string): string {
  return /^\.?\w[\w./-]*$/.test(name) && !name.includes('..') ? `${root}/${name}` : path.resolve(root, name)
}

/** Turns a failed system call into a ParamsError about the file. */
export function withFileErrors<T>(action: 'read' | 'write', file: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw fileError(error, action, file)
  }
}

/** Follows symbolic links. */
export function statOf(root: string, name: string): Stats | undefined {
  try {
    return retryWhileBusy(() => fs.statSync(absolutePath(root, name), { throwIfNoEntry: false }))
  } catch (error) {
    if (systemCode(error) === 'ENOTDIR') return undefined
    throw fileError(error, 'read', name)
  }
}

export function exists(root: string, name: string): boolean {
  return statOf(root, name) !== undefined
}

/** A folder that does not exist yet counts as writable. */
export function isWritable(root: string, name: string): boolean {
  return !exists(root, name) || bestEffort(() => fs.accessSync(path.resolve(root, name), fs.constants.W_OK))
}

/** Windows has no such mode. */
export function isWorldReadable(root: string, name: string): boolean {
  return process.platform !== 'win32' && ((statOf(root, name)?.mode ?? 0) & 0o004) !== 0
}

/** The sorted names in a folder; none if there is no such folder. */
export function listFolder(root: string, name: string): string[] {
  if (!statOf(root, name)?.isDirectory()) return []
  return withFileErrors('read', name, () => fs.readdirSync(path.resolve(root, name)).sort())
}

/** The same, with which of them are folders. A link to a folder counts as one. */
export function listEntries(root: string, name: string): { name: string; isFolder: boolean }[] {
  const isFolder = (entry: string): boolean =>
    ifPossible(() => statOf(root, path.join(name, entry))?.isDirectory()) === true
  return listFolder(root, name).map((entry) => ({ name: entry, isFolder: isFolder(entry) }))
}

/** The absolute path that a write to `name` would reach, through symbolic links whose target may not exist yet. */
export function realPath(root: string, name: string): string {
  return withFileErrors('read', name, () => followLinks(path.resolve(root, name)))
}

/** Both are absolute. */
export function isInside(folder: string, file: string): boolean {
  const way = path.relative(folder, file)
  return way.split(path.sep)[0] !== '..' && !path.isAbsolute(way)
}

function followLinks(file: string): string {
  try {
    // On Windows the native one fails on some RAM disks, and turns a mapped drive into a network path.
    return process.platform === 'win32' ? fs.realpathSync(file) : fs.realpathSync.native(file)
  } catch (error) {
    if (systemCode(error) !== 'ENOENT' || path.dirname(file) === file) throw error
  }
  const folder = followLinks(path.dirname(file))
  const inFolder = path.join(folder, path.basename(file))
  if (!fs.lstatSync(inFolder, { throwIfNoEntry: false })?.isSymbolicLink()) return inFolder
  const next = path.resolve(folder, fs.readlinkSync(inFolder))
  if (next === inFolder) throw Object.assign(new Error('link loop'), { code: 'ELOOP' })
  return followLinks(next)
}
