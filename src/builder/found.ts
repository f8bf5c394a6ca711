// Finds a name's value in a local file or on the shelf, and moves it from there to a key.
import { formatOf } from '../formats/registry'
import {
  type Document,
  type Entry,
  entryAt,
  type Located,
  type Mapping,
  nodeAt,
  type Path,
  sameValue,
  scalarOf,
  textOf,
} from '../formats/tree'
import { isSecretKey } from '../guesses/secrecy/marks'
import { type FileSettings, pathInPackage } from '../project/file-settings'
import { findName, nameOf, type Scope } from '../project/names'
import { holdsReference } from '../schema/references'
import { readTyped } from '../schema/typed-text'
import type { FilePair } from '../sync/decision'
import type { Move } from '../sync/keys'
import type { FileInBuild, Neighbour } from './file'
import type { Plan } from './plan'
import { asSmallFile, openItem, type ShelfItem, type Shelving, shelfFile } from './shelf'

/** A value with the name that it has where it was found. */
export interface Found {
  name: string
  /** In its own file. */
  path: Path
  source: Located
  /** For a value that is on the shelf: the item that it is, or is a part of. */
  item?: ShelfItem | undefined
}

export interface FoundMove extends Move {
  found: Found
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
    const [map, model] = [nodeAt(document.root, path), nodeAt(dist.document.root, path)]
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

/** The file that has an entry under that name in the package, if any does. */
export function configuredFile(file: FileInBuild, name: string): Neighbour | undefined {
  const isIt = ({ settings }: Neighbour): boolean => pathInPackage(settings) === name
  return isIt(file) ? file : file.neighbours().find(isIt)
}

/** `owner` is the file that it was found in. There is no move if the value would not mean the same in this one. */
export function moveOf(file: FilePair, found: Found, owner: string, path: Path): FoundMove[] {
  const value = inOwnFormat(file, found.source, path)
  const isOwn = owner === pathInPackage(file.settings)
  const oldPath = isOwn && !found.item ? found.path : undefined
  const fromFile = isOwn ? undefined : owner
  return value ? [{ path, value, from: found.name, oldPath, fromFile, isRestored: !!found.item, found }] : []
}

/** What follows from those of the moves that the plan makes: for the shelf, the other files and the trails. */
export function afterMoves(file: FileInBuild, plan: Plan, moves: readonly FoundMove[]): Plan {
  const isMade = new Set(plan.decisions.map(({ move }) => move))
  const made = moves.filter((move) => isMade.has(move))
  const { settings } = file
  const fromOthers = made.flatMap(({ fromFile, found, path }) => (fromFile ? { owner: fromFile, found, path } : []))
  const inOthers = fromOthers.filter(({ found }) => !found.item)
  const isBack = (move: FoundMove): boolean => move.found.item?.path === move.found.path && isInFile(move, plan.result)
  return {
    ...plan,
    trails: plan.trails.concat(
      fromOthers.map(({ owner, found, path }) => [
        [owner, found.name],
        [pathInPackage(settings), nameOf(settings, path)],
      ]),
    ),
    // A file that has an entry gives the key up, and shelves it then. Any other keeps it.
    takenKeys: plan.takenKeys.concat(inOthers.map(({ owner, found }) => ({ file: owner, path: found.path }))),
    shelve: plan.shelve.concat(
      inOthers.flatMap(({ owner, found }) => (configuredFile(file, owner) ? [] : renamedCopy(found, owner))),
    ),
    unshelve: plan.unshelve.concat(made.filter(isBack).flatMap(({ found }) => found.item ?? [])),
  }
}

/** For a value that stays where it is, under a name that is no longer in force. */
export function renamedCopy({ path, source }: Pick<Found, 'path' | 'source'>, owner: string): Shelving {
  return { path, reason: 'renamed', source, file: owner }
}

/** Whether the file ends up with the value just as it was found. */
export function isInFile({ path, value }: Move, result: Mapping): boolean {
  return sameValue(value.entry.value, nodeAt(result, path))
}

function inOwnFormat({ settings, dist }: FilePair, { document, entry }: Located, path: Path): Located | undefined {
  if (document.format === settings.format) return { document, entry }
  const node = entry.value
  const { hasOnlyText } = formatOf(settings)
  if (node.tag !== undefined) return undefined
  if (!hasOnlyText && !formatOf(document).hasOnlyText) return asSmallFile(settings, 'value', node)
  // Each of the two kinds of file has references of its own.
  if (node.kind !== 'scalar' || holdsReference(node) || textOf(node).includes('%%')) return undefined
  const text = (typeof node.value === 'number' && node.spelling) || textOf(node)
  const annotations = { ...dist.schema.at(path), ...(isSecretKey(dist.schema, path) && { secret: true as const }) }
  const typed = readTyped(text, { hasOnlyText, annotations, distValue: nodeAt(dist.document.root, path) })
  return asSmallFile(settings, 'value', typed.problem === undefined ? typed.value : scalarOf(text))
}
