export interface Place {
  file: string
  line?: number | undefined
  column?: number | undefined
}

/** Every failure that a user can mend. The message gives the place, the cause and the fix, and never a value. */
export class ParamsError extends Error {
  // The build shortens names, and Node prints this one.
  static override readonly name = 'ParamsError'

  /** Each entry point has a copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass keeps the usual meaning
    if (this !== ParamsError) return Object.prototype.isPrototypeOf.call(this.prototype, value as object)
    return (value as ParamsError | undefined)?.name === 'ParamsError'
  }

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
