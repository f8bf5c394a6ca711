/** Why a processor could not do its work, in words that follow its name and never quote the value. */
export class ProcessorError extends Error {
  constructor(
    message: string,
    /** A missing variable, file or key is what `default` and `defined` catch. */
    readonly code: 'INVALID_VALUE' | 'MISSING_VARIABLE' | 'UNKNOWN_CONSTANT' | 'UNKNOWN_PROCESSOR' = 'INVALID_VALUE',
    readonly fix = '',
  ) {
    super(message)
  }
}
