import { parseDocument } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import { entryAt } from '../formats/tree'
import { findDistFiles } from '../project/dist-files'
import { findName, nameOf } from '../project/names'
import { attempt } from '../system/errors'
import type { MergedProject } from './merged-project'

/** If a dist file has the parameter that was not found, a sentence that says how to get it. */
export function distHint({ project: { root }, layers, variables }: MergedProject, name: string): string | undefined {
  for (const { settings, local } of layers.files) {
    for (const file of findDistFiles(root, settings, () => variables.environment).present) {
      const path = attempt(() =>
        findName(settings, parseDocument(settings.format, readText(root, file)?.text ?? '', file).root, name),
      )
      if (!Array.isArray(path)) continue
      const parameter = path.slice(0, settings.parameterKeys ? 2 : 1)
      const isInsideValue = !settings.recursive && parameter.length < path.length && entryAt(local?.root, parameter)
      const fix = isInsideValue
        ? `add it to "${nameOf(settings, parameter)}" in ${settings.file}`
        : 'run "params build"'
      return ` It has a committed default: ${fix}.`
    }
  }
  return undefined
}
