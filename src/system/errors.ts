export interface Place {
  file: string
  line?: number | undefined
  column?: number | undefined
}

/** What is wrong, and what to do about it. A single text is a cause that needs no advice. */
export type CauseAndFix = string | readonly [cause: string, fix: string]

const asPair = (words: CauseAndFix): readonly [string, string] => (typeof words === 'string' ? [words, ''] : words)

/** The same with a text in front of the cause. */
export function startingWith(start: string, words: CauseAndFix): CauseAndFix {
  const [cause, fix] = asPair(words)
  return [start + cause, fix]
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
  /** The parts of the message, without the place. */
  declare readonly explanation: readonly [cause: string, fix: string]

  constructor(code: string, explanation: CauseAndFix, place?: Place) {
    const [cause, fix] = asPair(explanation)
    const text = fix ? `${cause} ${fix}` : cause
    super(place ? `${formatPlace(place)}: ${text}` : text)
    // Not enumerable, or Node would print it beside the message.
    Object.defineProperty(this, 'explanation', { value: [cause, fix] })
    this.code = code
    this.file = place?.file
    this.line = place?.line
    this.column = place?.column
  }
}

export function formatPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(':')
}

/** Throws one error for several problems, so that a user can mend them all in one go. */
export function throwIfAny(errors: readonly ParamsError[]): void {
  const [first] = errors
  if (!first) return
  if (errors.length === 1) throw first
  const { code, explanation, file, line, column } = first
  const message = errors.map(({ message }) => message).join('\n')
  throw Object.assign(new ParamsError(code, explanation), { message, file, line, column })
}

/** The result; or, after a failure that a user can mend, what `recover` makes of it. A bug is never caught. */
export function catching<T, Instead>(work: () => T, recover: (error: ParamsError) => Instead): T | Instead {
  try {
    return work()
  } catch (error) {
    if (error instanceof ParamsError) return recover(error)
    throw error
  }
}

/** For work that a command can do without, or whose failure another step reports. */
export function ifPossible<T>(work: () => T): T | undefined {
  return catching(work, () => undefined)
}

/** For a caller that keeps the failure, to report it later. */
export function attempt<T>(work: () => T): T | ParamsError {
  return catching(work, (error) => error)
}

/** The `ENOENT` of a failed system call. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof ParamsError ? undefined : (error as NodeJS.ErrnoException | undefined)?.code
}

/** Runs a clean-up step whose failure must not hide the real outcome. Returns whether it worked. */
export function bestEffort(step: () => void): boolean {
  try {
    step()
    return true
  } catch (error) {
    if (systemCode(error) === undefined) throw error
    return false
  }
}
