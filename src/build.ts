import type { BuildOptions, BuildReport } from './builder/api'
import { runBuild } from './builder/run'
import { openAsker } from './cli/prompts/asker'

/** Brings each local file in step with its dist file. */
export async function build(options: BuildOptions = {}): Promise<BuildReport> {
  const { prompt, interactive = prompt !== undefined, processEnv = process.env } = options
  if (!interactive) return runBuild(options)
  return runBuild(options, async () => (prompt ? { prompt } : openAsker(processEnv)))
}
