// .params/seen.json: what earlier builds saw in the dist files, so that a build says a thing once and can follow a key.
// It holds no value, and a build does without it wherever it cannot be read or written.

import { isJsonObject, type JsonObject, parseJsonObject } from '../formats/json/data'
import { readText } from '../formats/text/text-file'
import type { Mapping } from '../formats/tree'
import { checksum } from '../system/checksum'
import { ifPossible } from '../system/errors'
import { lazily } from '../system/lazily'
import { path } from '../system/node'
import type { FileWrite } from '../system/write'
import type { FileSettings } from './file-settings'
import { NAMES } from './setting-rules'

export const SEEN_VERSION = 1

/** For a file that respects commented-out keys, or remembers its blanks. */
export interface SeenKeys {
  /** Those of the dist file, to tell one that it drops from one of the owner's own. */
  keys: string[]
  /** Commented-out options that have been offered. */
  options: string[]
  /** Keys that have been reported as commented out by their owner. */
  off: string[]
  /** Blanks that their owner was asked for, and left as they were. */
  passedOver?: string[] | undefined
  /** Blanks that a build wrote as comments with nobody to ask, so that the comment is not their owner's choice. */
  unasked?: string[] | undefined
  /** Keys that the dist file has dropped, and that have been named. */
  dropped?: string[] | undefined
  /** Likely renames that have been named, for as long as the old key is there. */
  renames?: SeenRename[] | undefined
  /** A checksum for each key that has a copy of a secret. It tells the copy from a value of its owner's. */
  copied?: string[] | undefined
}

export interface SeenRename {
  from: string
  to: string
  /** The owner has said that it is no rename. */
  declined?: true | undefined
}

export interface SeenDefaults {
  /** The dist files, if they depend on the environment; another environment's defaults are no change. */
  layers: string
  /** A checksum of their text. */
  text: string
  /** `name:default` for each key that they ever had, both as checksums. One text, which is far quicker to read. */
  marks: string
  /** Checksums of the changes that have been reported. */
  told: string[]
}

/** A key's name in a local file. */
export type FileAndName = [file: string, name: string]

/** The names that one value has gone by. The last is the one that was in force last. */
export type Trail = FileAndName[]

/** What is remembered for one local file. */
export interface FileMemory {
  keys?: SeenKeys | undefined
  defaults?: SeenDefaults | undefined
  /** Those of its package. */
  trails: readonly Trail[]
}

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
  const data = ifPossible(() => parseJsonObject(readText(root, seenFile(home))?.text ?? '{}', seenFile(home))) ?? {}
  const isNewer = typeof data.version === 'number' && data.version > SEEN_VERSION
  const { files, defaults, trails, copies }: JsonObject = isNewer ? {} : data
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

export function memoryOfFile(memory: Memory, file: string): FileMemory {
  return { keys: keysIn(memory, file), defaults: defaultsIn(memory, file), trails: memory.trails }
}

function keysIn({ files }: Memory, file: string): SeenKeys | undefined {
  const seen = files[file]
  const isSound =
    isJsonObject(seen) &&
    [
      seen.keys,
      seen.options,
      seen.off,
      seen.passedOver ?? [],
      seen.unasked ?? [],
      seen.dropped ?? [],
      seen.copied ?? [],
    ].every(NAMES.accepts) &&
    areRenames(seen.renames ?? [])
  return isSound ? (seen as unknown as SeenKeys) : undefined
}

const areRenames = (list: unknown): boolean =>
  Array.isArray(list) && list.every((pair) => isJsonObject(pair) && NAMES.accepts([pair.from, pair.to]))

function defaultsIn({ defaults }: Memory, file: string): SeenDefaults | undefined {
  const seen = defaults[file]
  const isSound =
    isJsonObject(seen) &&
    [seen.layers, seen.text, seen.marks].every((text) => typeof text === 'string') &&
    NAMES.accepts(seen.told)
  return isSound ? (seen as unknown as SeenDefaults) : undefined
}

/** What `copied` holds for a secret. It leaves the key's name out, so that a copy stays one when its key is renamed. */
export const markOfSecret = (text: string): string => checksum(text)

/** By the checksum of a key's name, that of its last default. */
export function checksumsOfDefaults(seen: SeenDefaults | undefined): Map<string, string> {
  return new Map(seen?.marks ? seen.marks.split(' ').map((mark) => mark.split(':') as [string, string]) : [])
}

/** Returns a function that tells whether the dist file has ever had a key of that name. */
export function wasInDist(seen: SeenDefaults | undefined): (name: string) => boolean {
  const checksums = checksumsOfDefaults(seen)
  return (name) => checksums.size > 0 && checksums.has(checksum(name))
}

/** Returns a function that tells whether a build has seen a name in the dist file, as a key or as an option. */
export function seenInDist({ keys, defaults }: FileMemory): (name: string) => boolean {
  const wasKey = lazily(() => wasInDist(defaults))
  const listed = lazily(() => new Set([...(keys?.keys ?? []), ...(keys?.options ?? [])]))
  return (name) => listed().has(name) || wasKey()(name)
}

/** The dotted names under which the keys of a dist file are remembered. */
export function namesOfKeys(settings: FileSettings, map: Mapping, prefix = ''): string[] {
  if (!settings.recursive) return [...map.entries.keys()]
  return [...map.entries.values()].flatMap(({ key, value }) => [
    prefix + key,
    ...(value.kind === 'map' ? namesOfKeys(settings, value, `${prefix}${key}.`) : []),
  ])
}

export const placeId = (place: FileAndName | undefined): string => JSON.stringify(place)

/** Trails that share a place become one. The later trail says which place is in force. */
export function joinTrails(trails: readonly Trail[]): Trail[] {
  const byPlace = new Map<string, Trail>()
  for (const trail of trails) {
    const own = new Set(trail.map(placeId))
    const earlier = [...new Set(trail.flatMap((place) => byPlace.get(placeId(place)) ?? []))]
    const joined = [...earlier.filter((place) => !own.has(placeId(place))), ...trail]
    for (const place of joined) byPlace.set(placeId(place), joined)
  }
  return [...new Set(byPlace.values())]
}

/** .params/ ignores itself before it holds anything. */
export function selfIgnoringFolder(home: string): FileWrite {
  return { name: path.posix.join(home, '.params/.gitignore'), content: '*\n', folderMode: 0o700 }
}

/** The present time, without the characters that a file's name cannot have. */
export function timeStamp(): string {
  return new Date().toISOString().replace(/[-:.]/g, '')
}
