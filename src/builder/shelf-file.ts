// Reads and writes .params/removed.json.

import { isJsonObject, type JsonObject, parseJsonObject } from '../formats/json/data'
import { decode } from '../formats/text/text-file'
import type { Located } from '../formats/tree'
import { ParamsError } from '../system/errors'
import { refuseNewerFormat } from '../system/file-error'
import { path } from '../system/node'
import { MAX_SHELF_BYTES } from '../system/read'
import { readBytes } from '../system/read-bytes'
import type { FileWrite } from '../system/write'
import { itemOf, type ShelfItem, shelfFile } from './shelf'

const VERSION = 1
const FULL_BYTES = 8 * 1024 * 1024

export function readShelf(root: string, home: string): ShelfItem[] {
  const bytes = readBytes(root, shelfFile(home), MAX_SHELF_BYTES)
  return parseShelf(bytes && decode(bytes, shelfFile(home)).text, shelfFile(home))
}

export function parseShelf(text: string | undefined, file: string): ShelfItem[] {
  if (text === undefined) return []
  const { version, values } = parseOrNothing(text, file)
  refuseNewerFormat(version, VERSION, file)
  if (version === VERSION && Array.isArray(values) && values.every(isItem)) return values
  throw new ParamsError(
    'DAMAGED',
    ['this store of removed values is damaged.', 'Copy out any value that you need, then delete it.'],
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

/** Adds the items. One that the shelf has already is kept only once, with its new date. */
export function withItems(items: readonly ShelfItem[], added: readonly ShelfItem[]): ShelfItem[] {
  const identity = (item: ShelfItem): string => JSON.stringify([item.file, item.path, item.reason, item.text])
  const fresh = new Set(added.map(identity))
  return [...items.filter((item) => !fresh.has(identity(item))), ...added]
}

/** The folder ignores itself before it holds anything. */
export function selfIgnoringFolder(home: string): FileWrite {
  return { name: path.posix.join(home, '.params/.gitignore'), content: '*\n', folderMode: 0o700 }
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

/** The present time, without the characters that a file's name cannot have. */
export function timeStamp(): string {
  return new Date().toISOString().replace(/[-:.]/g, '')
}
