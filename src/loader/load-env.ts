import { definitionsIn, Expander } from '../formats/dotenv/expand'
import { parseDotenvDocument } from '../formats/dotenv/read'
import type { ProcessEnv } from '../project/block'
import { rootToLoad } from '../project/find'
import { readManifest } from '../project/manifest'
import { checksAtStart, variableIn } from '../project/process-env'
import { readProject } from '../project/project'
import { isChosen } from '../variables/environment-name'
import { warnAtStart } from '../variables/process-warnings'
import { RECEIPT, receiptFor } from '../variables/receipt'
import { Variables } from '../variables/variables'
import type { LoadEnvOptions } from './api'
import { appOf } from './app'
import { hasNothingToCheck } from './nothing-to-check'
import { checkAtStart } from './start-check'

/** Adds the variables of the .env files and the vault to `processEnv`, and returns them with the values that count. */
export function loadEnv({ cwd, env, processEnv = process.env }: LoadEnvOptions = {}): Record<string, string> {
  const root = rootToLoad(cwd, processEnv)
  const manifest = readManifest(root)
  const variables = new Variables(root, manifest, { env, processEnv })
  if (checksAtStart(manifest, processEnv) && !hasNothingToCheck(variables))
    checkAtStart(appOf(readProject(root), variables))
  warnAtStart(variables, [])
  return fillEnvironment(variables)
}

function fillEnvironment(variables: Variables): Record<string, string> {
  const { real, inherited, environment, processEnv } = variables
  const { root } = variables.files
  // All are worked out first, so that a failure leaves the environment as it was.
  const loaded = variables.names().map((name) => [name, variables.valueOf(name) ?? ''] as const)
  const ours = isChosen(variables.cascade.environment)
    ? []
    : loaded.filter((pair) => inherited.has(pair[0]) || real(pair[0]) !== pair[1])

  // What we gave a parent process in another environment has no place in this one.
  for (const name of inherited) if (real(name) === undefined) delete processEnv[name]
  // Windows has one variable for all spellings of a name. The one in capitals is set last, so that it wins.
  for (const { 0: name, 1: value } of process.platform === 'win32'
    ? loaded.toSorted(([a], [b]) => (a < b ? 1 : -1))
    : loaded) {
    if (name === '__proto__')
      Object.defineProperty(processEnv, name, { value, configurable: true, enumerable: true, writable: true })
    else processEnv[name] = value
  }
  // APP_ENV goes first, so that a receipt which is cut short still has it.
  const appEnv = ours.findIndex(({ 0: name }) => name === 'APP_ENV')
  const listed = ours.splice(appEnv, 1).concat(ours)
  if (processEnv === process.env || RECEIPT in processEnv) processEnv[RECEIPT] = receiptFor(root, environment, listed)
  return Object.fromEntries(loaded)
}

/** The variables of one .env text. References see `env` first; commands are never run. */
export function parseDotenv(text: string, { env = {} }: { env?: ProcessEnv | undefined } = {}): Record<string, string> {
  const document = parseDotenvDocument(String(text).replace(/^\ufeff/, ''), '.env', true)
  const expander = new Expander(definitionsIn(document), { real: (name) => variableIn(env, name) })
  const values = expander.names().map((name) => [name, expander.fileValueOf(name)])
  return Object.fromEntries(values.filter(([, value]) => value !== undefined))
}
