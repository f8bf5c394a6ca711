// The values that a build takes out of a local file are kept in .params/removed.json.

import path from 'node:path'
import { isJsonObject, type JsonObject, parseJsonObject } from '../formats/json/data'
import type { FormatName } from '../formats/registry'
import { formatOf, isFormatName, parseDocument } from '../formats/registry'
import { type Located, type Path, pathId } from '../formats/tree'
import { ParamsError } from '../system/errors'
import { refuseNewerFormat } from '../system/stored-version'
import type { FileWrite } from '../system/write'

const VERSION = 1

export interface ShelfItem {
  /** Relative to the package. */
  file: string
  path: Path
  /** A replaced value does not return by itself. */
  reason: 'outdated' | 'renamed' | 'replaced'
  date: string
  format: FormatName
  /** The entry and its comment, as a document of its own. */
  text: string
}

export interface Shelving {
  path: Path
  reason: ShelfItem['reason']
  source: Located
  /** If it is from another file than the plan's own. */
  file?: string
}

export interface Shelved extends Located {
  item: ShelfItem
}

export function shelfFile(home: string): string {
  return path.posix.join(home, '.params/removed.json')
}

export function parseShelf(text: string | undefined, file: string): ShelfItem[] {
  if (text === undefined) return []
  const { version, values } = parseOrNothing(text, file)
  refuseNewerFormat(version, VERSION, file)
  if (version === VERSION && Array.isArray(values) && values.every(isItem)) return values
  throw new ParamsError(
    'DAMAGED',
    'this store of removed values is damaged. Copy out any value that you need, then delete it.',
    { file },
  )
}

/** Advice on JSON's syntax would not help with a file that nobody wrote by hand. */
function parseOrNothing(text: string, file: string): JsonObject {
  try {
    return parseJsonObject(text, file)
  } catch (error) {
    if (error instanceof ParamsError) return {}
    throw error
  }
}

function isItem(item: unknown): item is ShelfItem {
  if (!isJsonObject(item) || typeof item.file !== 'string' || typeof item.text !== 'string') return false
  return Array.isArray(item.path) && item.path.length > 0
}

/** With `onlyMaps`, a single value is passed over. */
export type FindShelved = (path: Path, onlyMaps?: boolean) => Shelved | undefined

/** Finds the newest value that may return to a key of one file. */
export function shelfFinder(items: readonly ShelfItem[], file: string, format: FormatName, shelf: string): FindShelved {
  const newestFirst = new Map<string, ShelfItem[]>()
  for (const item of items) {
    if (item.file !== file || item.format !== format || item.reason === 'replaced') continue
    newestFirst.set(pathId(item.path), [item, ...(newestFirst.get(pathId(item.path)) ?? [])])
  }
  return (keyPath, onlyMaps) => {
    for (const item of (newestFirst.size > 0 && newestFirst.get(pathId(keyPath))) || []) {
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

/** An older copy of the same value makes way. */
export function withItems(items: readonly ShelfItem[], added: readonly ShelfItem[]): ShelfItem[] {
  const identity = (item: ShelfItem): string => JSON.stringify([item.file, item.path, item.reason, item.text])
  const fresh = new Set(added.map(identity))
  return [...items.filter((item) => !fresh.has(identity(item))), ...added]
}

/** The folder ignores itself before it holds anything. */
export function selfIgnoringFolder(home: string): FileWrite {
  return { name: path.posix.join(home, '.params/.gitignore'), content: '*\n', folderMode: 0o700 }
}

export function shelfWrites(home: string, items: readonly ShelfItem[]): FileWrite[] {
  const name = shelfFile(home)
  return [
    selfIgnoringFolder(home),
    { name, content: `${JSON.stringify({ version: VERSION, values: items }, null, 2)}\n`, mode: 0o600 },
  ]
}
