import type { Edit, SetEdit } from '../../formats/editing/edit-tree'
import {
  childOf,
  type Document,
  type Entry,
  entryAt,
  type Located,
  type Mapping,
  type Node,
  type Path,
  pathId,
} from '../../formats/tree'
import type { FileSettings } from '../../project/file-settings'
import { expectKeys } from '../../project/parameter-key'
import type { FindShelved, Shelved } from '../shelf'
import type { Rename } from './renames'

/** A key with the value that it has unless something replaces it. */
export interface Parameter {
  path: Path
  value: Node
}

export interface Comparison {
  /** They give the local file every key of the dist, with carried-over values or else the dist's own. */
  edits: Edit[]
  missing: Parameter[]
  /** Only collected on request. */
  present: Parameter[]
  /** Missing top-level keys beside the parameters. */
  sections: Parameter[]
  outdated: { path: Path; source: Located }[]
  restored: { path: Path; shelved: Shelved }[]
  /** The renames that the edits carry out; the others aim inside a value. */
  renamed: Set<Rename>
}

export interface CompareInput {
  settings: FileSettings
  dist: Document
  /** Undefined for a new file, which starts as the dist's text. */
  local: Document | undefined
  renames: readonly Rename[]
  /** Paths that the environment sets. */
  overridden: readonly Path[]
  findShelved: FindShelved
  collectPresent: boolean
}

/** Walks the dist and the local file side by side. */
export function compare(input: CompareInput): Comparison {
  const comparer = new Comparer(input)
  const { dist, local } = input
  comparer.visitMap(dist.root, local && { document: local, node: local.root }, [])
  return comparer.result
}

interface LocalMap {
  document: Document
  node: Node
}

class Comparer {
  readonly result: Comparison = {
    edits: [],
    missing: [],
    present: [],
    sections: [],
    outdated: [],
    restored: [],
    renamed: new Set(),
  }
  private readonly renames: Map<string, Rename>
  private readonly overridden: Set<string>
  /** Paths at or above an overridden one, which are never outdated. */
  private readonly pinned: Set<string>
  private readonly renamedInPlace = new Set<string>()
  private readonly displaced: Set<string>
  /** The maps that a renamed value goes into. */
  private readonly holders: Set<string>

  constructor(private readonly input: CompareInput) {
    this.renames = new Map(input.renames.map((rename) => [pathId(rename.path), rename]))
    this.displaced = new Set(input.renames.flatMap(({ displaces }) => (displaces ? pathId(displaces) : [])))
    this.holders = new Set(input.renames.flatMap(({ path }) => path.map((_, length) => pathId(path.slice(0, length)))))
    this.overridden = new Set(input.overridden.map(pathId))
    this.pinned = new Set(input.overridden.flatMap((path) => path.map((_, index) => pathId(path.slice(0, index + 1)))))
  }

  /** `local` is undefined where the dist's own text is being copied, so that its keys need no inserting. */
  visitMap(distMap: Node, local: LocalMap | undefined, parent: Path): void {
    const { settings, collectPresent } = this.input
    const atTopKeys = parent.length === 0 && settings.parameterKeys !== undefined
    const mayDescend = atTopKeys || settings.recursive
    let after: string | null = null
    let shared = 0
    for (const entry of distMap.kind === 'map' ? distMap.entries.values() : []) {
      const present = childOf(local?.node, entry.key)
      if (present) shared++
      // The usual case, by far, is a key that is there and needs no look inside.
      if (
        !present ||
        collectPresent ||
        atTopKeys ||
        this.displaced.size > 0 ||
        (mayDescend && entry.value.kind === 'map')
      ) {
        const path = [...parent, entry.key]
        if (atTopKeys) this.visitTopKey(entry, local, path, after)
        else this.visitParameter(entry, local, path, after)
      }
      after = entry.key
    }
    if (!atTopKeys && !settings.keepOutdated && local?.node.kind === 'map' && local.node.entries.size > shared) {
      this.prune(distMap, local.document, local.node, parent)
    }
  }

  private visitTopKey(entry: Entry, local: LocalMap | undefined, path: Path, after: string | null): void {
    const { settings } = this.input
    const present = childOf(local?.node, entry.key)
    const isManaged = settings.parameterKeys?.includes(entry.key)
    if (isManaged && settings.base.length === 0 && !hasKeys(entry.value)) {
      this.visitParameter(entry, local, path, after)
      return
    }
    if (local && !present) this.insert(entry, path, after)
    if (!isManaged) {
      if (!present) this.result.sections.push({ path, value: entry.value })
    } else if (!this.overridden.has(pathId(path))) {
      if (local) expectKeys(local.document, entry.key)
      this.visitMap(entry.value, local && present && { document: local.document, node: present.value }, path)
    }
  }

  private visitParameter(entry: Entry, local: LocalMap | undefined, path: Path, after: string | null): void {
    const present = this.displaced.has(pathId(path)) ? undefined : childOf(local?.node, entry.key)
    const held = local && present ? { document: local.document, entry: present } : this.bring(entry, local, path, after)
    if (this.overridden.size > 0 && this.overridden.has(pathId(path))) return
    // What a user put in place of a map, or under an empty one, is theirs.
    const descends = this.input.settings.recursive && hasKeys(entry.value) && (!held || held.entry.value.kind === 'map')
    if (descends) this.visitMap(entry.value, held && { document: held.document, node: held.entry.value }, path)
    else if (!held) this.result.missing.push({ path, value: entry.value })
    else if (this.input.collectPresent) this.result.present.push({ path, value: held.entry.value })
  }

  /** Adds a key that the local file lacks, and returns the user's own value for it if there is one elsewhere. */
  private bring(entry: Entry, local: LocalMap | undefined, path: Path, after: string | null): Located | undefined {
    const { edits, renamed, restored } = this.result
    const id = pathId(path)
    const rename = this.renames.get(id)
    if (rename) renamed.add(rename)
    if (rename?.oldPath && local && this.canRenameInPlace(rename, rename.oldPath)) {
      this.renamedInPlace.add(pathId(rename.oldPath))
      edits.push({ kind: 'rename', path, from: rename.source.entry.key })
      return rename.source
    }
    if (local) this.insert(entry, path, after)
    const shelved = rename || this.overridden.has(id) ? undefined : this.input.findShelved(path, this.holders.has(id))
    const source = rename?.source ?? shelved
    if (shelved) restored.push({ path, shelved })
    if (source)
      edits.push({ kind: 'set', path, value: source.entry.value, source, whole: !rename || this.oldKeyGoes(rename) })
    return source
  }

  private oldKeyGoes({ oldPath, isRespelt }: Rename): boolean {
    const { settings, dist } = this.input
    if (!oldPath || (settings.keepOutdated && !isRespelt)) return false
    return !entryAt(dist.root, oldPath) && !this.pinned.has(pathId(oldPath))
  }

  private canRenameInPlace(rename: Rename, oldPath: Path): boolean {
    const { path } = rename
    const areSiblings = pathId(path.slice(0, -1)) === pathId(oldPath.slice(0, -1))
    return areSiblings && this.oldKeyGoes(rename) && !this.renamedInPlace.has(pathId(oldPath))
  }

  private insert(entry: Entry, path: Path, after: string | null): void {
    const edit: SetEdit = { kind: 'set', path, value: entry.value, source: { document: this.input.dist, entry }, after }
    this.result.edits.push(edit)
  }

  private prune(distMap: Node, document: Document, localMap: Mapping, parent: Path): void {
    for (const [key, entry] of localMap.entries) {
      if (childOf(distMap, key)) continue
      const path = [...parent, key]
      if (!this.pinned.has(pathId(path))) this.result.outdated.push({ path, source: { document, entry } })
    }
  }
}

function hasKeys(node: Node): boolean {
  return node.kind === 'map' && node.entries.size > 0 && node.tag === undefined
}
