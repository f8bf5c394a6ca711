import type { Stats } from 'node:fs'
import { bestEffort, systemCode } from './errors'
import { fs, path } from './node'
import type { StagingArea } from './temporary'
import { retryWhileBusy } from './waiting'

/** What a mounted file, a read-only folder, a foreign owner or (on Windows) an open file answers. */
const ONLY_IN_PLACE = new Set(['EBUSY', 'EXDEV', 'EPERM', 'EACCES', 'EROFS', 'EINVAL'])

/** Does all that can be done without touching `target`, and returns the step that puts the new content there. */
export function prepareReplacement(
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
