// What `sync` is given, and what it gives back.
import type { PathMap } from '../formats/path-map'
import type { Document, Located, Node, Path } from '../formats/tree'
import type { FileSettings } from '../project/file-settings'
import type { ValueOrigin } from './change'
import type { Dist } from './dist'
import type { VariableValue } from './env-map'
import type { Key, Move } from './keys'

/** A local file with its dist file. */
export interface FilePair {
  /** The file's entry in package.json, which has `rename-map`, `keep-outdated` and `env-map`. */
  settings: FileSettings
  dist: Dist
  /** Undefined if it does not exist, or is blank. It then starts as the dist file's text. */
  local: Document | undefined
}

export interface FileToSync extends FilePair {
  /** The keys of both files, as `compareKeys` finds them. */
  keys: Key[]
  /** The values of the variables that `env-map` and `env-prefix` name, by the key that each sets. */
  variables: PathMap<VariableValue>
  /** Undefined until somebody has been asked. */
  answers: PathMap<Answer> | undefined
  /** The person has cancelled the questions. */
  isCancelled: boolean
  /** Names and globs of keys to ask for, although they have a value. */
  reask: readonly string[]
  /** No default is taken unless somebody agrees to it. */
  strict: boolean
  /** A `@required` key with no answer stays missing, and does not stop the build. */
  postponesRequiredKeys: boolean
  /** The environment's name, unless that is dev or test. */
  liveEnvironment: string | undefined
}

/** What was typed; or Enter, for the default or for a random value; or that the person cancelled before this question. */
export type Answer = Node | 'default' | 'random' | 'cancelled'

export interface UndecidedKey extends Key {
  /** The decision about the map that it is in. */
  within: Decision | undefined
  /** The choice of its default. Undefined if it has a value already, or the dist file has none for it. */
  default: Choice | undefined
}

/** A key's value, and where that came from. */
export interface Choice {
  /** A key keeps its `local` value, is removed as `outdated`, or stays missing if it is `left out`. */
  source: ValueOrigin | 'local' | 'outdated' | 'left out'
  /** Undefined if the file is not to have the key. */
  value: Node | undefined
  /** Where the value is written already, so that its spelling is copied. */
  written?: Located | undefined
  /** The value is the default, whether or not somebody has agreed to it. */
  isDefault?: boolean
  /** Nobody has given a value, so a person is asked if there is one. */
  mayAsk?: boolean
  /** The value is set from outside the file, so nobody is asked, not even with `--reask`. */
  isImposed?: boolean
  /** The value that it replaces is only a placeholder or a default, so no copy of that is kept. */
  discardsOldValue?: boolean
  /** The file has the key as a comment, which the value replaces. */
  replacesComment?: boolean
  /** The variable that sets it. */
  variable?: string
  /** Where the app gets the value from, if it does not need this file's. */
  suppliedBy?: string
}

export interface Decision extends UndecidedKey, Choice {}

/** Makes the choice for a key, or returns undefined to leave it to the next source. */
export type ValueSource = (key: UndecidedKey) => Choice | undefined

/** Returns more moves, given those that were found before. */
export type FindMoves = (earlier: readonly Move[]) => Move[]

/** What an extra can add to `sync`. */
export interface ExtraSources {
  /** Finds the owner's values in other places, after `rename-map` has had its turn. */
  moves?: FindMoves
  /** The same, for values that are known to be newer than the one that `rename-map` would take. */
  newerMoves?: FindMoves
  /** Tells that a new name has a value elsewhere, so that `rename-map` is not to give it the old name's. */
  hasOwnValue?: (path: Path) => boolean
  /** Ranks just below `env-map`, so it can replace even the owner's value. */
  override?: ValueSource
  /** Ranks just above the default: the owner has no value for the key, and has typed none. */
  whenMissing?: ValueSource
  /** Gives a key another default than the dist file's. The key is asked for all the same. */
  defaultOf?: (key: Key) => Pick<Choice, 'source' | 'value' | 'written'> | undefined
  /** The `unlisted` keys that the extra has a word on. It is asked about all other keys anyway. */
  paths?: readonly Path[]
}

export const LEFT_OUT: Choice = { source: 'left out', value: undefined }
