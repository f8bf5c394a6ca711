// All that a plan is made from. It is plain data: `read-input.ts` has done the reading.

import type { Dist } from '../../checkout/dist'
import type { Finding } from '../../findings/finding'
import { PathMap, pathSet } from '../../formats/path-map'
import type { Document, Node, Path } from '../../formats/tree'
import type { Blanks } from '../../guesses/blanks'
import type { FileSettings } from '../../project/file-settings'
import type { Supplier } from '../../project/key-suppliers'
import { flatten, type Key, KeyView } from '../../project/keys'
import type { FileMemory } from '../../project/memory'
import type { ShelfItem } from '../shelf'

/** A local file with its dist file. */
export interface FilePair {
  settings: FileSettings
  dist: Dist
  /** Undefined if it does not exist, or is blank. It then starts as the dist file's text. */
  local: Document | undefined
}

export interface PlanInput extends FilePair {
  /** The real variables that `env-map` and `env-prefix` name. */
  variables: ReadonlyMap<string, string>
  /** By variable, where the app gets it from if this file lacks it. */
  suppliers: ReadonlyMap<string, Supplier>
  /** The environment's name, unless that is dev or test. */
  liveEnvironment: string | undefined
  secrets: SecretsToCopy
  blanks: Blanks
  remembered: FileMemory
  /** The dist file as it was at the last build, if it has changed since. The local file stands in if none is recorded. */
  earlierDist: Document | undefined
  /** The other .env files of its folder that the app loads, and that no entry builds. Only read if a key may be renamed. */
  overrides: readonly Document[]
  /** Every likely rename is taken as real, without a question. */
  acceptsRenames: boolean
  elsewhere: Elsewhere
  /** Keys whose values another file takes over in this run. */
  movedAway: readonly Path[]
  /** Names and globs to ask for again. */
  reask: readonly string[]
  /** No default is taken without somebody's consent. */
  strict: boolean
  /** A `@required` key with no answer stays missing, and does not stop the build. */
  leavesRequiredKeys: boolean
  /** Undefined until somebody has been asked. */
  answers: Answers | undefined
  /** They broke off. A key with no answer then stays missing, and nothing is removed. */
  isCancelled: boolean
}

/**
 * A plain Enter is `'default'`, or `'random'` where that is on offer. Yes to a changed default is `'new default'`. The
 * answer to a likely rename stands under the old key's path.
 */
export type Answer = Node | 'default' | 'random' | 'new default' | 'renamed' | 'not renamed'

export type Answers = PathMap<Answer>

/** The keys that the vault has a secret for, if the file is to get copies. `text` is undefined for one that does not open. */
export interface SecretsToCopy {
  keys: { path: Path; text: string | undefined }[]
  findings: Finding[]
}

export const NO_SECRETS: SecretsToCopy = { keys: [], findings: [] }

/** The places outside its own file where a key's value may be. */
export interface Elsewhere {
  /** The values that earlier builds have taken out of the package's files. */
  shelf: readonly ShelfItem[]
  /** The other configured files of the package. */
  neighbours: readonly Neighbour[]
  /** For a file that is new: those that earlier builds looked after, and whose dist files are gone. */
  predecessors: readonly Neighbour[]
  /** By name, the files that a value has been in and that are not configured on this branch. */
  formerFiles: ReadonlyMap<string, Document>
}

export interface Neighbour {
  settings: FileSettings
  dist: Document
  local: Document | undefined
  /** What was remembered of it after the last build. */
  remembered?: FileMemory | undefined
  distChecksum?: string
}

export const NOTHING_ELSEWHERE: Elsewhere = { shelf: [], neighbours: [], predecessors: [], formerFiles: new Map() }

/** For a first build with no variables, no history and nobody to ask. */
export function bareInput(pair: FilePair): PlanInput {
  return {
    ...pair,
    variables: new Map(),
    suppliers: new Map(),
    liveEnvironment: undefined,
    secrets: NO_SECRETS,
    blanks: new PathMap(),
    remembered: { trails: [] },
    earlierDist: undefined,
    overrides: [],
    acceptsRenames: false,
    elsewhere: NOTHING_ELSEWHERE,
    movedAway: [],
    reask: [],
    strict: false,
    leavesRequiredKeys: false,
    answers: undefined,
    isCancelled: false,
  }
}

export function keyViewOf(
  { settings, dist, local, blanks, remembered }: PlanInput,
  supplierOf: (variable: string) => Supplier | undefined,
): KeyView {
  const { document, schema } = dist
  return new KeyView({ settings, dist: document.root, schema, local, supplierOf, blanks, seen: remembered.keys })
}

/** Whether a build has a parameter to add or to remove, other than those that variables set. */
export function lacksOrDropsKeys(keys: readonly Key[], overridden = pathSet([])): boolean {
  const differs = (key: Key): boolean => key.state === 'dropped' || (!key.own && key.role === 'parameter')
  return flatten(keys).some((key) => differs(key) && !overridden.covers(key.path))
}

/** Whether a value may have to move although the file has every key. */
export function hasOldNames({ settings, remembered }: Pick<PlanInput, 'settings' | 'remembered'>): boolean {
  return settings.renameMap.length > 0 || remembered.trails.length > 0
}
