import { Checkout } from '../checkout/checkout'
import { supplierBeside } from '../checkout/suppliers'
import { type Finding, findingAt, someOf } from '../findings/finding'
import { parseDocument } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import type { Document } from '../formats/tree'
import { blanksOf, projectSignsOf, unfilledFindings } from '../guesses/blanks'
import { appOf } from '../loader/app'
import { filesOfApp } from '../loader/start-check'
import { mergeDists } from '../project/dist-files'
import { isDevelopmentOrTest } from '../project/environment-names'
import { pathInPackage } from '../project/file-settings'
import { KeyView, pathsInState, stillToFillIn } from '../project/keys'
import { memoryOfFile, readMemory } from '../project/memory'
import { nameOf } from '../project/names'
import type { Project } from '../project/project'
import { Schema } from '../schema/schema'
import { path } from '../system/node'
import { exists } from '../system/read'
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
  return filesOfApp(appOf(project, variables)).flatMap(({ settings, distFiles }) => {
    const read = (name: string): Document => parseDocument(settings.format, readText(root, name)?.text ?? '', name)
    const local = settings.holdsVariables
      ? variables.cascade.documents.find(({ file }) => file === path.posix.normalize(settings.file))
      : settings.remembersBlanks && exists(root, settings.file) && read(settings.file)
    if (!local) return []
    const dists = distFiles.map(read)
    const inDist = { settings, dist: mergeDists(settings, dists), schema: new Schema(dists) }
    const isLive = !isDevelopmentOrTest(variables.environment)
    const keys = new KeyView({
      ...inDist,
      local,
      supplierOf: (variable) => supplierBeside(checkout, settings, variable),
      blanks: blanksOf({ ...inDist, isLive }, () => projectSignsOf(root, settings)),
      seen: memoryOfFile(readMemory(root, '.'), pathInPackage(settings)).keys,
    }).keys()
    // The check at start names what any other file lacks, and a required variable that the app does not get.
    const names = pathsInState(settings.holdsVariables ? keys : [], 'missing')
      .filter((key) => !inDist.schema.at(key).required || variables.isSet(nameOf(settings, key)))
      .map((key) => nameOf(settings, key))
    const cause = `${someOf(names)} ${names.length === 1 ? 'is' : 'are'} missing.`
    return [
      ...(names.length > 0
        ? [findingAt({ file: local.file }, 'MISSING_VARIABLE_LINE', cause, `Run "${command}".`)]
        : []),
      ...unfilledFindings(settings, stillToFillIn(keys, inDist.schema), command),
    ]
  })
}
