// Reads the places outside its own file where a key's value may be.

import path from 'node:path'
import { type FormatName, formatOfName } from '../formats/registry'
import type { Document } from '../formats/tree'
import { type FileSettings, shelfKey } from '../project/file-settings'
import { attempt, ParamsError } from '../system/errors'
import { lazily } from '../system/lazily'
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
): Elsewhere {
  const { home } = own
  // A configured file that is broken is reported by its own plan.
  const read = (file: string, format: FormatName): Document | undefined => {
    const document = attempt(() => inputs.parse(file, format, inputs.text(file)?.text ?? ''))
    return document instanceof ParamsError ? undefined : document
  }
  const shelf = lazily(() => parseShelf(inputs.text(shelfFile(home))?.text, shelfFile(home)))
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
    readFormerFile: (file) => read(path.isAbsolute(file) ? file : path.posix.join(home, file), formatOfName(file)),
  }
}
