import type { Edit } from '../../formats/editing/edit-tree'
import type { PathSet } from '../../formats/path-map'
import type { CarriedKeys } from './carry-over'
import type { PlanInput } from './input'
import type { Step } from './step'

/**
 * Gives the file each key that it lacks, in the dist file's order and with its comment: with the value that was carried
 * over, or else with the default, which later steps may replace.
 */
export function addKeys({ dist, local, isCancelled }: PlanInput, carried: CarriedKeys, leftOut: PathSet): Step {
  /** In a new file or a new map, the dist file's text is copied whole, so its keys need no inserting. */
  const editsFor = (siblings: CarriedKeys['top'], isCopied: boolean): Edit[] => {
    const edits: Edit[] = []
    let after: string | null = null
    for (const key of siblings) {
      if (key.state === 'dropped' || leftOut.has(key.path)) continue
      const { path, inDist, own, rename, shelved } = key
      if (rename && key.isRenamedInPlace) edits.push({ kind: 'rename', path, from: rename.source.entry.key })
      else if (!own || rename || shelved) {
        const source = { document: dist.document, entry: inDist }
        if (!isCopied) edits.push({ kind: 'set', path, value: inDist.value, source, after })
        if (own) edits.push({ kind: 'set', path, value: own.entry.value, source: own, whole: key.takesComment })
      }
      for (const edit of key.inside ? editsFor(key.inside, !own) : []) edits.push(edit)
      after = inDist.key
    }
    return edits
  }
  // A key that is left out may have come with such a copy.
  const removals = leftOut
    .entries()
    .map(([path]): Edit => ({ kind: 'remove', path, tidy: isCancelled ? 'section' : 'key' }))
  return {
    edits: [...editsFor(carried.top, !local), ...removals],
    changes: carried.inDist.filter(({ shelved }) => shelved).map(({ path }) => ({ action: 'restore', path })),
  }
}
