// The entries that `init` writes into a package's block.

import type { Checkout } from '../checkout/checkout'
import type { Edit } from '../formats/editing/edit-tree'
import { isJsonObject, type JsonObject } from '../formats/json/data'
import { formatOf, formatOfName, hasFormat, isDotenv, unreadLanguageOf } from '../formats/registry'
import type { Document } from '../formats/tree'
import { readExampleName } from '../guesses/examples/names'
import type { FileConfig } from '../project/block'
import { jsonEdit } from '../project/edit-file'
import { type FileSettings, fromHome, isTreatedAsText, usualParameterKey, withSlashes } from '../project/file-settings'
import { BLOCK, findBlock } from '../project/manifest'
import { type Project, usesReferences } from '../project/project'
import { ifPossible, ParamsError } from '../system/errors'
import { path } from '../system/node'
import { exists } from '../system/read'

/** `local` and `example` are from the root, and the entry's paths from `home`. Throws if the model does not parse. */
export function entryFor(checkout: Checkout, home: string, local: string, example: string | undefined): FileConfig {
  const inPackage = (name: string): string => (home === '.' ? name : path.posix.relative(home, name))
  const kind = example && readExampleName(path.posix.basename(example))?.kind
  const format = kind === 'dotenv' ? 'dotenv' : formatOfName(local)
  const isEnvFile = isDotenv({ format })
  const text = checkout.text(example ?? local)?.text ?? ''
  const readModel = (): Document => checkout.document(example ?? local, format)
  // A copy also serves JSON or YAML that is only a template, such as { "id": <your id> }.
  const isUnread = kind === 'text' || (!isEnvFile && (!hasFormat(local) || !ifPossible(readModel)))
  if (example !== undefined && isUnread && !/^parameters:/m.test(text)) {
    const entry = { file: inPackage(local), example: inPackage(example) }
    return isTreatedAsText(entry) ? entry : { ...entry, format: 'text' }
  }
  if (unreadLanguageOf(local) && kind !== 'dotenv') {
    const cause = 'it has no example, and none can be made in this format.'
    const fix = `Save a copy without your secrets as ${local}.example, and run this again.`
    throw new ParamsError('NO_DIST_FILE', [cause, fix], { file: local })
  }
  const { entries } = readModel().root
  const usualNames = formatOf({ format }).usualDistNames(local)
  const usual = usualNames.find((name) => exists(checkout.root, name))
  const [file, named] = [inPackage(local), format !== formatOfName(local) && { format }]
  // A file in Composer's style is asked for in full and built everywhere, as the original does.
  const isEmptyDistFile =
    entries.size === 0 && !formatOf({ format }).alwaysInBraces && (example?.endsWith('.dist') ?? true)
  if (!isEnvFile && (entries.has('parameters') || isEmptyDistFile)) {
    const distFile = example !== undefined && example !== usual && { 'dist-file': inPackage(example) }
    return { file, ...distFile, ...named, 'sample-secrets': 'dev-only' }
  }
  const model = inPackage(example ?? usual ?? starterName(usualNames))
  const entry = { file, example: model, ...(hasFormat(local) ? named : { format }) }
  return isEnvFile || usualParameterKey(entry) === false ? entry : { ...entry, 'parameter-key': false }
}

/** Of the usual names of a dist file, the one that a new file gets. */
export function starterName(names: readonly string[]): string {
  return names.findLast((name) => name.endsWith('.example')) ?? names[0] ?? ''
}

/** The entry as `init` would write it today. `source` is a dist file or an example that has been asked for by name. */
function upgradedEntry(
  checkout: Checkout,
  entry: FileConfig,
  settings: FileSettings | undefined,
  source?: string,
): FileConfig {
  if (entry.example !== undefined || !settings) return { ...entry, ...(source && { example: source }) }
  const { home, parameterKeys, distFiles } = settings
  const found = checkout.distFiles(settings).present[0] ?? starterName(distFiles[0] ?? [])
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
    'parameter-key': !isDotenv(settings) && usualParameterKey(plain),
    ...(!isDotenv(settings) && { recursive: true, references: usesReferences(checkout.root, settings) }),
  }
  // What the entry meant is spelt out wherever an example would mean something else.
  const meant = isDotenv(settings) ? others : { 'keep-outdated': false, recursive: false, references: true, ...others }
  const differing = Object.entries(meant).filter(([key, value]) => implied[key as keyof FileConfig] !== value)
  return { ...plain, ...(isTreatedAsText(plain) && { format: settings.format }), ...Object.fromEntries(differing) }
}

/**
 * The package's block with the adopted files and the newer settings; undefined if it stays as it is. `distFile` is the
 * one that has been asked for by name.
 */
export function changedBlock(
  checkout: Checkout,
  { root, home, manifest, configured, files }: Project,
  adopted: readonly FileConfig[],
  distFile: string | undefined,
): { block: unknown; added: string[]; steps: string[] } {
  const { block, source } = findBlock(root, home, manifest)
  const written = configured ? ([block].flat() as FileConfig[]) : []
  const isSame = (entry: FileConfig, other: FileConfig): boolean =>
    path.posix.normalize(withSlashes(other.file)) === entry.file
  const added = adopted.filter((entry) => !written.some((other) => isSame(entry, other)))
  if (configured && source.endsWith('composer.json')) {
    if (added.length === 0) return { block: undefined, added: [], steps: [] }
    // Composer would build a .env or JSON file as YAML.
    const fix = 'Copy it to package.json, then run this again.'
    throw new ParamsError('CONFIG', [`the "${BLOCK}" block is Composer's.`, fix], { file: source })
  }
  const steps: string[] = []
  const kept = written.map((entry, index) => {
    const isRepointed = distFile !== undefined && adopted.some((each) => isSame(each, entry))
    const settings = files.find((each) => each.index === index)
    const named = isRepointed ? path.posix.relative(home, distFile) : undefined
    const newer = upgradedEntry(checkout, entry, settings, named)
    const changes = Object.entries(newer).filter(([key, value]) => entry[key as keyof FileConfig] !== value)
    const words = changes.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(', ')
    const effect = newer.example && !entry.example ? ", so an install writes it only on a developer's machine" : ''
    if (words) steps.push(`${entry.file} now has ${words}${effect}`)
    return words ? newer : entry
  })
  steps.push(...added.map(({ file }) => `added ${file} to "${BLOCK}"`))
  const all = [...kept, ...added]
  const changed = all.length === 1 && !Array.isArray(block) ? all[0] : all
  return { block: steps.length > 0 ? changed : undefined, added: added.map(({ file }) => fromHome(home, file)), steps }
}

/** Undefined removes the block. */
export function blockEdit(manifest: JsonObject, block: unknown): Edit {
  const underExtra = manifest[BLOCK] === undefined && isJsonObject(manifest.extra) && BLOCK in manifest.extra
  const path = underExtra ? ['extra', BLOCK] : [BLOCK]
  return block === undefined ? { kind: 'remove', path } : jsonEdit(path, block)
}
