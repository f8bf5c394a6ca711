import { type Finding, findingAt } from '../findings/finding'
import { readWithoutDump } from './cascade'
import type { DotenvFiles } from './dotenv-files'
import { DUMP_FILE, dumpOf, readDump } from './dump'

/** `willChange` says that a build is about to write one of the files. */
export function staleDump(files: DotenvFiles, willChange = false): Finding[] {
  const dump = readDump(files.root)
  if (!dump) return []
  const { documents, definitions } = readWithoutDump(files, () => undefined, dump.environment)
  const { isDeepStrictEqual } = process.getBuiltinModule('node:util')
  // A deploy may ship the dump without the files.
  const isCurrent = documents.length === 0 || isDeepStrictEqual(dump, dumpOf(dump.environment, definitions))
  if (isCurrent && !willChange) return []
  const cause = 'it is stale: the app reads it in place of the .env files, which have changed since.'
  return [
    findingAt({ file: DUMP_FILE }, 'STALE_DUMP', cause, `Run "params dump-env ${dump.environment}", or delete it.`),
  ]
}
