import type { RatedFinding } from '../findings/finding'
import type { Config, ProcessEnv } from '../project/block'
import type { ValueType } from '../schema/value-types'
import type { Change } from '../sync/change'

export interface BuildOptions {
  /** Where to look for the project. Default: the working directory. */
  cwd?: string | undefined
  /** Used in place of the `incenteev-parameters` block. */
  config?: Config | undefined
  /** The environment's name, for `{env}` and `dev-only`. */
  env?: string | undefined
  /** Ask for missing values: through `prompt`, else at the terminal if there is one. Default: whether `prompt` is given. */
  interactive?: boolean | undefined
  strict?: boolean | undefined
  dryRun?: boolean | undefined
  /** Skip a file whose dist file is absent. */
  ifPresent?: boolean | undefined
  workspaces?: boolean | undefined
  /** Names or globs to ask for again. */
  reask?: readonly string[] | undefined
  /** A file that is treated as text, from the project's folder. The changes of its example count as dealt with. */
  markDone?: string | undefined
  /** Carry each value over to the key that seems to replace its own, without asking. */
  acceptRenames?: boolean | undefined
  /** Default: `process.env`. */
  processEnv?: ProcessEnv | undefined
  prompt?: Prompt | undefined
}

/**
 * Gives the typed text, `''` for the default, or undefined to cancel. A build passes one `accepts`, which tells
 * beforehand whether a text will do. It is a rest parameter so that a program may call its own prompt without it.
 */
export type Prompt = (
  question: Question,
  ...accepts: ((text: string) => boolean)[]
) => string | undefined | Promise<string | undefined>

export interface Question {
  file: string
  /** The file's `description`. */
  description: string | undefined
  name: string
  /** The dist file's comment, a line each. */
  help: string[]
  /** Fit to be shown: a secret is masked. Undefined if an answer is required. */
  default: string | undefined
  /** The default is only a placeholder, such as `changeme`; or Enter makes up a `random` value. */
  defaultKind?: 'placeholder' | 'random' | undefined
  /** From 1. */
  index: number
  total: number
  /** It has a value already, and is asked for by `reask`. */
  again: boolean
  /** The file is built from an `example`. */
  isForExample?: true
  secret: boolean
  type: ValueType | undefined
  choices: string[] | undefined
  /** Why the last answer was refused. */
  problem: string | undefined
}

export interface Problem {
  code: 'MISSING_VALUE' | 'INVALID_VALUE'
  name: string
  message: string
  file: string
  line: number | undefined
  column: number | undefined
  /** Whether it stops a build. An invalid value that is in the local file already does not. */
  fatal: boolean
}

export interface FileReport {
  file: string
  status: 'created' | 'updated' | 'unchanged' | 'skipped'
  /** Why it was skipped. */
  reason?: string
  /** For a file that is treated as text, and so has no `changes`: what was done, in words. */
  summary?: string
  changes: Change[]
  problems: Problem[]
}

export interface BuildReport {
  dryRun: boolean
  /** The questions were cancelled; the answers given before that are saved. */
  cancelled: boolean
  files: FileReport[]
  /** With the files' `problems`, these are views of `findings`. */
  warnings: string[]
  findings: RatedFinding[]
}
