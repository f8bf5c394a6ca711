// The main job: one decision for each key of a dist file and of its local file. The edits, the questions and the
// report are read off these decisions, by the files beside this one. `extras` are listed in builder/extras/index.ts,
// and may be ignored on a first read.
import { PathMap, type PathSet, pathSet, prefixesOf } from '../formats/path-map'
import {
  type Answer,
  type Choice,
  type Decision,
  type ExtraSources,
  type FileToSync,
  LEFT_OUT,
  type UndecidedKey,
  type ValueSource,
} from './decision'
import { compareKeys, displacedBy, isMissing, type Key, type Move } from './keys'
import { findMoves, isBesideOldKey, oldKeyGoes } from './rename-map'
import { withoutRequiredDefaults } from './required'
import { walkKeys } from './walk'

export function sync(file: FileToSync, extras: readonly ExtraSources[] = []): Decision[] {
  // First, `rename-map` gives a key that the local file lacks the value of its old name. It then counts as local.
  const moves = findMoves(file, extras)
  const keys = moves.length > 0 ? compareKeys(file.settings, file.dist.document.root, file.local, moves) : file.keys
  return decide(file, keys, moves, extras)
}

/** Then the first source that has a choice for a key decides it. */
export function decide(
  file: FileToSync,
  keys: readonly Key[],
  moves: readonly Move[],
  extras: readonly ExtraSources[],
): Decision[] {
  const sources: ValueSource[] = [
    fromEnvMap(file),
    ...extras.flatMap(({ override }) => override ?? []),
    fromAnswer(file),
    removeIfOutdated(file, moves),
    fromLocalFile,
    ...extras.flatMap(({ whenMissing }) => whenMissing ?? []),
    fromDefault(file),
  ]
  const decisions = walkKeys(file, keys, moves, extras, (key) => {
    for (const source of sources) {
      const choice = source(key)
      if (choice) return choice
    }
    return undefined
  })
  return file.postponesRequiredKeys ? withoutRequiredDefaults(file, decisions) : decisions
}

/** A variable wins over everything, and sets its key even if the dist file lacks that. */
function fromEnvMap({ variables }: FileToSync): ValueSource {
  return (key) => {
    const given = variables.get(key.path)
    // A variable that does not fit its key stops the build. Until then the key is neither changed nor asked for.
    const value = given?.value ?? key.own?.entry.value ?? key.inDist?.value
    return given && { source: 'environment', value, variable: given.variable, isImposed: true }
  }
}

/** What was typed for a missing key, or with `--reask` for one that has a value. */
function fromAnswer({ answers }: FileToSync): ValueSource {
  return ({ path, inDist, own, role }) => {
    const answer = answers?.get(path)
    const isStillThere = inDist !== undefined || (role === 'unlisted' && own !== undefined)
    return typeof answer === 'object' && isStillThere ? { source: 'answer', value: answer } : undefined
  }
}

/**
 * A key that the dist file lacks is removed, unless `keep-outdated` is on. The old name of a renamed value is such a
 * key too: with `keep-outdated`, the value is copied and not moved.
 */
function removeIfOutdated(file: FileToSync, moves: readonly Move[]): ValueSource {
  const { settings, variables, isCancelled } = file
  const moveFrom = new PathMap(
    moves.flatMap((move) => (move.oldPath && displacedBy(move).length === 0 ? [[move.oldPath, move]] : [])),
  )
  const holdsVariable = pathSet(variables.entries().flatMap(([path]) => prefixesOf(path)))
  return ({ path, role }) => {
    const move = moveFrom.get(path)
    // `env-map` may name a key inside it.
    if (holdsVariable.has(path)) return undefined
    // After a cancel nothing is removed, but a key is still renamed where it stands.
    if (isCancelled && !(move && isBesideOldKey(move))) return undefined
    const goes = move ? oldKeyGoes(file, move) : role === 'outdated' && !settings.keepOutdated
    return goes ? { source: 'outdated', value: undefined } : undefined
  }
}

/** Any value counts, `null` too. */
function fromLocalFile({ own }: UndecidedKey): Choice | undefined {
  return own && { source: 'local', value: own.entry.value }
}

/** What is left is open to a question, and otherwise takes its default. So does a key for which Enter was pressed. */
function fromDefault({ answers }: FileToSync): ValueSource {
  const pathsWhere = (fits: (answer: Answer) => boolean): PathSet =>
    pathSet((answers?.entries() ?? []).flatMap(([path, answer]) => (fits(answer) ? prefixesOf(path) : [])))
  const [answered, cancelled] = [
    pathsWhere((answer) => answer !== 'cancelled'),
    pathsWhere((answer) => answer === 'cancelled'),
  ]
  return (key) => {
    if (!key.default || (!isMissing(key) && key.role !== 'unlisted')) return key.default
    if (answered.has(key.path)) return { ...key.default, source: 'answer' }
    return cancelled.has(key.path) && key.role !== 'unlisted' ? LEFT_OUT : { mayAsk: true, ...key.default }
  }
}
