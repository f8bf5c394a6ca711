import type { Stats } from 'node:fs'
import { bestEffort, ParamsError, systemCode } from './errors'
import { fs, path } from './node'
import { realPath, withFileErrors } from './read'
import { StagingArea } from './temporary'
import { retryWhileBusy } from './waiting'

export interface FileWrite {
  /** Relative to the project, or absolute. */
  name: string
  /** `null` deletes the file. */
  content: Uint8Array | string | null
  /** By default an existing file keeps its mode and a new one follows the umask. */
  mode?: number | undefined
  /** For the folders that have to be made on the way. */
  folderMode?: number | undefined
}

interface Step {
  name: string
  commit: () => void
  undo: () => void
}

/**
 * Writes all of the files or none. They change in the order given, each at a stroke, so a killed run
 * leaves the first few changed and the rest as they were.
 */
export function writeFiles(root: string, writes: readonly FileWrite[]): void {
  const staging = new StagingArea()
  const newFolders: string[] = []
  const committed: Step[] = []
  try {
    const steps = writes.map((write) =>
      withFileErrors('write', write.name, () => prepare(root, write, staging, newFolders)),
    )
    for (const step of steps) {
      withFileErrors('write', step.name, step.commit)
      committed.push(step)
    }
    staging.clear()
  } catch (error) {
    // An earlier file may protect a later one (an ignore rule, a backup), so undoing stops at its first failure.
    committed.reverse().every((step) => bestEffort(step.undo))
    staging.clear()
    for (const folder of newFolders.reverse()) bestEffort(() => fs.rmdirSync(folder))
    throw error
  }
}

/** Returns whether the folder was empty, and so is gone. */
export function removeFolderIfEmpty(root: string, name: string): boolean {
  return bestEffort(() => fs.rmdirSync(path.resolve(root, name)))
}

function prepare(root: string, write: FileWrite, staging: StagingArea, newFolders: string[]): Step {
  const { name, content } = write
  const target = realPath(root, name)
  const stats = fs.statSync(target, { throwIfNoEntry: false })
  if (stats && !stats.isFile() && !stats.isDirectory())
    throw new ParamsError('NOT_A_FILE', 'this is a pipe or a device, so it is not written.', { file: name })
  const old = stats && { bytes: retryWhileBusy(() => fs.readFileSync(target)), mode: stats.mode & 0o7777 }
  const remove = (): void => {
    if (fs.existsSync(target)) retryWhileBusy(() => fs.unlinkSync(target))
  }
  const undo = old ? (): void => prepareReplacement(target, old.bytes, old.mode, staging)() : remove
  if (content === null) return { name, commit: remove, undo }

  makeFolders(path.dirname(target), write.folderMode, newFolders)
  const bytes = typeof content === 'string' ? Buffer.from(content) : content
  return { name, commit: prepareReplacement(target, bytes, write.mode, staging), undo }
}

function makeFolders(folder: string, mode: number | undefined, made: string[]): void {
  if (fs.existsSync(folder)) return
  makeFolders(path.dirname(folder), mode, made)
  retryWhileBusy(() => fs.mkdirSync(folder, { recursive: true, mode: mode ?? 0o777 }))
  made.push(folder)
}

/** What a mounted file, a read-only folder, a foreign owner or (on Windows) an open file answers. */
const ONLY_IN_PLACE = new Set(['EBUSY', 'EXDEV', 'EPERM', 'EACCES', 'EROFS', 'EINVAL'])

/** Does all that can be done without touching `target`, and returns the step that puts the new content there. */
function prepareReplacement(
  target: string,
  content: Uint8Array,
  mode: number | undefined,
  staging: StagingArea,
): () => void {
  const old = fs.statSync(target, { throwIfNoEntry: false })
  // A rename would succeed on a read-only file, against its owner's wish.
  if (old) fs.accessSync(target, fs.constants.W_OK)
  const inPlace = (): void => overwrite(target, content, mode)
  const inPlaceOrThrow = (error: unknown): (() => void) => {
    if (old && ONLY_IN_PLACE.has(systemCode(error) ?? '')) return inPlace
    throw error
  }
  // On Windows, a rename would drop the file's own access rules.
  if (old && (old.nlink > 1 || process.platform === 'win32')) return inPlace

  let temporary: string
  try {
    temporary = staging.pathFor(target)
    writeTemporary(temporary, content, mode, old)
  } catch (error) {
    return inPlaceOrThrow(error)
  }
  return () => {
    try {
      retryWhileBusy(() => fs.renameSync(temporary, target))
    } catch (error) {
      inPlaceOrThrow(error)()
    }
    // Not every system can sync a folder.
    if (process.platform !== 'win32') bestEffort(() => withOpenFile(path.dirname(target), 'r', fs.fsyncSync))
  }
}

function writeTemporary(file: string, content: Uint8Array, mode: number | undefined, old: Stats | undefined): void {
  withOpenFile(file, 'wx', (descriptor) => {
    const made = fs.fstatSync(descriptor)
    if (old && (old.uid !== made.uid || old.gid !== made.gid)) fs.fchownSync(descriptor, old.uid, old.gid)
    const wantedMode = mode ?? (old && old.mode & 0o7777)
    retryWhileBusy(() => {
      if (wantedMode !== undefined) fs.fchmodSync(descriptor, wantedMode)
      writeFromStart(descriptor, content)
      fs.fsyncSync(descriptor)
    })
  })
}

/** One write covers all of the old content, so a kill before the truncation leaves only spare line ends. */
function overwrite(file: string, content: Uint8Array, mode: number | undefined): void {
  withOpenFile(file, 'r+', (descriptor) => {
    const old = fs.readFileSync(descriptor)
    const put = (bytes: Uint8Array): void =>
      retryWhileBusy(() => {
        writeFromStart(descriptor, paddedTo(old.length, bytes))
        fs.ftruncateSync(descriptor, bytes.length)
        fs.fsyncSync(descriptor)
      })
    if (mode !== undefined) fs.fchmodSync(descriptor, mode)
    try {
      put(content)
    } catch (error) {
      bestEffort(() => put(old))
      throw error
    }
  })
}

function paddedTo(length: number, bytes: Uint8Array): Uint8Array {
  if (bytes.length >= length) return bytes
  const utf16LineEnd = bytes[0] === 0xff ? [0x0a, 0] : bytes[0] === 0xfe ? [0, 0x0a] : undefined
  return Buffer.concat([bytes, Buffer.alloc(length - bytes.length, Buffer.from(utf16LineEnd ?? [0x0a]))])
}

function writeFromStart(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += fs.writeSync(descriptor, bytes, done, bytes.length - done, done)
}

function withOpenFile(file: string, flags: string, work: (descriptor: number) => void): void {
  const descriptor = retryWhileBusy(() => fs.openSync(file, flags))
  try {
    work(descriptor)
  } finally {
    bestEffort(() => fs.closeSync(descriptor))
  }
}
