// Nest, Bun, Next and dotenv copy .env into process.env before we run. Taken for real variables, those copies would
// beat .env.production.

import { definitionsIn, Expander } from '../formats/dotenv/expand'
import { readAsDotenvDoes } from '../formats/dotenv/other-reader'
import type { DotenvDocument, DotenvEntry } from '../formats/dotenv/read'
import type { ProcessEnv } from '../project/block'
import { variableIn } from '../project/environment'
import { isSameEnvironment } from '../project/environment-names'
import { attempt } from '../system/errors'
import { namesAtStart } from '../system/start-environment'

/** The variables that have this file's value. None unless all its names are set, as they are after a host has read it. */
export function matchingVariables(document: DotenvDocument, processEnv: ProcessEnv): string[] {
  const real = (name: string): string | undefined => variableIn(processEnv, name)
  const { entries, written } = document.root
  if (!written.every(({ key }) => real(key) !== undefined)) return []
  const expander = new Expander(definitionsIn(document), { real })
  const readings = ({ key, valueStart }: DotenvEntry): unknown[] => {
    const raw = readAsDotenvDoes(document.text, valueStart)
    // Bun and Next also expand inside single quotes, and drop a `$word` that is not set.
    const eager = raw.replace(/\\\$|\$\{?(\w+)\}?/g, (_, name?: string) => (name ? (real(name) ?? '') : '$'))
    return [raw, eager, attempt(() => expander.fileValueOf(key))]
  }
  return written
    .filter((entry) => entries.get(entry.key) === entry && readings(entry).includes(real(entry.key)))
    .map(({ key }) => key)
}

/** Those of the matching variables that a host has put into this process's environment. */
export function copiedFrom(document: DotenvDocument): string[] {
  const matching = matchingVariables(document, process.env)
  if (matching.length === 0) return []
  const atStart = namesAtStart()
  // A worker of Next starts with its parent's copies.
  const copies =
    atStart && !atStart.has('__NEXT_PROCESSED_ENV')
      ? matching.filter((name) => !atStart.has(name))
      : // Nobody sets most of a file's variables by hand to just the file's values.
        matching.filter(() => matching.length > Math.max(1, document.root.entries.size / 2))
  // A file's APP_ENV=staging has to outlive the NODE_ENV that the host sets.
  return copies.filter((name) => name !== 'APP_ENV' || isSameEnvironment('dev', process.env.APP_ENV ?? ''))
}
