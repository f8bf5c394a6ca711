import type { BuildOptions, BuildReport } from './builder/api'
import { runBuild } from './builder/run'
import { personAtTerminal } from './cli/prompts/person'
import { isInstall } from './tools/package-managers/running'

/** Brings each local file in step with its dist file. */
export async function build(options: BuildOptions = {}): Promise<BuildReport> {
  const { prompt, interactive = prompt !== undefined, processEnv = process.env } = options
  const person = prompt ? { isThere: () => true, open: async () => ({ prompt }) } : personAtTerminal(processEnv)
  // A program that says "interactive: false" has chosen the defaults, as --no-interaction does.
  const isHook = isInstall(processEnv) && options.interactive !== false
  return runBuild(options, { isHook, person: interactive ? person : undefined })
}
