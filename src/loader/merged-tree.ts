import { mergeDocuments } from '../formats/merge'
import { prefixesOf } from '../formats/path-map'
import { placeAt } from '../formats/text/lines'
import { type Document, entryAt, type Mapping, type Node, type Path, pathId } from '../formats/tree'
import { marksIn } from '../guesses/secrecy/marks'
import type { Mark } from '../guesses/secrecy/mask'
import { Schema } from '../schema/schema'
import type { Binding } from '../sync/env-map'
import { attempt, ParamsError, type Place } from '../system/errors'

/** A node of a merged tree, with the path that leads to it. */
export interface Position {
  tree: MergedTree
  path: Path
  node: Node
}

export function childrenOf({ tree, path, node }: Position): Position[] {
  if (node.kind === 'scalar') return []
  const children =
    node.kind === 'list'
      ? node.items.map((item, index) => [String(index), item] as const)
      : Array.from(node.entries, ([key, { value }]) => [key, value] as const)
  return children.map(([key, child]) => ({ tree, path: [...path, key], node: child }))
}

/** The keys of a map, each followed by those below it. A list is one value. */
export function keysBelow(position: Position): Position[] {
  return (position.node.kind === 'map' ? childrenOf(position) : []).flatMap((child) => [child, ...keysBelow(child)])
}

export const isEnvName = (name: string): boolean => name.startsWith('env(') && name.endsWith(')')

/** The parameters themselves: an `env(NAME)` key is only a variable's default. */
export function topPositions(tree: MergedTree): Position[] {
  return childrenOf({ tree, path: [], node: tree.root }).filter(({ path }) => !isEnvName(path[0] ?? ''))
}

/** A value that is set from a variable, by `env-map` or `env-prefix`. */
interface Override extends Binding {
  isLiteral: boolean
  /** Why the variable's text is no value for this key. */
  error?: ParamsError
}

/** One merged tree, and what is known about where its parts come from. */
export class MergedTree {
  root: Mapping
  /** The `@secret` marks of the files themselves, which outlive a dist file that is not deployed. */
  readonly marks: Schema
  private readonly overrides: Override[] = []
  private findMark: ((path: Path) => Mark) | undefined
  /** By path, the index of its last override. */
  private readonly overrideIndex = new Map<string, number>()
  private keysWithRules: Set<string | undefined> | undefined

  constructor(
    readonly layers: readonly Document[],
    readonly schema: Schema,
    /** For each top-level key that stands for a variable of a .env file, the lookup that has its value. */
    readonly dotenvValues: ReadonlyMap<string, (name: string) => string | undefined> = new Map(),
  ) {
    this.root = mergeDocuments(layers)
    this.marks = new Schema(layers)
  }

  /** Whether a top-level value is just what its text says, as most are, so that there is nothing to resolve or check. */
  isPlain(key: string, value: Node): boolean {
    return !this.hasRules(key) && !this.dotenvValues.has(key) && hasNoReference(value)
  }

  /** Whether it is a variable of a .env file that has a value, with nothing more to check. */
  isValidVariable(key: string): boolean {
    const lookUp = this.dotenvValues.get(key)
    return lookUp !== undefined && !this.hasRules(key) && !(attempt(() => lookUp(key)) instanceof ParamsError)
  }

  /** Whether the key has an annotation, is set by a variable, has a reference in its name, or is a variable's default. */
  private hasRules(key: string): boolean {
    this.keysWithRules ??= new Set(
      [...this.schema.annotated.values(), ...this.marks.annotated.values(), ...this.overrides].map(
        ({ path }) => path[0],
      ),
    )
    return this.keysWithRules.has(key) || key.includes('%') || isEnvName(key)
  }

  isMarkedSecret(path: Path): boolean {
    return this.schema.at(path).secret === true || this.marks.at(path).secret === true
  }

  markOf(path: Path): Mark {
    this.findMark ??= marksIn([this.schema, this.marks], this.layers)
    return this.findMark(path)
  }

  addOverride(override: Override): void {
    this.overrideIndex.set(pathId(override.path), this.overrides.push(override) - 1)
  }

  /** The last that sets the value, or a map around it. */
  overrideOf(path: Path): Override | undefined {
    if (this.overrides.length === 0) return undefined
    const indexes = prefixesOf(path).map((prefix) => this.overrideIndex.get(pathId(prefix)) ?? -1)
    return this.overrides[Math.max(-1, ...indexes)]
  }

  /** Where the files set it, the winner first. Within a list, that is where the list is. */
  placesOf(path: Path): Place[] {
    const own = prefixesOf(path).findLast((prefix) => entryAt(this.root, prefix)) ?? []
    const places = this.layers.flatMap((layer): Place[] => {
      const entry = entryAt(layer.root, own)
      return !entry ? [] : [entry.start < 0 ? { file: layer.file } : placeAt(layer, entry.start)]
    })
    return places.reverse()
  }
}

function hasNoReference(node: Node): boolean {
  if (node.kind === 'scalar')
    return node.tag === undefined && (typeof node.value !== 'string' || !node.value.includes('%'))
  if (node.kind === 'list') return node.items.every(hasNoReference)
  return [...node.entries.values()].every(({ key, value }) => !key.includes('%') && hasNoReference(value))
}
