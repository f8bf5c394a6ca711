// The edits of a package.json: the block and the hook.

import { editDocument } from '../formats/edit-document'
import type { Edit } from '../formats/editing/edit-tree'
import { isJsonObject, type JsonObject } from '../formats/json/data'
import { parseDocument } from '../formats/registry'
import { bytesFor, readText, type TextFile } from '../formats/text/text-file'
import { type Entry, type Path, scalarOf } from '../formats/tree'
import { BLOCK } from '../project/manifest'
import type { FileWrite } from '../system/write'
import type { ScriptChanges } from './hook'

export function scriptEdits({ scripts }: JsonObject, changes: ScriptChanges): Edit[] {
  const changed = Object.entries(changes)
  const isEmptied =
    changed.length > 0 && Object.values({ ...(scripts as object), ...changes }).every((text) => text === '')
  if (isEmptied) return [{ kind: 'remove', path: ['scripts'] }]
  return changed.map(([event, text]) =>
    text === ''
      ? { kind: 'remove', path: ['scripts', event] }
      : { kind: 'set', path: ['scripts', event], value: scalarOf(text) },
  )
}

/** As npm would write it, in the file's own indentation. Undefined removes the block. */
export function blockEdit(manifest: JsonObject, block: unknown): Edit {
  const underExtra = manifest[BLOCK] === undefined && isJsonObject(manifest.extra) && BLOCK in manifest.extra
  const path = underExtra ? ['extra', BLOCK] : [BLOCK]
  return block === undefined ? { kind: 'remove', path } : jsonEdit(path, block)
}

/** Switches these settings under `params` on. */
export function settingEdits({ params }: JsonObject, names: readonly string[]): Edit[] {
  if (names.length === 0) return []
  return params === undefined
    ? [jsonEdit(['params'], Object.fromEntries(names.map((name) => [name, true])))]
    : names.map((name) => jsonEdit(['params', name], true))
}

export function jsonEdit(path: Path, data: unknown): Edit {
  const document = parseDocument('json', JSON.stringify({ data }, null, 2), 'package.json')
  const entry = document.root.entries.get('data') as Entry
  return { kind: 'set', path, value: entry.value, source: { document, entry } }
}

export function manifestWrite(root: string, name: string, edits: readonly Edit[]): FileWrite {
  const old = readText(root, name) as TextFile
  const { text } = editDocument(parseDocument('json', old.text, name), edits)
  return { name, content: bytesFor(name, text, old.encoding).bytes }
}
