import { type Path, pathId } from './tree'

/** A Map whose keys are paths. Most are empty, and are asked about every key of a file, so that case is quick. */
export class PathMap<Value = true> {
  private readonly items = new Map<string, readonly [Path, Value]>()

  constructor(items: Iterable<readonly [Path, Value]> = []) {
    for (const [path, value] of items) this.set(path, value)
  }

  get size(): number {
    return this.items.size
  }

  set(path: Path, value: Value): void {
    this.items.set(pathId(path), [path, value])
  }

  get(path: Path): Value | undefined {
    return this.size === 0 ? undefined : this.items.get(pathId(path))?.[1]
  }

  has(path: Path): boolean {
    return this.get(path) !== undefined
  }

  /** Whether it has the path, or that of a map around it. */
  covers(path: Path): boolean {
    return this.size > 0 && prefixesOf(path).some((prefix) => this.has(prefix))
  }

  entries(): (readonly [Path, Value])[] {
    return [...this.items.values()]
  }
}

export type PathSet = PathMap

export function pathSet(paths: readonly Path[]): PathSet {
  return new PathMap(paths.map((path) => [path, true] as const))
}

/** The paths of the maps around a key, the outermost first, and then its own. */
export function prefixesOf(path: Path): Path[] {
  return path.map((_, index) => path.slice(0, index + 1))
}
