// Where a finding about one key points to.

import type { Subject } from '../findings/finding'
import { placeAt } from '../formats/text/lines'
import { entryAt, type Path } from '../formats/tree'
import { nameOf } from '../project/names'
import type { FilePair } from './plan/input'

export function keyInDist({ settings, dist }: FilePair, path: Path): Subject & { name: string } {
  return { ...(dist.schema.placeOf(path) ?? { file: settings.file }), name: nameOf(settings, path) }
}

/** Undefined if the local file does not have the key yet. */
export function keyInLocal({ settings, local }: FilePair, path: Path): (Subject & { name: string }) | undefined {
  const entry = entryAt(local?.root, path)
  return local && entry && { ...placeAt(local, entry.start), name: nameOf(settings, path) }
}

/** At its line if it has one, and otherwise only in the file. */
export function keyInFile(pair: FilePair, path: Path): Subject & { name: string } {
  return keyInLocal(pair, path) ?? { file: pair.settings.file, name: nameOf(pair.settings, path) }
}
