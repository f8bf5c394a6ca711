// The loader's part of `params check`: what would fail when the app starts, and likely slips in the .env files.

import { isDeepStrictEqual } from 'node:util'
import type { Definition } from '../formats/dotenv/expand'
import type { DotenvDocument } from '../formats/dotenv/read'
import { codePageWarning } from '../formats/text/encoding'
import { placeAt } from '../formats/text/lines'
import { readText, type TextFile } from '../formats/text/text-file'
import { readManifest } from '../project/manifest'
import { attempt, formatPlace, ParamsError } from '../system/errors'
import { readDotenvFiles } from '../variables/cascade'
import { DUMP_FILE, dumpOf, readDump } from '../variables/dump'
import { Variables } from '../variables/variables'
import { unresolvedValues } from './every-value'
import { openResolver } from './load'
import type { LoadEnvOptions } from './load-env'

export interface LoadFindings {
  problems: { name: string | undefined; error: ParamsError }[]
  warnings: string[]
}

/** Only the app's own call of load() can supply these. */
const SUPPLIED_BY_THE_APP = new Set(['UNKNOWN_PROCESSOR', 'UNKNOWN_CONSTANT'])
/** A vault's key is often kept from CI on purpose. */
const isWarning = ({ code }: ParamsError): boolean => SUPPLIED_BY_THE_APP.has(code) || code === 'NO_DECRYPTION_KEY'

export function checkLoading(root: string, options: LoadEnvOptions): LoadFindings {
  const warnings: string[] = []
  const found: LoadFindings['problems'] = []
  const tryTo = (name: string | undefined, work: () => unknown): void => {
    const outcome = attempt(work)
    // A missing local file is the builder's finding.
    if (outcome instanceof ParamsError && outcome.code !== 'NO_LOCAL_FILE') found.push({ name, error: outcome })
  }

  tryTo(undefined, () => {
    const onUnset = ({ name, braced }: { name: string; braced: boolean }, definition: Definition): void => {
      if (braced)
        warnings.push(
          `${formatPlace(definition.place())}: ${definition.name} uses \${${name}}, which is not set. Set it, or write \${${name}:-}.`,
        )
    }
    const variables = new Variables(root, readManifest(root), { ...options, onUnset })
    const { documents, definitions } = variables.cascade
    warnings.push(
      ...variables.settings.warnings,
      ...documents.flatMap((document) => slipsIn(document, variables.settings.dotenvCommands)),
    )
    for (const { file } of documents) warnings.push(...codePageWarning(file, readText(root, file) as TextFile))
    for (const name of new Set(definitions.map((definition) => definition.name)))
      tryTo(name, () => variables.valueOf(name))
  })
  tryTo(undefined, () => refuseStaleDump(root))
  tryTo(undefined, () => {
    const resolver = openResolver({ ...options, cwd: root })
    const { parameters, sections } = resolver.merged
    for (const problem of [...unresolvedValues(resolver, parameters), ...unresolvedValues(resolver, sections)])
      found.push(problem)
  })

  const distinct = [...new Map(found.map((problem) => [problem.error.message, problem])).values()]
  warnings.push(...distinct.filter(({ error }) => isWarning(error)).map(({ error }) => `not checked: ${error.message}`))
  return { problems: distinct.filter(({ error }) => !isWarning(error)), warnings: [...new Set(warnings)] }
}

function slipsIn(document: DotenvDocument, runsCommands: boolean): string[] {
  const lines = new Map<string, number | undefined>()
  return document.root.written.flatMap(({ key, parts, start, valueStart, end }) => {
    const place = placeAt(document, start)
    const written = document.text.slice(valueStart, end)
    const slips = [
      written === '' &&
        document.text[end] === '#' &&
        `${key} is empty, because # starts a comment. Put the value in quotes.`,
      lines.has(key) && `${key} is also set on line ${lines.get(key)}; the last one wins.`,
      /^[^'"`{[].*['"]/.test(written) &&
        !parts.join('').match(/['"]/) &&
        `${key} loses the quotes inside it. To keep them, quote the whole value.`,
      !runsCommands &&
        parts.some((part) => typeof part !== 'string' && part.kind === 'command') &&
        `${key} has a $(command), which stays text unless "dotenv-commands" is on.`,
    ]
    lines.set(key, place.line)
    return slips.filter(Boolean).map((slip) => `${formatPlace(place)}: ${slip}`)
  })
}

function refuseStaleDump(root: string): void {
  const dump = readDump(root)
  if (!dump) return
  const { documents, definitions } = readDotenvFiles(root, {}, dump.environment)
  // A deploy may ship the dump without the files.
  if (documents.length === 0 || isDeepStrictEqual(dump, dumpOf(dump.environment, definitions))) return
  throw new ParamsError(
    'STALE_DUMP',
    `it is stale: the .env files have changed since. Run "params dump-env ${dump.environment}", or delete it.`,
    { file: DUMP_FILE },
  )
}
