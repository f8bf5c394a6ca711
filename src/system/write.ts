import { bestEffort, ParamsError } from './errors'
import { fs, path } from './node'
import { realPath, withFileErrors } from './read'
import { prepareReplacement } from './replace-file'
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
