// Nest, Bun, Next and dotenv copy .env into process.env before we run. Taken for real variables, those copies would
// beat .env.production.

import { definitionsIn, Expander } from '../formats/dotenv/expand'
import { readAsDotenvDoes } from '../formats/dotenv/other-reader'
import type { DotenvDocument, DotenvEntry } from '../formats/dotenv/read'
import type { ProcessEnv } from '../project/block'
import { isSameEnvironment } from '../project/environment-names'
import { variableIn } from '../project/process-env'
import { ifPossible } from '../system/errors'
import { path } from '../system/node'
import { variableNamesAtStart } from '../system/read-bytes'
import { areAllNamesSet } from './dotenv-files'

/** The variables that have this file's value. None unless all its names are set. */
export function matchingVariables(document: DotenvDocument, processEnv: ProcessEnv): string[] {
  if (!areAllNamesSet(document, processEnv)) return []
  const real = (name: string): string | undefined => variableIn(processEnv, name)
  const { entries, written } = document.root
  const expander = new Expander(definitionsIn(document), { real })
  const readings = ({ key, valueStart }: DotenvEntry): unknown[] => {
    const raw = readAsDotenvDoes(document.text, valueStart)
    // Bun and Next also expand inside single quotes, and drop a `$word` that is not set.
    const eager = raw.replace(/\\\$|\$\{?(\w+)\}?/g, (_, name?: string) => (name ? (real(name) ?? '') : '$'))
    return [raw, eager, ifPossible(() => expander.fileValueOf(key))]
  }
  return written
    .filter((entry) => entries.get(entry.key) === entry && readings(entry).includes(real(entry.key)))
    .map(({ key }) => key)
}

/**
 * The variables of this process that have the file's values, and that it may not have been started with. They are
 * `copies` if the file's other variables all look so too, and `doubtful` if only most do. `others` are the files from which
 * the host may have taken another value.
 */
export function copiedFrom(
  document: DotenvDocument,
  others: () => readonly DotenvDocument[],
): Record<'copies' | 'doubtful', string[]> {
  const matching = matchingVariables(document, process.env)
  if (matching.length === 0 || namesAnotherEnvFile(document.file)) return { copies: [], doubtful: [] }
  // A worker of Next starts with its parent's copies.
  const atStart = [variableNamesAtStart()].find((names) => !names?.has('__NEXT_PROCESSED_ENV'))
  const candidates = [...document.root.entries.keys()].filter((name) => !atStart?.has(name))
  const explained = new Set([matching, ...others().map((other) => matchingVariables(other, process.env))].flat())
  const against = candidates.filter((name) => !explained.has(name)).length
  // A file's APP_ENV=staging has to outlive the NODE_ENV that the host sets.
  const alike = matching.filter(
    (name) => !atStart?.has(name) && (name !== 'APP_ENV' || isSameEnvironment('dev', process.env.APP_ENV ?? '')),
  )
  // One variable alone may as well come from the shell.
  if (against === 0 && (atStart || candidates.length > 1)) return { copies: alike, doubtful: [] }
  return { copies: [], doubtful: alike.length > Math.max(1, against) ? alike : [] }
}

/** Whoever starts Node with `--env-file=.env.e2e` wants that file's values. */
function namesAnotherEnvFile(file: string): boolean {
  const options = process.execArgv.join('\0').matchAll(/(?:^|\0)--env-file(?:-if-exists)?[=\0]([^\0]+)/g)
  return [...options].some(([, named = '']) => path.basename(named) !== path.basename(file))
}
