// .params/seen.json: the names that the last build saw in each example, so that it says a thing once.
// It holds no value, and a build does without it wherever it cannot be read or written.
import path from 'node:path'
import { isJsonObject, type JsonObject, parseJsonObject } from '../formats/json/data'
import { readText } from '../formats/text/text-file'
import { NAMES } from '../project/setting-rules'
import { attempt, ParamsError } from '../system/errors'

export const SEEN_VERSION = 1

export interface Seen {
  keys: string[]
  /** Commented-out options that have been offered. */
  options: string[]
  /** Keys that were named as commented out by their owner. */
  off: string[]
}

export function seenFile(home: string): string {
  return path.posix.join(home, '.params/seen.json')
}

/** By local file; undefined if a later release wrote it, which we then leave alone. */
export function readSeenFiles(root: string, home: string): JsonObject | undefined {
  const data = attempt(() => parseJsonObject(readText(root, seenFile(home))?.text ?? '{}', seenFile(home)))
  const { version, files } = data instanceof ParamsError ? ({} as JsonObject) : data
  if (typeof version === 'number' && version > SEEN_VERSION) return undefined
  return isJsonObject(files) ? files : {}
}

export function readSeen(root: string, home: string, file: string): Seen | undefined {
  const seen = readSeenFiles(root, home)?.[file]
  const isSound = isJsonObject(seen) && [seen.keys, seen.options, seen.off].every(NAMES.accepts)
  return isSound ? (seen as unknown as Seen) : undefined
}
