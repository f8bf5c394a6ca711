// A file such as .env.local has no example of its own, but its keys are renamed with those of the file that it overrides.

import type { Finding } from '../../findings/finding'
import { findingAt } from '../../findings/finding'
import type { Document } from '../../formats/tree'
import type { PlanInput } from './input'
import { bareInput, NOTHING_ELSEWHERE } from './input'
import { findMoves } from './moves'
import { finishRenames } from './old-keys'
import type { FilePlan } from './plan-file'
import { planWithoutChanges } from './plan-file'
import { renameInReferences, settledNames } from './references'
import type { PlannedChange } from './step'
import { joinSteps, resultOf } from './step'

/** `input` and `plan` are those of the file that is built. The old names stay, for the branches that still use them. */
export function planOverride(input: PlanInput, plan: FilePlan, local: Document): { input: PlanInput; plan: FilePlan } {
  const renameMap = [...plan.presentNames].flatMap(([old, name]): [string, string][] =>
    local.root.entries.has(old) ? [[name, old]] : [],
  )
  const own: PlanInput = {
    ...bareInput({
      settings: { ...input.settings, file: local.file, keepOutdated: true, renameMap },
      dist: input.dist,
      local,
    }),
    remembered: { trails: input.remembered.trails },
    elsewhere: { ...NOTHING_ELSEWHERE, shelf: input.elsewhere.shelf },
  }
  const moves = findMoves(own, [], [])
  const renames = joinSteps([{ shelve: moves.shelve }, finishRenames(own, [], moves.renames, [])])
  const references = renameInReferences(
    own,
    settledNames(input, plan.presentNames, plan.result),
    resultOf(own, renames),
  )
  const effects = joinSteps([renames, references])
  const changes = { ...effects, result: resultOf(own, effects), moves, unshelve: moves.unshelve }
  return { input: own, plan: { ...planWithoutChanges(local, []), ...changes } }
}

/** For a rename, or a change of a reference, that is still to be made. */
export function oldNameFinding(file: string, { path, from }: PlannedChange, fix: string): Finding {
  const name = path.join('.')
  const cause = from ? `${name} is still called ${from} here.` : `${name} refers to a key by its old name.`
  return findingAt({ file, name }, 'OLD_NAME', cause, fix)
}
