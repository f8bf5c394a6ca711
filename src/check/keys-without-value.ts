import { Checkout } from '../checkout/checkout'
import { KeyStates } from '../checkout/key-states'
import { supplierBeside } from '../checkout/suppliers'
import { type Finding, findingAt, someOf } from '../findings/finding'
import { isDotenv } from '../formats/registry'
import { blanksOf, projectSignsOf, unfilledFindings } from '../guesses/blanks'
import { appOf } from '../loader/app'
import { filesOfApp } from '../loader/start-check'
import { mergeDists } from '../project/dist-files'
import { isDevelopmentOrTest } from '../project/environment-names'
import { pathInPackage } from '../project/file-settings'
import { memoryOfFile } from '../project/memory'
import { nameOf } from '../project/names'
import type { Project } from '../project/project'
import { Schema } from '../schema/schema'
import { compareKeys } from '../sync/keys'
import { path } from '../system/node'
import { paramsCommand } from '../tools/package-managers/running'
import type { Variables } from '../variables/variables'

/**
 * For the commands that start an app: the keys that a .env file lacks, so that the app gets `undefined`, and the blanks
 * that are still to fill in. They are no reason to refuse a start, so the library does not look for them. A server
 * without the file lives on real variables.
 */
export function keysWithoutValue(project: Project, variables: Variables, env: string | undefined): Finding[] {
  const { root } = project
  const checkout = new Checkout(root, { processEnv: variables.processEnv, env })
  const command = `${paramsCommand(variables.processEnv, 'npm')} build`
  return filesOfApp(appOf(project, variables)).flatMap(({ settings }) => {
    const { file, format } = settings
    const local = isDotenv(settings)
      ? variables.cascade.documents.find((each) => each.file === path.posix.normalize(file))
      : settings.isExample && checkout.text(file) && checkout.document(file, format)
    if (!local) return []
    const dists = checkout.layers(settings)
    const inDist = { settings, dist: mergeDists(settings, dists), schema: new Schema(dists) }
    const isLive = !isDevelopmentOrTest(variables.environment)
    const keys = compareKeys(settings, inDist.dist, local)
    const states = new KeyStates({
      ...inDist,
      local,
      supplierOf: (variable) => supplierBeside(checkout, settings, variable),
      blanks: blanksOf({ ...inDist, isLive }, () => projectSignsOf(root, settings)),
      seen: memoryOfFile(checkout.memory('.'), pathInPackage(settings)).keys,
    })
    // The check at start names what any other file lacks, and a required variable that the app does not get.
    const names = (isDotenv(settings) ? states.keysIn('missing', keys) : [])
      .filter((key) => !inDist.schema.at(key.path).required || variables.isSet(nameOf(settings, key.path)))
      .map((key) => nameOf(settings, key.path))
    const cause = `${someOf(names)} ${names.length === 1 ? 'is' : 'are'} missing.`
    const missing = findingAt({ file: local.file }, 'MISSING_VARIABLE_LINE', cause, `Run "${command}".`)
    return [...(names.length > 0 ? [missing] : []), ...unfilledFindings(settings, states.stillToFillIn(keys), command)]
  })
}
