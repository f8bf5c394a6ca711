import path from 'node:path'
import { definitionsIn, Expander } from '../formats/dotenv/expand'
import { parseDotenvDocument } from '../formats/dotenv/read'
import type { ProcessEnv } from '../project/block'
import { variableIn } from '../project/environment'
import { readManifest } from '../project/manifest'
import { Variables } from '../variables/variables'

export interface LoadEnvOptions {
  /** The project's folder. Default: the working directory. */
  cwd?: string | undefined
  /** The environment's name. */
  env?: string | undefined
  /** Default: `process.env`. */
  processEnv?: ProcessEnv | undefined
}

/** Adds the variables of the .env files and the vault to `processEnv`, and returns them with the values that count. */
export function loadEnv({ cwd = '.', env, processEnv = process.env }: LoadEnvOptions = {}): Record<string, string> {
  const root = path.resolve(cwd)
  const variables = new Variables(root, readManifest(root), { env, processEnv })
  // All are worked out first, so that a failure leaves the environment as it was.
  const loaded = variables.names().map((name) => [name, variables.valueOf(name) ?? ''] as const)
  for (const [name, value] of loaded) {
    if (name === '__proto__')
      Object.defineProperty(processEnv, name, { value, configurable: true, enumerable: true, writable: true })
    else processEnv[name] = value
  }
  return Object.fromEntries(loaded)
}

/** The variables of one .env text. References see `env` first; commands are never run. */
export function parseDotenv(text: string, { env = {} }: { env?: ProcessEnv | undefined } = {}): Record<string, string> {
  const document = parseDotenvDocument(String(text).replace(/^\ufeff/, ''), '.env')
  const expander = new Expander(definitionsIn(document), { real: (name) => variableIn(env, name) })
  const values = expander.names().map((name) => [name, expander.fileValueOf(name)])
  return Object.fromEntries(values.filter(([, value]) => value !== undefined))
}
