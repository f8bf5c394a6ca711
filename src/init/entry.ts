// The entry of the block that suits a file.

import { formatOf, formatOfName, hasFormat, parseDocument, unreadLanguageOf } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import { readExampleName } from '../guesses/examples/names'
import type { FileConfig } from '../project/block'
import { findDistFiles } from '../project/dist-files'
import { type FileSettings, isTreatedAsText, usualDistNames, usualParameterKey } from '../project/file-settings'
import { usesReferences } from '../project/uses-references'
import { attempt, ParamsError } from '../system/errors'
import { path } from '../system/node'
import { exists } from '../system/read'

/** `local` and `example` are from the root, and the entry's paths from `home`. Throws if the model does not parse. */
export function entryFor(root: string, home: string, local: string, example: string | undefined): FileConfig {
  const fromHome = (name: string): string => (home === '.' ? name : path.posix.relative(home, name))
  const kind = example && readExampleName(path.posix.basename(example))?.kind
  const format = kind === 'dotenv' ? 'dotenv' : formatOfName(local)
  const { holdsVariables, alwaysInBraces } = formatOf({ format })
  const text = readText(root, example ?? local)?.text ?? ''
  const model = attempt(() => parseDocument(format, text, example ?? local))
  // A copy also serves JSON or YAML that is only a template, such as { "id": <your id> }.
  const isUnread = kind === 'text' || (!holdsVariables && (!hasFormat(local) || model instanceof ParamsError))
  if (example !== undefined && isUnread && !/^parameters:/m.test(text)) {
    const entry = { file: fromHome(local), example: fromHome(example) }
    return isTreatedAsText(entry) ? entry : { ...entry, format: 'text' }
  }
  if (unreadLanguageOf(local) && kind !== 'dotenv')
    throw new ParamsError(
      'NO_DIST_FILE',
      [
        'it has no example, and none can be made in this format.',
        `Save a copy without your secrets as ${local}.example, and run this again.`,
      ],
      { file: local },
    )
  if (model instanceof ParamsError) throw model
  const { entries } = model.root
  const usualNames = usualDistNames(local, holdsVariables)
  const usual = usualNames.find((name) => exists(root, name))
  const [file, named] = [fromHome(local), format !== formatOfName(local) && { format }]
  // A file in Composer's style is asked for in full and built everywhere, as the original does.
  const isEmptyDistFile = entries.size === 0 && !alwaysInBraces && (example?.endsWith('.dist') ?? true)
  if (!holdsVariables && (entries.has('parameters') || isEmptyDistFile)) {
    const distFile = example !== undefined && example !== usual && { 'dist-file': fromHome(example) }
    return { file, ...distFile, ...named, 'sample-secrets': 'dev-only' }
  }
  const entry = {
    file,
    example: fromHome(example ?? usual ?? starterName(usualNames)),
    ...(!hasFormat(local) && { format }),
    ...named,
  }
  return holdsVariables || usualParameterKey(entry) === false ? entry : { ...entry, 'parameter-key': false }
}

/** Of the usual names of a dist file, the one that a new file gets. */
export function starterName(names: readonly string[]): string {
  return names.findLast((name) => name.endsWith('.example')) ?? names[0] ?? ''
}

/** The entry as `init` would write it today. `source` is a dist file or an example that has been asked for by name. */
export function upgradedEntry(
  root: string,
  entry: FileConfig,
  settings: FileSettings | undefined,
  source?: string,
): FileConfig {
  if (entry.example !== undefined || !settings) return { ...entry, ...(source && { example: source }) }
  const { home, holdsVariables, parameterKeys, distFiles } = settings
  const found = findDistFiles(root, settings, () => 'dev').present[0] ?? starterName(distFiles[0] ?? [])
  // An earlier `init` wrote "blanks", or only the file's name for a .env.example. Any other entry is its author's choice.
  const isExample = entry.ask === 'blanks' || (Object.keys(entry).length === 1 && found.endsWith('.example'))
  if (!isExample || parameterKeys)
    return { ...entry, ...(source && { 'dist-file': source }), 'sample-secrets': entry['sample-secrets'] ?? 'dev-only' }

  const { file, 'dist-file': distFile, ...others } = entry
  const plain = { file, example: source ?? distFile ?? path.posix.relative(home, found) }
  const implied: Partial<FileConfig> = {
    ask: 'blanks',
    'sample-secrets': 'dev-only',
    'keep-outdated': true,
    'parameter-key': holdsVariables ? false : usualParameterKey(plain),
    ...(!holdsVariables && { recursive: true, references: usesReferences(root, settings) }),
  }
  // What the entry meant is spelt out wherever an example would mean something else.
  const meant = { ...(!holdsVariables && { 'keep-outdated': false, recursive: false, references: true }), ...others }
  const differing = Object.entries(meant).filter(([key, value]) => implied[key as keyof FileConfig] !== value)
  return { ...plain, ...(isTreatedAsText(plain) && { format: settings.format }), ...Object.fromEntries(differing) }
}
