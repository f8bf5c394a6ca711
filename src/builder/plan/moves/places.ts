// Finds a name's value: in a local file, or on the shelf.

import { formatOf } from '../../../formats/registry'
import {
  type Document,
  type Entry,
  entryAt,
  type Located,
  type Node,
  nodeAt,
  type Path,
  scalarOf,
  textOf,
} from '../../../formats/tree'
import { isSecretKey } from '../../../guesses/secrecy/marks'
import type { FileSettings } from '../../../project/file-settings'
import { findName, nameOf, type Scope } from '../../../project/names'
import { holdsReference } from '../../../schema/references'
import { readTyped } from '../../../schema/typed-text'
import { asSmallFile, openItem, type ShelfItem, shelfFile } from '../../shelf'
import type { Neighbour, PlanInput } from '../input'

/** A value with the name that it has where it was found. */
export interface Found {
  name: string
  /** In its own file. */
  path: Path
  source: Located
  /** For a value that is on the shelf: the item that it is, or is a part of. */
  item?: ShelfItem | undefined
}

/** For a file whose settings are not on hand: a name may start at the root, or under any top-level key. */
export function anyScopeOf(document: Document | undefined): Scope {
  return { base: [], parameterKeys: [...(document?.root.entries.keys() ?? [])] }
}

export function inFile(scope: Scope, document: Document | undefined, name: string): Found | undefined {
  const path = findName(scope, document?.root, name)
  const entry = path && entryAt(document?.root, path)
  return document && entry && { name, path, source: { document, entry } }
}

export function onShelf(settings: FileSettings, scope: Scope, item: ShelfItem): Found | undefined {
  const source = openItem(item, shelfFile(settings.home))
  return source && { name: nameOf(scope, item.path), path: item.path, source, item }
}

export function partsOf({ name, path, source: { document, entry }, item }: Found): Found[] {
  return Array.from(entry.value.kind === 'map' ? entry.value.entries.values() : [], (inner) => ({
    name: `${name}.${inner.key}`,
    path: [...path, inner.key],
    source: { document, entry: inner },
    item,
  }))
}

/** It looks inside every map, since a value may move out of one that is not compared key by key. */
export function keysOnlyInLocal({ settings, dist, local }: Neighbour, isWanted = (_: Entry): boolean => true): Found[] {
  const visit = (document: Document, path: Path): Found[] => {
    const [map, model] = [nodeAt(document.root, path), nodeAt(dist.root, path)]
    if (map?.kind !== 'map') return []
    return [...map.entries.values()].flatMap((entry) => {
      const inner = [...path, entry.key]
      if (model?.kind === 'map' && model.entries.has(entry.key))
        return entry.value.kind === 'map' ? visit(document, inner) : []
      return isWanted(entry) ? { name: nameOf(settings, inner), path: inner, source: { document, entry } } : []
    })
  }
  return local ? (settings.parameterKeys?.map((key) => [key]) ?? [[]]).flatMap((start) => visit(local, start)) : []
}

/** The value as the plan's own file would spell it; undefined if it would not mean the same there. */
export function inOwnFormat({ settings, dist }: PlanInput, source: Located, path: Path): Located | undefined {
  if (source.document.format === settings.format) return source
  const value = convert(source.entry.value)
  return value && asSmallFile(settings, 'value', value)

  function convert(node: Node): Node | undefined {
    const wasVariable = formatOf(source.document).holdsVariables
    if (!wasVariable && !settings.holdsVariables) return node.tag === undefined ? node : undefined
    const text =
      node.kind === 'scalar' && typeof node.value === 'number' ? (node.spelling ?? textOf(node)) : textOf(node)
    // Each of the two kinds of file has references of its own.
    if (node.kind !== 'scalar' || node.tag || holdsReference(node) || text.includes('%%')) return undefined
    if (settings.holdsVariables) return scalarOf(text)
    const annotations = { ...dist.schema.at(path), ...(isSecretKey(dist.schema, path) && { secret: true as const }) }
    const typed = readTyped(text, { hasOnlyText: false, annotations, distValue: nodeAt(dist.document.root, path) })
    return typed.problem === undefined ? typed.value : scalarOf(text)
  }
}
