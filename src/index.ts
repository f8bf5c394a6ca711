import type { BuildOptions, BuildReport } from './builder/api'

export type { BuildOptions, BuildReport, Change, FileReport, Problem, Prompt, Question } from './builder/api'
export type { Finding } from './findings/finding'
export type {
  Explanation,
  ExplanationStep,
  LoadOptions,
  ParameterPaths,
  Parameters,
  ParameterTypes,
  Processor,
} from './loader/api'
export { load } from './loader/load'
export { type LoadEnvOptions, loadEnv, parseDotenv } from './loader/load-env'
export type { Config, FileConfig } from './project/block'
export { ParamsError } from './system/errors'

/** Brings each local file in step with its dist file. */
export async function build(options: BuildOptions = {}): Promise<BuildReport> {
  const { prompt, interactive = prompt !== undefined, processEnv = process.env } = options
  const { runBuild } = await import('./builder/run')
  if (!interactive) return runBuild(options)
  return runBuild(options, async () =>
    prompt ? { prompt } : (await import('./cli/prompts/asker')).openAsker(processEnv),
  )
}
