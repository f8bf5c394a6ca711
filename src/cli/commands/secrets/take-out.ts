import { selfIgnoringFolder, shelvingWrites } from '../../../builder/shelf-file'
import { readAsDotenvDoes } from '../../../formats/dotenv/other-reader'
import { type DotenvDocument, parseDotenvDocument } from '../../../formats/dotenv/read'
import { editDocument } from '../../../formats/edit-document'
import type { Edit } from '../../../formats/editing/edit-tree'
import { leadOf } from '../../../formats/text/comments'
import { lineEnd } from '../../../formats/text/lines'
import { bytesFor, readText, type TextFile } from '../../../formats/text/text-file'
import { type Document, type Entry, scalarOf, textOf } from '../../../formats/tree'
import { holdsValue } from '../../../secrets/every-secret'
import { keyForMovedCopies, movedCopies } from '../../../secrets/moved'
import type { VaultPlace } from '../../../secrets/vault'
import { changeVault } from '../../../secrets/write/change'
import { sealedAll, secretWrite } from '../../../secrets/write/files'
import { ParamsError } from '../../../system/errors'
import { path } from '../../../system/node'
import { statOf } from '../../../system/read'
import type { Variables } from '../../../variables/variables'
import { sealedCopies } from './save'

/** The vault is read back first. A value keeps a copy unless it opens here, and dotenv reads the line as we do. */
export function takeOut(
  place: VaultPlace,
  file: string,
  values: ReadonlyMap<string, Buffer>,
  variables: Variables,
  dists: readonly Document[],
): Promise<{ moved: string[]; copied: string[] }> {
  const { root } = place
  return changeVault(place, (vault) => {
    const { document, encoding } = readDotenv(root, file)
    const entries = [...document.root.entries.values()].filter(
      ({ key, value }) => values.get(key)?.toString() === textOf(value),
    )
    const doubtful = entries.filter(
      (entry) =>
        readAsDotenvDoes(document.text, entry.valueStart) !== textOf(entry.value) ||
        !holdsValue(vault, entry.key, values.get(entry.key) as Buffer),
    )
    const copied = doubtful.map(({ key }) => key)
    // The vault stands in for an empty value, which keeps a comment in its place and a default out.
    const staysEmpty = (entry: Entry): boolean =>
      dists.some((dist) => dist.root.entries.has(entry.key)) ||
      leadOf(document, entry).lines.length > 0 ||
      document.text.slice(entry.end, lineEnd(document.text, entry.end)).trim() !== '' ||
      variables
        .definitionsOf(entry.key)
        .some((line) => path.resolve(root, line.place().file) !== path.resolve(root, file))
    const edits = entries.map(
      (entry): Edit =>
        staysEmpty(entry)
          ? { kind: 'set', path: [entry.key], value: scalarOf('') }
          : { kind: 'remove', path: [entry.key] },
    )
    const lines = document.root.written.filter(({ key }) => copied.includes(key)).map((entry) => ({ document, entry }))
    const content = bytesFor(file, editDocument(document, edits).text, encoding).bytes
    const [copies, publicKey] = [movedCopies(place), keyForMovedCopies(vault) as Buffer]
    const moved = entries.map(({ key }) => key)
    const newCopies = moved.map((name) =>
      secretWrite(copies, name, sealedAll(vault, [{ value: values.get(name) as Buffer }], publicKey)),
    )
    const kept = lines.length > 0 ? shelvingWrites(root, lines, 'replaced') : [selfIgnoringFolder('.')]
    const writes =
      edits.length > 0 ? [...kept, ...sealedCopies(copies, moved, 'moved-'), ...newCopies, { name: file, content }] : []
    return { writes, moved, copied }
  })
}

export function readDotenv(root: string, file: string): { document: DotenvDocument; encoding: TextFile['encoding'] } {
  const found = statOf(root, file)?.isFile() ? readText(root, file) : undefined
  if (found) return { document: parseDotenvDocument(found.text, file), encoding: found.encoding }
  throw new ParamsError('NOT_A_FILE', 'there is no such file. Give the path of a .env file.', { file })
}
