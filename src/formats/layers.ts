import type { Document, Entry, Mapping } from './tree'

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
