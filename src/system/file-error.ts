// The errors about a file as a whole.

import { type CauseAndFix, ParamsError, startingWith, systemCode } from './errors'

const NO_PERMISSION: CauseAndFix = ['no permission.', 'Change its owner or mode, or run as a user who has access.']

const NO_SPACE: CauseAndFix = ['no space is left on the disk.', 'Free some and run again.']

const SYSTEM_FAULTS: Record<string, [code: string, explanation: CauseAndFix]> = {
  EACCES: ['NO_PERMISSION', NO_PERMISSION],
  EPERM: ['NO_PERMISSION', NO_PERMISSION],
  EROFS: ['NO_PERMISSION', ['the file system is read-only.', 'Mount it writable, or build the file elsewhere.']],
  ENOSPC: ['NO_SPACE', NO_SPACE],
  EDQUOT: ['NO_SPACE', NO_SPACE],
  EISDIR: ['NOT_A_FILE', ['it is a folder.', 'Move the folder away.']],
  ENOTDIR: ['NOT_A_FILE', ['a part of its path is a file, not a folder.', 'Move that file away.']],
  ELOOP: ['NOT_A_FILE', ['its symbolic links form a loop.', 'Point the link at a real file.']],
}

/** Turns a failed system call into a ParamsError; anything else is returned as it is. */
export function fileError(error: unknown, action: 'read' | 'write', file: string): unknown {
  const errno = systemCode(error)
  if (errno === undefined) return error
  const [code, explanation] = SYSTEM_FAULTS[errno] ?? ['FILE_SYSTEM', `the system answered ${errno}.`]
  return new ParamsError(code, startingWith(`cannot ${action} it: `, explanation), { file })
}

export function fileTooLarge(file: string): ParamsError {
  return new ParamsError('LIMIT', ['the file is larger than the limit of 16 MB.', 'Split it.'], { file })
}

/** Every stored format of ours carries a version. A file from a later release is refused, never guessed at. */
export function refuseNewerFormat(version: unknown, supported: number, file: string): void {
  if (typeof version !== 'number' || version <= supported) return
  throw new ParamsError('NEWER_FORMAT', ['a newer parameter-handler wrote this file.', 'Upgrade the package.'], {
    file,
  })
}
