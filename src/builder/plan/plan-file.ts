import { pathSet } from '../../formats/path-map'
import type { Document, Mapping, Path } from '../../formats/tree'
import { hasLayerPerEnvironment } from '../../project/file-settings'
import type { Key } from '../../project/keys'
import { flatten } from '../../project/keys'
import type { SeenDefaults } from '../../project/memory'
import type { RandomHex } from '../../schema/generated'
import { asksToGenerate } from '../../schema/generated'
import type { ShelfItem } from '../shelf'
import { addKeys } from './add-keys'
import { applyAnswers } from './answers'
import { carryOver, itemsBackInFile } from './carry-over'
import { copySecrets } from './copy-secrets'
import { type ChangedDefault, followDefaults } from './defaults'
import { fillGaps, generateInCopiedFile } from './fill-gaps'
import { findGaps, reasonNotToCreate } from './gaps'
import { reportHiddenKeys } from './hidden-keys'
import { hasOldNames, keyViewOf, type PlanInput } from './input'
import { findMoves } from './moves'
import type { Moves } from './moves/mover'
import { noMoves } from './moves/mover'
import { presentNames } from './moves/trails'
import { finishRenames, removeOutdated } from './old-keys'
import { cancelledKeys, type OpenQuestion, selectQuestions } from './questions'
import { followInReferences } from './references'
import { type Effects, joinSteps, resultOf } from './step'
import { emptyKeysAsComments, reportRequiredKeysLeft, requiredKeysLeft, secretsToMakeUp } from './unanswered'
import { applyVariables, reportInvalidVariables, valuesFromVariables } from './variables'

export interface FilePlan extends Effects {
  /** The state of each key before the plan. */
  keys: Key[]
  /** What the file holds after the edits. */
  result: Mapping
  /** For a build with somebody to ask, which then plans again with their answers. */
  questions: OpenQuestion[]
  /** Keys that still have the dist file's earlier default, and whose owner has not said which one they want. */
  changedDefaults: ChangedDefault[]
  /** Keys that stay commented out, and so do without their default. */
  commentedOut: Path[]
  /** Variables that the edits add, and that are then commented out. */
  asComments: string[]
  moves: Moves
  /** For each name that a key has had, the one that it has now. */
  presentNames: Map<string, string>
  /** Items that are back in the file unchanged, so that the shelf need not keep them. */
  unshelve: ShelfItem[]
  /** To remember; undefined if the dist file is as it was at the last build. */
  defaults: SeenDefaults | undefined
  /** Why the file, which does not exist, need not be made. */
  reasonToSkip: string | undefined
}

/** Works out the changes to one local file. It reads and writes nothing; `randomHex` makes the generated secrets. */
export function planFile(input: PlanInput, randomHex: RandomHex): FilePlan {
  // What state is each key in?
  const view = keyViewOf(input, (variable) => input.suppliers.get(variable))
  const keys = view.keys()
  if (input.local && isInStep(input, keys)) return planWithoutChanges(input.local, keys)

  // Which values are known without asking: from `env-map`, an old name, another file, the vault or the shelf?
  const variables = valuesFromVariables(input)
  const moves = findMoves(input, keys, variables.paths)
  const renamed = moves.renames.map(({ path }) => path)
  const copies = copySecrets(input, variables.paths, moves.renames)
  const overridden = [...variables.paths, ...copies.paths]
  const carried = carryOver(input, view, keys, moves.renames, overridden)

  // What is left to fill, and what of that is asked for?
  const gaps = findGaps(input, view, carried, [...overridden, ...renamed, ...copies.locked])
  const questions = selectQuestions(input, carried, gaps, moves.renames)
  const cancelled = cancelledKeys(input, questions)

  // Which of those keys get a random value, which no line, and which only a comment?
  const madeUp = secretsToMakeUp(input, gaps)
  const stillRequired = requiredKeysLeft(input, gaps).filter((path) => !madeUp.has(path))
  const leftOut = pathSet([...gaps.leftOut, ...cancelled, ...stillRequired])
  const asComments = emptyKeysAsComments(input, gaps).filter((path) => !leftOut.has(path) && !madeUp.has(path))

  // What stops the build?
  const faults = joinSteps([reportHiddenKeys(input, gaps.open), reportInvalidVariables(input, variables.problems)])

  // The edits, in the order in which they apply. Variables win over the ones before them.
  const beforeVariables = joinSteps([
    faults,
    reportRequiredKeysLeft(input, stillRequired),
    { shelve: moves.shelve },
    addKeys(input, carried, leftOut),
    fillGaps(input, gaps, questions, { leftOut, asComments: pathSet(asComments), madeUp }, randomHex),
    generateInCopiedFile(input, carried, gaps, randomHex),
    applyAnswers(input, questions, overridden, randomHex),
    finishRenames(input, carried.inDist, moves.renames, cancelled),
    copies,
    removeOutdated(input, carried, moves.renames),
  ])
  const withVariables = joinSteps([
    beforeVariables,
    applyVariables(input, variables.overrides, beforeVariables, cancelled),
  ])
  const newDefaults = followDefaults(input, withVariables, questions, overridden)
  const withValues = joinSteps([withVariables, newDefaults.taken])
  const names = presentNames(input, moves.trails)
  const effects = names.size > 0 ? joinSteps([withValues, followInReferences(input, names, withValues)]) : withValues

  const result = resultOf(input, joinSteps([effects, { edits: asComments.map((path) => ({ kind: 'remove', path })) }]))
  return {
    ...effects,
    keys,
    result,
    questions,
    changedDefaults: newDefaults.undecided,
    commentedOut: gaps.commentedOut,
    asComments: asComments.flat(),
    moves,
    presentNames: names,
    unshelve: [...moves.unshelve, ...itemsBackInFile(carried, moves.renames, result)],
    defaults: newDefaults.toRemember,
    reasonToSkip: reasonNotToCreate(input, gaps),
  }
}

/** As at most installs: the file has every key, the dist file is as it was, and nothing else could bring a value. */
function isInStep(input: PlanInput, keys: readonly Key[]): boolean {
  const { settings, dist, local, remembered, variables, movedAway, reask, answers } = input
  return (
    flatten(keys).every(({ state }) => state === 'set') &&
    remembered.defaults?.text === dist.checksum &&
    !hasLayerPerEnvironment(settings) &&
    !settings.copiesSecrets &&
    !hasOldNames(input) &&
    remembered.keys?.renames === undefined &&
    variables.size + movedAway.length + reask.length === 0 &&
    answers === undefined &&
    !asksToGenerate(local?.text ?? '')
  )
}

export function planWithoutChanges(local: Document, keys: Key[]): FilePlan {
  return {
    ...joinSteps([]),
    keys,
    result: local.root,
    questions: [],
    changedDefaults: [],
    commentedOut: [],
    asComments: [],
    moves: noMoves(),
    presentNames: new Map(),
    unshelve: [],
    defaults: undefined,
    reasonToSkip: undefined,
  }
}
