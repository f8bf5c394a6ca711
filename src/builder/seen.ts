// .params/seen.json: what earlier builds saw in the dist files, so that a build says a thing once and can follow a key.
// It holds no value, and a build does without it wherever it cannot be read or written.

import { isJsonObject, type JsonObject, parseJsonObject } from '../formats/json/data'
import { readText } from '../formats/text/text-file'
import { NAMES } from '../project/setting-rules'
import { attempt, ParamsError } from '../system/errors'
import { path } from '../system/node'

export const SEEN_VERSION = 1

/** For a file with habits. */
export interface Seen {
  keys: string[]
  /** Commented-out options that have been offered. */
  options: string[]
  /** Keys that were named as commented out by their owner. */
  off: string[]
}

export interface SeenDefaults {
  /** The dist files, if they depend on the environment; another environment's defaults are no change. */
  layers: string
  /** A checksum of their text. */
  text: string
  /** `name:default` for each key that they ever had, both as checksums. One text, which is far quicker to read. */
  marks: string
  /** Checksums of the changes that have been named. */
  told: string[]
}

/** A key's name in a local file. */
export type Whereabouts = [file: string, name: string]

/** The names that one value has gone by. The last is the one that was in force last. */
export type Trail = Whereabouts[]

/** `files` and `defaults` are by local file. */
export interface Memory {
  files: JsonObject
  defaults: JsonObject
  trails: Trail[]
  /** By sealed file: a checksum of it from when its secret was copied to a local file. */
  copies: JsonObject
  /** A later release wrote it, so we neither read nor replace it. */
  isNewer: boolean
}

export function seenFile(home: string): string {
  return path.posix.join(home, '.params/seen.json')
}

export function readMemory(root: string, home: string): Memory {
  const data = attempt(() => parseJsonObject(readText(root, seenFile(home))?.text ?? '{}', seenFile(home)))
  const isNewer = !(data instanceof ParamsError) && typeof data.version === 'number' && data.version > SEEN_VERSION
  const { files, defaults, trails, copies } = data instanceof ParamsError || isNewer ? ({} as JsonObject) : data
  const isTrail = (trail: unknown): trail is Trail =>
    Array.isArray(trail) && trail.length > 1 && trail.every((place) => NAMES.accepts(place) && place.length === 2)
  return {
    files: isJsonObject(files) ? files : {},
    defaults: isJsonObject(defaults) ? defaults : {},
    trails: Array.isArray(trails) ? trails.filter(isTrail) : [],
    copies: isJsonObject(copies) ? copies : {},
    isNewer,
  }
}

export function seenIn({ files }: Memory, file: string): Seen | undefined {
  const seen = files[file]
  const isSound = isJsonObject(seen) && [seen.keys, seen.options, seen.off].every(NAMES.accepts)
  return isSound ? (seen as unknown as Seen) : undefined
}

export function defaultsIn({ defaults }: Memory, file: string): SeenDefaults | undefined {
  const seen = defaults[file]
  const isSound =
    isJsonObject(seen) &&
    [seen.layers, seen.text, seen.marks].every((text) => typeof text === 'string') &&
    NAMES.accepts(seen.told)
  return isSound ? (seen as unknown as SeenDefaults) : undefined
}
