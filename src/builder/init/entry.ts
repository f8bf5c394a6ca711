// The entry of the block that suits a file.

import { formatOf, formatOfName, parseDocument } from '../../formats/registry'
import { readText } from '../../formats/text/text-file'
import type { Document } from '../../formats/tree'
import type { FileConfig } from '../../project/block'
import { type FileSettings, usualDistNames } from '../../project/file-settings'
import { findName } from '../../project/names'
import { referencedNames } from '../../schema/references'
import { path } from '../../system/node'
import { exists } from '../../system/read'
import { readExampleName } from './example-names'

/** `local` and `example` are from the root, and the entry's paths from `home`. Throws if the model does not parse. */
export function entryFor(root: string, home: string, local: string, example: string | undefined): FileConfig {
  const fromHome = (name: string): string => (home === '.' ? name : path.posix.relative(home, name))
  const byName = formatOfName(local)
  const format = example && readExampleName(path.posix.basename(example))?.kind === 'dotenv' ? 'dotenv' : byName
  const { holdsVariables, alwaysInBraces } = formatOf({ format })
  const isUsual =
    example === undefined || example === usualDistNames(local, holdsVariables).find((name) => exists(root, name))
  const entry: FileConfig = {
    file: fromHome(local),
    ...(!isUsual && { 'dist-file': fromHome(example) }),
    ...(format !== byName && { format }),
  }
  const model = parseDocument(format, readText(root, example ?? local)?.text ?? '', example ?? local)
  const { entries } = model.root
  const isComposerStyle = !holdsVariables && (entries.size > 0 ? entries.has('parameters') : !alwaysInBraces)
  if (holdsVariables || isComposerStyle) return { ...entry, ...newerSettings(isComposerStyle) }
  return {
    ...entry,
    'parameter-key': false,
    recursive: true,
    'keep-outdated': true,
    ...(!usesReferences(model) && { references: false }),
    ...newerSettings(false),
  }
}

/** What `init` also adds to an entry that lacks it. A Composer-style file is asked for in full, as the original does. */
export function newerSettings(isComposerStyle: boolean): Partial<FileConfig> {
  return { ...(!isComposerStyle && { ask: 'blanks' as const }), 'sample-secrets': 'dev-only' }
}

export function isComposerStyleFile({ parameterKeys }: FileSettings): boolean {
  return parameterKeys !== undefined
}

/** Whether it is written for load(), and not for the app's own reader. */
function usesReferences({ text, root }: Document): boolean {
  if (/%env\(|%kernel\.|^when@|^imports:\s*-\s*\{?\s*resource/m.test(text)) return true
  return referencedNames(text).some(
    (name) => text.includes(`%${name}%`) && findName({ base: [], parameterKeys: undefined }, root, name),
  )
}
