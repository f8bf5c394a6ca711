// The shelf is .params/removed.json, where the values are kept that a build takes out of a local file.
import { editDocument } from '../formats/edit-document'
import { isJsonObject, parseJsonObject } from '../formats/json/data'
import { PathMap } from '../formats/path-map'
import { formatOf, isFormatName, parseDocument } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import type { Entry, Located, Node, Path } from '../formats/tree'
import { type FileSettings, pathInPackage } from '../project/file-settings'
import { selfIgnoringFolder, timeStamp } from '../project/memory'
import { ifPossible, ParamsError } from '../system/errors'
import { refuseNewerFormat } from '../system/file-error'
import { path } from '../system/node'
import { MAX_SHELF_BYTES } from '../system/read'
import type { FileWrite } from '../system/write'

export interface ShelfItem {
  /** Relative to the package. */
  file: string
  path: Path
  /** A replaced value does not return by itself. */
  reason: 'outdated' | 'renamed' | 'replaced'
  date: string
  format: string
  /** The entry and its comment, as a document of its own. */
  text: string
}

export interface Shelving {
  path: Path
  reason: ShelfItem['reason']
  source: Located
  /** Given only if the value is from another file than the one that is planned. */
  file?: string
}

export interface Shelved extends Located {
  item: ShelfItem
}

export function shelfFile(home: string): string {
  return path.posix.join(home, '.params/removed.json')
}

/** With `onlyMaps`, a single value is passed over. */
export type FindShelved = (path: Path, onlyMaps?: boolean) => Shelved | undefined

/** Finds the newest value that may return to a key of one file. */
export function shelfFinder(items: readonly ShelfItem[], settings: FileSettings): FindShelved {
  const [file, shelf] = [pathInPackage(settings), shelfFile(settings.home)]
  const newestFirst = new PathMap<ShelfItem[]>()
  for (const item of items) {
    if (item.file !== file || item.format !== settings.format || item.reason === 'replaced') continue
    newestFirst.set(item.path, [item, ...(newestFirst.get(item.path) ?? [])])
  }
  return (keyPath, onlyMaps) => {
    for (const item of newestFirst.get(keyPath) ?? []) {
      const shelved = openItem(item, shelf)
      if (!onlyMaps || shelved?.entry.value.kind === 'map') return shelved
    }
    return undefined
  }
}

export function openItem(item: ShelfItem, shelf: string): Shelved | undefined {
  if (!isFormatName(item.format)) return undefined
  const document = parseDocument(item.format, item.text, shelf)
  const entry = document.root.entries.values().next().value
  return entry && { item, document, entry }
}

export function itemOf({ path: keyPath, reason, source, file }: Shelving, ownFile: string, date: string): ShelfItem {
  return {
    file: file ?? ownFile,
    path: keyPath,
    reason,
    date,
    format: source.document.format,
    text: formatOf(source.document).excerpt(source),
  }
}

/** A value as the only entry of a file in that format, so that it can be copied or shelved. */
export function asSmallFile({ format, file }: FileSettings, key: string, value: Node): Located {
  const empty = parseDocument(format, formatOf({ format }).alwaysInBraces ? '{}\n' : '', file)
  const document = editDocument(empty, [{ kind: 'set', path: [key], value }])
  return { document, entry: document.root.entries.get(key) as Entry }
}

/** As an outdated value, so that it returns when its key is next missing. */
export function shelvingOfAnswer(settings: FileSettings, path: Path, value: Node): Shelving {
  return { path, reason: 'outdated', source: asSmallFile(settings, path.at(-1) ?? '', value) }
}

const VERSION = 1
const FULL_BYTES = 8 * 1024 * 1024

export function readShelf(root: string, home: string): ShelfItem[] {
  return parseShelf(readText(root, shelfFile(home), MAX_SHELF_BYTES)?.text, shelfFile(home))
}

export function parseShelf(text: string | undefined, file: string): ShelfItem[] {
  if (text === undefined) return []
  // Advice on JSON's syntax would not help with a file that nobody wrote by hand.
  const { version, values } = ifPossible(() => parseJsonObject(text, file)) ?? {}
  refuseNewerFormat(version, VERSION, file)
  if (version === VERSION && Array.isArray(values) && values.every(isItem)) return values
  throw new ParamsError(
    'DAMAGED',
    ['this store of removed values is damaged.', 'Copy out any value that you need, then delete it.'],
    { file },
  )
}

function isItem(item: unknown): item is ShelfItem {
  if (!isJsonObject(item) || typeof item.file !== 'string' || typeof item.text !== 'string') return false
  return Array.isArray(item.path) && item.path.length > 0
}

/** Adds the items. One that the shelf has already is kept only once, with its new date. */
export function withItems(items: readonly ShelfItem[], added: readonly ShelfItem[]): ShelfItem[] {
  const identity = (item: ShelfItem): string => JSON.stringify([item.file, item.path, item.reason, item.text])
  const fresh = new Set(added.map(identity))
  return [...items.filter((item) => !fresh.has(identity(item))), ...added]
}

/** What does not fit goes to a file of its own, which nothing reads: replaced values first, and the oldest first. */
export function shelfWrites(home: string, items: readonly ShelfItem[]): FileWrite[] {
  const sizeOf = (item: ShelfItem): number => Buffer.byteLength(JSON.stringify(item, null, 6))
  let size = items.reduce((sum, item) => sum + sizeOf(item), 0)
  const archived = new Set<ShelfItem>()
  const firstToGo = [
    ...items.filter(({ reason }) => reason === 'replaced'),
    ...items.filter(({ reason }) => reason !== 'replaced'),
  ]
  for (const item of size > FULL_BYTES ? firstToGo : []) {
    if (size <= FULL_BYTES / 2) break
    archived.add(item)
    size -= sizeOf(item)
  }
  const fileOf = (name: string, values: readonly ShelfItem[]): FileWrite => ({
    name,
    content: `${JSON.stringify({ version: VERSION, values }, null, 2)}\n`,
    mode: 0o600,
  })
  return [
    selfIgnoringFolder(home),
    ...(archived.size > 0 ? [fileOf(shelfFile(home).replace(/\.json$/, `-${timeStamp()}.json`), [...archived])] : []),
    fileOf(
      shelfFile(home),
      items.filter((item) => !archived.has(item)),
    ),
  ]
}

/** For top-level entries that leave their files outside a build. */
export function shelvingWrites(root: string, entries: readonly Located[], reason: ShelfItem['reason']): FileWrite[] {
  if (entries.length === 0) return []
  const date = new Date().toISOString()
  const added = entries.map((source) =>
    itemOf({ path: [source.entry.key], reason, source }, source.document.file, date),
  )
  return shelfWrites('.', withItems(readShelf(root, '.'), added))
}
