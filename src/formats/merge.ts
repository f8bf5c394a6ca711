import { type Document, type Entry, entryOf, type Mapping, mappingOf } from './tree'

/** A value that is not merged with others: anything but an untagged map. */
export class Leaf {
  constructor(
    readonly document: Document,
    readonly entry: Entry,
  ) {}
}

/** Keys carry a leading dot, which keeps `__proto__` ordinary and numeric keys in their order. */
export interface Branch {
  [dottedKey: string]: Branch | Leaf
}

export function branchOf(document: Document, map: Mapping): Branch {
  const branch: Branch = {}
  for (const [key, entry] of map.entries) {
    const { value } = entry
    const merges = value.kind === 'map' && value.tag === undefined
    branch[`.${key}`] = merges ? branchOf(document, value) : new Leaf(document, entry)
  }
  return branch
}

/** Later layers win; maps merge deeply and everything else is replaced. Each leaf still knows its file. */
export function mergeBranches(layers: readonly Branch[]): Branch {
  if (layers.length < 2) return layers[0] ?? {}
  const deepmerge = require('deepmerge') as typeof import('deepmerge')
  const isMergeableObject = (value: object): boolean => value !== undefined && !(value instanceof Leaf)
  return deepmerge.all<Branch>([...layers], { isMergeableObject })
}

/** The layers as one tree. */
export function mergeDocuments(documents: readonly Document[]): Mapping {
  const layers = documents.filter(({ root }) => root.entries.size > 0)
  if (layers.length < 2) return layers[0]?.root ?? mappingOf()
  const merged = mappingOf()
  // Only a key that is a map in some layer has anything to merge. Otherwise the last layer wins.
  const mapKeys = new Set<string>()
  for (const { root } of layers)
    for (const [key, entry] of root.entries) {
      merged.entries.set(key, entry)
      if (entry.value.kind === 'map') mapKeys.add(key)
    }
  const branches = layers.map((layer) =>
    branchOf(layer, mappingOf([...mapKeys].flatMap((key) => layer.root.entries.get(key) ?? []))),
  )
  for (const entry of entriesOf(mergeBranches(branches))) merged.entries.set(entry.key, entry)
  return merged
}

function entriesOf(branch: Branch): Entry[] {
  return Object.entries(branch).map(([dottedKey, child]) =>
    child instanceof Leaf ? child.entry : entryOf(dottedKey.slice(1), mappingOf(entriesOf(child))),
  )
}
