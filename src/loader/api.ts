import type { ProcessEnv } from '../project/block'

export interface LoadEnvOptions {
  /** Where to look for the project. Default: `PARAMS_CWD`, else the working directory. */
  cwd?: string | undefined
  /** The environment's name. */
  env?: string | undefined
  /** Default: `process.env`. */
  processEnv?: ProcessEnv | undefined
}

/** Gets what the steps to its right gave, never null. */
export type Processor = (value: unknown, context: { variable: string }) => unknown

export interface LoadOptions extends LoadEnvOptions {
  /** Your own steps for `%env(name:VARIABLE)%`. */
  processors?: Record<string, Processor> | undefined
  /** For the `const` and `enum` processors and the `!php/const` tag. */
  constants?: Record<string, unknown> | undefined
}

/** Top-level names and their types. The file that `params types` writes fills it in. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be added to from another file
export interface ParameterTypes {}

/** The same for dotted paths and built-in names. */
// biome-ignore lint/suspicious/noEmptyInterface: as above
export interface ParameterPaths {}

/** The same for the other top-level blocks, and the dotted paths into them. */
// biome-ignore lint/suspicious/noEmptyInterface: as above
export interface SectionTypes {}

type Known = ParameterTypes & ParameterPaths
type Names = [keyof Known] extends [never] ? Record<string, unknown> : Known

export interface Parameters {
  /** By literal key, else by dotted path. Throws a ParamsError if it is unknown or cannot be resolved. */
  get<Name extends keyof Names & string>(name: Name): Names[Name]
  has(name: string): boolean
  /** Throws one ParamsError that lists every problem. */
  all(): [keyof Known] extends [never] ? Record<string, unknown> : ParameterTypes
  /** Another top-level block, or a dotted path into one. */
  section<Name extends keyof SectionTypes & string>(name: Name): SectionTypes[Name]
  section(name: string): unknown
  /** A parameter, else a variable; with `section`, a path into another top-level block. */
  explain(name: string, options?: { section?: boolean }): Explanation
  /** This form fits `Array.map`, which passes an index as the second argument. */
  explain(name: string): Explanation
  /** The modules that recipes have registered for this environment, in order. None is imported. */
  bundles(): string[]
}

export interface Explanation {
  name: string
  /** Secrets are masked. */
  value: unknown
  /** Where it is set, the winner first: `file:line`, `variable NAME` or `built in`. */
  sources: string[]
  steps: ExplanationStep[]
}

export interface ExplanationStep {
  kind: 'reference' | 'variable' | 'processor'
  name: string
  /** How many references lie between the parameter and this step. */
  depth: number
  /** The winner first; empty for a processor, and for a variable that is not set. */
  sources: string[]
}
