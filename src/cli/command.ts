import type { Output } from './output'

export interface Option {
  description: string
  short?: string
  /** The word for its value in the help; an option without one is a switch. */
  value?: string
  /** Its value may be left out, and is then `''`; a value has to follow `=`. */
  optional?: true
  /** It may end the command line with no value, which is then `''`. */
  mayEndBare?: true
}

export interface Command {
  /** Its words, as in `secrets set`. */
  name: string
  /** What follows them, as in `NAME [FILE]`; `...` marks a word that repeats. */
  operands?: string
  summary: string
  /** Its heading in the overview. A command without one is only listed with its kin, such as `secrets`, or not at all. */
  group?: 'files' | 'values'
  options?: Record<string, Option>
  example: string
  /** Each command's code is a chunk of its own. */
  load: () => Promise<{ run: Run }>
}

/** Gives the exit code, or nothing if the command can only fail by throwing. */
type Run = ((invocation: Invocation) => number | Promise<number>) | ((invocation: Invocation) => void | Promise<void>)

export interface Invocation {
  /** Absolute. The paths that a user types start from here. */
  cwd: string
  /** The project's folder, which may lie above `cwd`. */
  root: string
  env: string | undefined
  operands: string[]
  flag: (name: string) => boolean
  value: (name: string) => string | undefined
  output: Output
}

export const EXIT = { done: 0, failed: 1, usage: 2, cancelled: 130 } as const

/** Exits 2, with a pointer to the command's help. */
export class UsageError extends Error {}

/** Exits 130, with its message if it has one. */
export class Cancelled extends Error {}

export function cancel(message?: string): never {
  throw new Cancelled(message)
}

export const JSON_OPTION: Option = { description: 'print the result as JSON' }
export const WORKSPACES_OPTION: Option = { description: 'do it for each package of the monorepo' }

export const GLOBAL_OPTIONS: Record<string, Option> = {
  cwd: { value: 'DIR', description: 'run as if started in this folder' },
  env: { value: 'NAME', description: "the environment's name" },
  quiet: { short: 'q', description: 'print only data, warnings and errors' },
  help: { short: 'h', description: 'show the help' },
  version: { description: 'show the version' },
}
