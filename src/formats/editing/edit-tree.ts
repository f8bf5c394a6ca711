import { prefixesOf } from '../path-map'
import { entryOf, type Located, type Mapping, mappingOf, type Node, type Path, pathId } from '../tree'

export interface SetEdit {
  kind: 'set'
  path: Path
  value: Node
  /** Where the value is written already, in the same format; its spelling and comment are copied from there. */
  source?: Located | undefined
  /** Replace the comment too, not only the value. */
  whole?: boolean | undefined
  /** The sibling that a new key follows: `null` for none, undefined for the last. */
  after?: string | null | undefined
  /** The words of a comment for a new key that has no `source`. */
  comment?: readonly string[] | undefined
}

/** Gives the sibling `from` the name that ends `path`, where it stands. */
interface RenameEdit {
  kind: 'rename'
  path: Path
  from: string
}

export interface RemoveEdit {
  kind: 'remove'
  path: Path
  /** For text that nobody has made their own yet: no annotation stays behind, and with `section` no empty heading. */
  tidy?: 'key' | 'section' | undefined
}

/** An edit changes the value at its path and no other, even one that shares it through an alias. */
export type Edit = SetEdit | RenameEdit | RemoveEdit

/** Edits that do not overlap, by key. */
export interface EditTree extends Map<string, EditOrTree> {}
export type EditOrTree = Edit | EditTree

/** The step, if it is an edit of that kind. */
export function editOfKind<Kind extends Edit['kind']>(kind: Kind, step: EditOrTree | undefined) {
  return step instanceof Map || step?.kind !== kind ? undefined : (step as Extract<Edit, { kind: Kind }>)
}

/** Groups the edits into as few rounds as possible; one that overlaps an earlier edit goes in a later round. */
export function inRounds(edits: readonly Edit[]): EditTree[] {
  const rounds: EditTree[] = []
  // By path, the first round that is free of edits at it, and of edits at or under it.
  const [freeAt, freeBelow] = [new Map<string, number>(), new Map<string, number>()]
  for (const edit of edits) {
    const paths = edit.kind === 'rename' ? [edit.path, [...edit.path.slice(0, -1), edit.from]] : [edit.path]
    const own = paths.map(pathId)
    const around = prefixesOf(edit.path.slice(0, -1)).map(pathId)
    const round = Math.max(...own.map((id) => freeBelow.get(id) ?? 0), ...around.map((id) => freeAt.get(id) ?? 0))
    for (const id of own) freeAt.set(id, round + 1)
    for (const id of [...around, ...own]) freeBelow.set(id, Math.max(freeBelow.get(id) ?? 0, round + 1))
    rounds[round] ??= new Map()
    addToTree(rounds[round], edit)
  }
  return rounds
}

function addToTree(root: EditTree, edit: Edit): void {
  let tree = root
  for (const key of edit.path.slice(0, -1)) {
    const child = (tree.get(key) as EditTree | undefined) ?? new Map()
    tree.set(key, child)
    tree = child
  }
  tree.set(edit.path.at(-1) as string, edit)
}

/** What the map holds after the edits. */
export function editedMapping(node: Node | undefined, tree: EditTree): Mapping {
  const map = node?.kind === 'map' ? { ...mappingOf(), entries: new Map(node.entries), tag: node.tag } : mappingOf()
  const { entries } = map
  for (const [key, step] of tree) {
    if (step instanceof Map) entries.set(key, entryOf(key, editedMapping(entries.get(key)?.value, step)))
    else if (step.kind === 'set') entries.set(key, entryOf(key, step.value))
    else if (step.kind === 'remove') entries.delete(key)
    else {
      const renamed = entries.get(step.from)
      entries.delete(step.from)
      if (renamed) entries.set(key, entryOf(key, renamed.value))
    }
  }
  return map
}

export function afterEdits(root: Mapping, edits: readonly Edit[]): Mapping {
  return inRounds(edits).reduce<Mapping>(editedMapping, root)
}

/** The value that a step gives to a key that is new. */
export function addedValue(step: EditOrTree): Node {
  return step instanceof Map ? editedMapping(undefined, step) : (step as SetEdit).value
}
