// The shelf is .params/removed.json, where the values are kept that a build takes out of a local file.

import { editDocument } from '../formats/edit-document'
import { PathMap } from '../formats/path-map'
import { formatOf, isFormatName, parseDocument } from '../formats/registry'
import type { Entry, Located, Node, Path } from '../formats/tree'
import { type FileSettings, pathInPackage } from '../project/file-settings'
import { path } from '../system/node'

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
