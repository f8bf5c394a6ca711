import { withUnixLineBreaks } from '../../formats/text/lines'
import { holdsInOrder } from '../changes/cut'
import { putLines } from '../changes/lines'
import { undoChanges } from '../changes/undo'
import { isInstalledWithin } from '../constraints'
import type { Change, LinesChange } from '../lock/format'
import type { Addition } from '../manifest'
import { installedPackage } from '../packages'
import type { RecipePlanner } from '../plan'

export function addLines(planner: RecipePlanner): void {
  const additions = (planner.recipe.manifest['add-lines'] ?? []).map((addition) => ({
    ...addition,
    change: changeFor(planner, addition),
    missing: [addition.requires ?? []].flat().find((requirement) => !isMet(planner, requirement)),
  }))
  // Lines that the recipe has dropped go first, or new lines that resemble them would count as present.
  const wanted = additions.filter(({ missing }) => !missing).map(({ change }) => change)
  const dropped = planner
    .unmatchedRecords()
    .filter((old) => old.kind === 'lines' && !wanted.some(({ file, text }) => file === old.file && text === old.text))
  for (const change of dropped) planner.forget(change)
  const superseded = successorsOfEdited(planner, dropped as LinesChange[], wanted)
  const edited = new Set<Change>(superseded.values())
  const toUndo = dropped.filter((old) => !edited.has(old))
  undoChanges(planner.plan, planner.recipe.name, toUndo)

  for (const { change, missing, warn_if_missing: warns } of additions) {
    const lines = change.text.split('\n')
    const skip = (reason: string): void =>
      planner[warns && !missing ? 'warn' : 'note'](`skipped lines for ${change.file}: ${reason}.`, lines)
    if (change.text.trim() === '') continue
    if (missing) skip(`they need ${missing}`)
    else if (superseded.has(change)) {
      planner.record(change)
      planner.warn(`kept your version of its lines in ${change.file}. The recipe now has these:`, lines)
    } else if (!planner.files.isFile(change.file)) skip('there is no such file')
    else if (!putLines(planner, change)) skip(`no line holds ${JSON.stringify(change.target)}`)
  }
}

/** The new lines that take the place of ones which the user has edited or deleted, each with those. Both must not be live. */
function successorsOfEdited(
  planner: RecipePlanner,
  dropped: readonly LinesChange[],
  wanted: readonly LinesChange[],
): Map<LinesChange, LinesChange> {
  const trimmed = (lines: readonly string[]): string[] => lines.map((line) => line.trim()).filter(Boolean)
  const stands = ({ file, text }: LinesChange): boolean =>
    holdsInOrder(trimmed(planner.plan.linesOf(file).all), trimmed(text.split('\n')))
  const pairs = new Map<LinesChange, LinesChange>()
  const fresh = wanted.filter((change) => !planner.earlier(change) && !stands(change))
  const edited = dropped.filter((change) => !planner.resuming && planner.files.isFile(change.file) && !stands(change))
  for (const old of edited) {
    const words = new Set(old.text.match(/\w+/g))
    const likeness = ({ text }: LinesChange): number =>
      text.match(/\w+/g)?.filter((word) => words.has(word)).length ?? 0
    const [successor] = fresh
      .filter((change) => change.file === old.file && !pairs.has(change) && likeness(change) > 0)
      .sort((a, b) => likeness(b) - likeness(a))
    if (successor) pairs.set(successor, old)
  }
  return pairs
}

function changeFor(planner: RecipePlanner, { file, content, position, target }: Addition): LinesChange {
  return {
    kind: 'lines',
    file: planner.locate(file),
    position,
    target: position === 'after_target' ? planner.expand(target ?? '') : undefined,
    text: withUnixLineBreaks(planner.expand([content].flat().join('\n'))),
  }
}

/** `package` or `package:range`. A package whose recipe was applied by hand counts as there. */
function isMet({ plan: { project, entries } }: RecipePlanner, requirement: string): boolean {
  const [name = '', range] = requirement.split(':')
  if (range !== undefined) return isInstalledWithin(project.root, name, range)
  return entries.has(name) || installedPackage(project.root, name) !== undefined
}
