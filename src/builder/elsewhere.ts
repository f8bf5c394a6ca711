// Reads the places outside its own file where a key's value may be.

import { type FormatName, formatOf, formatOfName } from '../formats/registry'
import type { Document } from '../formats/tree'
import { mappingOf } from '../formats/tree'
import { type FileSettings, fromHome, shelfKey, usualDistNames } from '../project/file-settings'
import { attempt, ParamsError } from '../system/errors'
import { lazily } from '../system/lazily'
import { exists, MAX_SHELF_BYTES, statOf } from '../system/read'
import type { Dist } from './dist'
import type { Inputs } from './inputs'
import type { Elsewhere } from './plan/moves/places'
import { defaultsIn } from './seen'
import { parseShelf, shelfFile } from './shelf'

/** `all` are the files of the run, each with its dist or the reason why it is skipped. */
export function elsewhereOf(
  inputs: Inputs,
  own: FileSettings,
  all: readonly { settings: FileSettings; dist: Dist | string }[],
  isFromBlock: boolean,
): Elsewhere {
  const { home } = own
  // A configured file that is broken is reported by its own plan.
  const read = (file: string, format: FormatName): Document | undefined => {
    if (!statOf(inputs.root, file)?.isFile()) return undefined
    const document = attempt(() => inputs.parse(file, format, inputs.text(file)?.text ?? ''))
    return document instanceof ParamsError ? undefined : document
  }
  const shelf = lazily(() => parseShelf(inputs.text(shelfFile(home), MAX_SHELF_BYTES)?.text, shelfFile(home)))
  return {
    get shelf() {
      return shelf()
    },
    neighbours: all.flatMap(({ settings, dist }) =>
      settings.home !== home || shelfKey(settings) === shelfKey(own) || typeof dist === 'string'
        ? []
        : {
            settings,
            dist: dist.document,
            local: read(settings.file, settings.format),
            defaults: defaultsIn(inputs.memory(home), shelfKey(settings)),
          },
    ),
    readFormerFile: (file) => read(fromHome(home, file), formatOfName(file)),
    predecessors: () => {
      const { defaults } = inputs.memory(home)
      const configured = new Set(
        all.filter(({ settings }) => settings.home === home).map(({ settings }) => shelfKey(settings)),
      )
      return (isFromBlock && !defaults[shelfKey(own)] ? Object.keys(defaults) : []).flatMap((name) => {
        const [file, format] = [fromHome(home, name), formatOfName(name)]
        const { holdsVariables } = formatOf({ format })
        const hasDist = usualDistNames(file, holdsVariables).some(
          (dist) => exists(inputs.root, dist) && !own.distFiles.flat().includes(dist),
        )
        const local = configured.has(name) || hasDist ? undefined : read(file, format)
        const base = local?.root.entries.has(own.base[0] ?? 'parameters') ? [own.base[0] ?? 'parameters'] : []
        const settings = {
          ...own,
          file,
          format,
          holdsVariables,
          base,
          parameterKeys: base.length > 0 ? base : undefined,
        }
        return local ? { settings, local, dist: { ...local, root: mappingOf() } } : []
      })
    },
  }
}
