import type { BuildOptions, BuildReport } from './builder/api'
import { ParamsError, systemCode } from './system/errors'
import { path, requireFrom } from './system/node'

export type { BuildOptions, BuildReport, FileReport, Problem, Prompt, Question } from './builder/api'
export type { RatedFinding as Finding } from './findings/finding'
export type {
  Explanation,
  ExplanationStep,
  LoadEnvOptions,
  LoadOptions,
  ParameterPaths,
  Parameters,
  ParameterTypes,
  Processor,
  SectionTypes,
} from './loader/api'
export { load } from './loader/load'
export { loadEnv, parseDotenv } from './loader/load-env'
export type { Config, FileConfig } from './project/block'
export type { Change } from './sync/change'
export { ParamsError } from './system/errors'

/** Brings each local file in step with its dist file. */
export async function build(options: BuildOptions = {}): Promise<BuildReport> {
  return builder().build({ ...options, processEnv: options.processEnv ?? process.env })
}

/** Out of a bundler's sight, so that an app which only loads its parameters ships no prompt or git code. */
function builder(): typeof import('./build') {
  try {
    return requireFrom(
      typeof __filename === 'string' ? path.resolve(__filename) : path.resolve('app.js'),
      'parameter-handler/build',
    ) as typeof import('./build')
  } catch (error) {
    if (systemCode(error) !== 'MODULE_NOT_FOUND') throw error
    throw new ParamsError('CONFIG', 'build() is not a part of this bundle. Import it from "parameter-handler/build".')
  }
}
