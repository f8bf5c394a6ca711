import { BuildSources } from '../builder/sources'
import { type Finding, findingAt } from '../findings/finding'
import { someOf } from '../findings/suggest'
import { parseDocument } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import { filesOfApp } from '../loader/start-check'
import { mergeDists } from '../project/dist-files'
import { shelfKey } from '../project/file-settings'
import { KeyView, pathsInState } from '../project/keys'
import { memoryOfFile, readMemory } from '../project/memory'
import { nameOf } from '../project/names'
import type { Project } from '../project/project'
import { paramsCommand } from '../project/runner'
import { Schema } from '../schema/schema'
import { path } from '../system/node'
import type { Variables } from '../variables/variables'

/**
 * For the commands that start an app: the keys that a .env file lacks, so that the app gets `undefined`. They are no
 * reason to refuse a start, so the library does not look for them. A server without the file lives on real variables.
 */
export function missingVariables(project: Project, variables: Variables, env: string | undefined): Finding[] {
  const { root } = project
  const sources = new BuildSources(root, variables.processEnv, env)
  return filesOfApp(project, variables).flatMap(({ settings, distFiles }) => {
    const local = variables.cascade.documents.find(({ file }) => file === path.posix.normalize(settings.file))
    if (!settings.holdsVariables || !local) return []
    const dists = distFiles.map((name) => parseDocument(settings.format, readText(root, name)?.text ?? '', name))
    const schema = new Schema(dists)
    const view = new KeyView({
      settings,
      dist: mergeDists(settings, dists),
      schema,
      local,
      supplierOf: (variable) => sources.supplierOf(settings, variable),
      formerOptions: memoryOfFile(readMemory(root, '.'), shelfKey(settings)).keys?.options,
    })
    // The check at start names a required variable that the app does not get.
    const names = pathsInState(view.keys(), 'missing')
      .filter((key) => !schema.at(key).required || variables.isSet(nameOf(settings, key)))
      .map((key) => nameOf(settings, key))
    const cause = `${someOf(names)} ${names.length === 1 ? 'is' : 'are'} missing.`
    const fix = `Run "${paramsCommand(variables.processEnv, 'npm')} build".`
    return names.length === 0 ? [] : findingAt({ file: local.file }, 'MISSING_VARIABLE_LINE', cause, fix)
  })
}
