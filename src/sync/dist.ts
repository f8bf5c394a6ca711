import { didYouMean } from '../findings/suggest'
import { editDocument } from '../formats/edit-document'
import type { Edit } from '../formats/editing/edit-tree'
import { type Branch, branchOf, Leaf, mergeBranches } from '../formats/merge'
import { formatOf } from '../formats/registry'
import { syntaxError } from '../formats/text/syntax-error'
import { childOf, type Document, entryAt, isVacant, type Node, type Path } from '../formats/tree'
import type { FileSettings } from '../project/file-settings'
import { Schema } from '../schema/schema'
import { checksum } from '../system/checksum'

export interface Dist {
  /** The layers as one file. */
  document: Document
  schema: Schema
  /** Of the layers' texts. It tells whether they have changed since the last build. */
  checksum: string
}

export function combineDist(settings: FileSettings, layers: readonly [Document, ...Document[]]): Dist {
  const copyable = layers.map((layer) => formatOf(layer).standardised?.(layer) ?? layer)
  const document = copyable.reduce((lower, upper) => overlay(settings, lower, upper))
  for (const key of settings.parameterKeys ?? []) {
    const entry = document.root.entries.get(key)
    if (!entry) {
      const setting =
        settings.base.length > 0
          ? '"parameter-key" to the right key (false if the parameters are at the root)'
          : '"parameter-keys" to the right keys'
      const hint = didYouMean(key, document.root.entries.keys())
      throw syntaxError(
        layers[0],
        Math.max(0, layers[0].root.start),
        [`no top-level key "${key}".`, `Add it, or set ${setting}.${hint}`],
        'NO_PARAMETER_KEY',
      )
    }
    if (settings.base.length > 0) expectKeys(document, key)
  }
  return { document, schema: new Schema(layers), checksum: layers.map(({ text }) => checksum(text)).join() }
}

/** The lower file's text, edited to hold the merged values, so that both files' comments survive. */
function overlay({ base }: FileSettings, lower: Document, upper: Document): Document {
  const edits: Edit[] = []
  const visit = (merged: Branch, below: Node, parent: Path): void => {
    for (const [dottedKey, winner] of Object.entries(merged)) {
      const path = [...parent, dottedKey.slice(1)]
      const entry = entryAt(upper.root, path)
      const under = childOf(below, dottedKey.slice(1))?.value
      // A bare `parameters:` adds nothing; it does not wipe the layer below.
      if (!entry || (path.length === 1 && path[0] === base[0] && under && isVacant(entry.value))) continue
      if (!(winner instanceof Leaf) && under?.kind === 'map' && under.tag === undefined) visit(winner, under, path)
      else edits.push({ kind: 'set', path, value: entry.value, source: { document: upper, entry } })
    }
  }
  visit(mergeBranches([branchOf(lower, lower.root), branchOf(upper, upper.root)]), lower.root, [])
  return editDocument(lower, edits)
}

/** The key that holds the parameters may be absent or empty, but is no value itself. */
export function expectKeys(document: Document, key: string): void {
  const entry = document.root.entries.get(key)
  if (!entry || entry.value.kind === 'map' || isVacant(entry.value)) return
  throw syntaxError(
    document,
    entry.start,
    [`"${key}" holds a value, not keys.`, 'Put "name: value" lines under it.'],
    'NOT_A_MAP',
  )
}
