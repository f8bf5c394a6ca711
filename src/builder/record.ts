// .params/examples.json: the text that each example had when its local file was last in step, and the files that were replaced.

import { isJsonObject, parseJsonObject } from '../formats/json/data'
import { trimmedLines } from '../formats/text/lines'
import { readText } from '../formats/text/text-file'
import { type FileSettings, pathInPackage } from '../project/file-settings'
import { timeStamp } from '../project/memory'
import { ifPossible } from '../system/errors'
import { refuseNewerFormat } from '../system/file-error'
import { path } from '../system/node'
import { MAX_SHELF_BYTES } from '../system/read'
import { readBytes } from '../system/read-bytes'
import type { FileWrite } from '../system/write'

const VERSION = 1

export interface TextRecord {
  /** By local file. */
  examples: Record<string, unknown>
  /** By local file, the lines that its example has had and has no more. `tidy` tells the owner's comments by them. */
  formerLines?: Record<string, unknown> | undefined
  /** `keptIn` has the very bytes that `file` had before a merge or a `tidy`. */
  replaced: { file: string; keptIn: string; date: string }[]
}

export const recordFile = (home: string): string => path.posix.join(home, '.params/examples.json')

export const earlierFolder = (home: string): string => path.posix.join(home, '.params/earlier')

/** A damaged one counts as empty, since a build then changes no file that exists. */
export function readRecord(root: string, home: string): TextRecord {
  const file = recordFile(home)
  const data = ifPossible(() => parseJsonObject(readText(root, file, MAX_SHELF_BYTES)?.text ?? '{}', file))
  if (!data) return { examples: {}, replaced: [] }
  refuseNewerFormat(data.version, VERSION, file)
  return {
    examples: isJsonObject(data.examples) ? data.examples : {},
    formerLines: isJsonObject(data.formerLines) ? data.formerLines : undefined,
    replaced: Array.isArray(data.replaced) ? data.replaced : [],
  }
}

export function recordWrite(home: string, record: TextRecord): FileWrite {
  return { name: recordFile(home), content: `${JSON.stringify({ version: VERSION, ...record }, null, 2)}\n` }
}

export function recordedExample({ examples }: TextRecord, file: string): string | undefined {
  const text = examples[file]
  return typeof text === 'string' ? text : undefined
}

/** Every line that the builds have seen in the file's example. */
export function recordedLines(record: TextRecord, file: string): string[] {
  const former = record.formerLines?.[file]
  return [...(Array.isArray(former) ? former.map(String) : []), ...trimmedLines(recordedExample(record, file) ?? '')]
}

export function withExample(record: TextRecord, file: string, text: string): TextRecord {
  const present = new Set(trimmedLines(text))
  const former = [...new Set(recordedLines(record, file))].filter((line) => !present.has(line))
  return {
    ...record,
    examples: { ...record.examples, [file]: text },
    formerLines: former.length > 0 ? { ...record.formerLines, [file]: former } : record.formerLines,
  }
}

/** The write that keeps a local file's bytes before it is replaced, and the record that says so. */
export interface KeptFile {
  write: FileWrite
  record: TextRecord
}

export function keepingEarlier(
  root: string,
  settings: Pick<FileSettings, 'home' | 'file'>,
  record: TextRecord,
): KeptFile {
  const file = pathInPackage(settings)
  // With this ending, no linter or test runner takes it for code.
  const keptIn = `${file.replace(/[^\w.-]/g, '_')}.${timeStamp()}.bak`
  const name = path.posix.join(earlierFolder(settings.home), keptIn)
  return {
    write: { name, content: readBytes(root, settings.file) ?? '', mode: 0o600 },
    record: { ...record, replaced: [...record.replaced, { file, keptIn, date: new Date().toISOString() }] },
  }
}
