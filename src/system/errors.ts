export interface Place {
  file: string
  line?: number | undefined
  column?: number | undefined
}

/** Every failure that a user can mend. The message gives the place, the cause and the fix, and never a value. */
export class ParamsError extends Error {
  override readonly name = 'ParamsError'
  readonly code: string
  readonly file: string | undefined
  readonly line: number | undefined
  readonly column: number | undefined

  constructor(code: string, explanation: string, place?: Place) {
    super(place ? `${formatPlace(place)}: ${explanation}` : explanation)
    this.code = code
    this.file = place?.file
    this.line = place?.line
    this.column = place?.column
  }
}

export function formatPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(':')
}

/** One error for several problems, so that a user can mend them all in one go. */
export function combineErrors(errors: readonly [ParamsError, ...ParamsError[]]): ParamsError {
  const [first] = errors
  if (errors.length === 1) return first
  const combined = new ParamsError(first.code, errors.map((error) => error.message).join('\n'))
  return Object.assign(combined, { file: first.file, line: first.line, column: first.column })
}

export function throwIfAny(errors: readonly ParamsError[]): void {
  const [first, ...rest] = errors
  if (first) throw combineErrors([first, ...rest])
}

/** The result, or the ParamsError that stopped it. */
export function attempt<T>(work: () => T): T | ParamsError {
  try {
    return work()
  } catch (error) {
    if (error instanceof ParamsError) return error
    throw error
  }
}

/** The `ENOENT` of a failed system call. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof ParamsError ? undefined : (error as NodeJS.ErrnoException | undefined)?.code
}

const NO_PERMISSION = 'no permission. Change its owner or mode, or run as a user who has access.'
const NO_SPACE = 'no space is left on the disk. Free some and run again.'
const SYSTEM_FAULTS: Record<string, [code: string, explanation: string]> = {
  EACCES: ['NO_PERMISSION', NO_PERMISSION],
  EPERM: ['NO_PERMISSION', NO_PERMISSION],
  EROFS: ['NO_PERMISSION', 'the file system is read-only. Mount it writable, or build the file elsewhere.'],
  ENOSPC: ['NO_SPACE', NO_SPACE],
  EDQUOT: ['NO_SPACE', NO_SPACE],
  EISDIR: ['NOT_A_FILE', 'it is a folder. Move the folder away.'],
  ENOTDIR: ['NOT_A_FILE', 'a part of its path is a file, not a folder. Move that file away.'],
  ELOOP: ['NOT_A_FILE', 'its symbolic links form a loop. Point the link at a real file.'],
}

/** Turns a failed system call into a ParamsError; anything else is returned as it is. */
export function fileError(error: unknown, action: 'read' | 'write', file: string): unknown {
  const errno = systemCode(error)
  if (errno === undefined) return error
  const [code, explanation] = SYSTEM_FAULTS[errno] ?? ['FILE_SYSTEM', `the system answered ${errno}.`]
  return new ParamsError(code, `cannot ${action} it: ${explanation}`, { file })
}
