// .params/examples.json: the text that each example had when its copy was last in step, and the copies that were replaced.

import { isJsonObject, parseJsonObject } from '../../formats/json/data'
import { readText } from '../../formats/text/text-file'
import { attempt, ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { MAX_SHELF_BYTES } from '../../system/read'
import { refuseNewerFormat } from '../../system/stored-version'
import type { FileWrite } from '../../system/write'

const VERSION = 1

export interface TextRecord {
  /** By local file. */
  examples: Record<string, unknown>
  /** `keptIn` has the very bytes that `file` had before a merge. */
  replaced: { file: string; keptIn: string; date: string }[]
}

export const recordFile = (home: string): string => path.posix.join(home, '.params/examples.json')

export const earlierFolder = (home: string): string => path.posix.join(home, '.params/earlier')

/** A damaged one counts as empty, since a build then changes no file that exists. */
export function readRecord(root: string, home: string): TextRecord {
  const file = recordFile(home)
  const data = attempt(() => parseJsonObject(readText(root, file, MAX_SHELF_BYTES)?.text ?? '{}', file))
  if (data instanceof ParamsError) return { examples: {}, replaced: [] }
  refuseNewerFormat(data.version, VERSION, file)
  return {
    examples: isJsonObject(data.examples) ? data.examples : {},
    replaced: Array.isArray(data.replaced) ? data.replaced : [],
  }
}

export function recordWrite(home: string, record: TextRecord): FileWrite {
  return { name: recordFile(home), content: `${JSON.stringify({ version: VERSION, ...record }, null, 2)}\n` }
}
