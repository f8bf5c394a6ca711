// What becomes of a key that has been renamed or dropped.

import type { Edit } from '../../formats/editing/edit-tree'
import { pathSet } from '../../formats/path-map'
import { type Document, entryAt, type Path } from '../../formats/tree'
import type { Shelving } from '../shelf'
import type { CarriedKey, CarriedKeys } from './carry-over'
import type { PlanInput } from './input'
import type { Rename } from './moves/renames'
import { joinSteps, type PlannedChange, replacing, type Step, valueInTheWayOf } from './step'

/** `addKeys` has moved the values that go to whole keys. This moves those that go inside a value, and tells of all. */
export function finishRenames(
  input: PlanInput,
  carried: readonly CarriedKey[],
  renames: readonly Rename[],
  cancelled: readonly Path[],
): Step {
  const { settings, dist, local } = input
  const applied = new Set(carried.flatMap(({ rename }) => rename ?? []))
  const staysMissing = pathSet(cancelled)

  const finish = (rename: Rename): Step[] => {
    const { path, oldPath, source, from, fromFile, item, displaces } = rename
    if (!applied.has(rename) && !displaces) {
      if (staysMissing.covers(path)) return []
      const refusal = valueInTheWayOf(input, (local ?? dist.document).root, path, `the value of "${from}"`)
      if (refusal) return [refusal]
    }
    const replaces = !displaces && entryAt(local?.root, path) !== undefined
    const edit: Edit = {
      kind: 'set',
      path,
      value: source.entry.value,
      source,
      whole: !!oldPath && !replaces,
      ...(settings.holdsVariables && oldPath && { after: oldPath[0] }),
    }
    const change: PlannedChange = { action: item ? 'restore' : 'rename', path, from, ...(fromFile && { fromFile }) }
    return [
      { edits: applied.has(rename) ? [] : [edit] },
      replaces ? replacing(input, change) : { changes: [change] },
      { shelve: displacedBy(rename, local) },
    ]
  }
  return joinSteps(renames.flatMap(finish))
}

function displacedBy({ displaces: path, oldPath }: Rename, local: Document | undefined): Shelving[] {
  const entry = path && entryAt(local?.root, path)
  if (!local || !entry) return []
  return [{ path, reason: path === oldPath ? 'renamed' : 'outdated', source: { document: local, entry } }]
}

/** Each goes to the shelf. So does the old name of a renamed value, since a rollback wants it there. */
export function removeOutdated(input: PlanInput, carried: CarriedKeys, renames: readonly Rename[]): Step {
  const { settings, dist, isCancelled } = input
  const { outdated } = carried
  const oldNames = renames.flatMap(({ oldPath, displaces, keepsItsName, source }) =>
    oldPath && !displaces ? { path: oldPath, own: source, goes: keepsItsName || !settings.keepOutdated } : [],
  )
  const isOutdated = pathSet(outdated.map(({ path }) => path))
  // An old name may lie inside a value that is not compared key by key.
  const otherOldNames = oldNames.filter(
    ({ path, goes }) => goes && !entryAt(dist.document.root, path) && !isOutdated.covers(path),
  )
  const isOldName = pathSet(oldNames.map(({ path }) => path))
  const isGone = pathSet(
    carried.inDist.flatMap(({ rename, isRenamedInPlace }) =>
      isRenamedInPlace && rename?.oldPath ? [rename.oldPath] : [],
    ),
  )

  const leaving = [...outdated, ...otherOldNames].filter(({ path }) => !isCancelled || isGone.has(path))
  return {
    shelve: leaving.map(({ path, own }) => ({
      path,
      reason: isOldName.has(path) ? 'renamed' : 'outdated',
      source: own,
    })),
    edits: leaving.filter(({ path }) => !isGone.has(path)).map(({ path }) => ({ kind: 'remove', path })),
    changes: leaving.filter(({ path }) => !isOldName.has(path)).map(({ path }) => ({ action: 'remove', path })),
  }
}
