// Edits of a committed YAML or JSON file, such as package.json or another tool's configuration.
import { editDocument } from '../formats/edit-document'
import type { Edit } from '../formats/editing/edit-tree'
import { formatOfName, parseDocument } from '../formats/registry'
import { bytesFor, readText } from '../formats/text/text-file'
import type { Document, Entry, Path } from '../formats/tree'
import type { FileWrite } from '../system/write'

/** A file that does not exist reads as an empty one. */
export function readToEdit(root: string, name: string): Document {
  return parseDocument(formatOfName(name), readText(root, name)?.text ?? '', name)
}

/** The write that makes the edits, in the file's own encoding. */
export function editedFile(root: string, name: string, edits: readonly Edit[]): FileWrite {
  const { text } = editDocument(readToEdit(root, name), edits)
  return { name, content: bytesFor(name, text, readText(root, name)?.encoding).bytes }
}

/** Sets a value as npm would write it, in the file's own indentation. */
export function jsonEdit(path: Path, data: unknown): Edit {
  const document = parseDocument('json', JSON.stringify({ data }, null, 2), 'package.json')
  const entry = document.root.entries.get('data') as Entry
  return { kind: 'set', path, value: entry.value, source: { document, entry } }
}
