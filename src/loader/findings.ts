// The loader's part of `params check`: what would fail when the app starts, and likely mistakes in the .env files.

import { isDeepStrictEqual } from 'node:util'
import type { Finding } from '../findings/finding'
import { distinct, findingOf, warningAt } from '../findings/finding'
import type { Definition } from '../formats/dotenv/expand'
import type { DotenvDocument } from '../formats/dotenv/read'
import { codePageFindings } from '../formats/text/encoding'
import { placeAt } from '../formats/text/lines'
import type { TextFile } from '../formats/text/text-file'
import { readText } from '../formats/text/text-file'
import { readManifest } from '../project/manifest'
import { attempt, ParamsError } from '../system/errors'
import { readDotenvFiles } from '../variables/cascade'
import { DUMP_FILE, dumpOf, readDump } from '../variables/dump'
import { Variables } from '../variables/variables'
import { unresolvedValues } from './every-value'
import { openResolver } from './load'
import type { LoadEnvOptions } from './load-env'

/** Only the app's own call of load() can supply the first two, and a vault's key is often kept from CI on purpose. */
const CANNOT_BE_CHECKED = new Set(['UNKNOWN_PROCESSOR', 'UNKNOWN_CONSTANT', 'NO_DECRYPTION_KEY'])

export function loadingFindings(root: string, options: LoadEnvOptions): Finding[] {
  const findings: Finding[] = []
  const tryTo = (name: string | undefined, work: () => unknown): void => {
    const outcome = attempt(work)
    // A missing local file is the builder's finding.
    if (outcome instanceof ParamsError && outcome.code !== 'NO_LOCAL_FILE') findings.push(findingOf(outcome, name))
  }

  tryTo(undefined, () => {
    const onUnset = ({ name, braced }: { name: string; braced: boolean }, definition: Definition): void => {
      const subject = { ...definition.place(), name: definition.name }
      const cause = `${definition.name} uses \${${name}}, which is not set.`
      if (braced) findings.push(warningAt(subject, 'UNSET_REFERENCE', cause, `Set it, or write \${${name}:-}.`))
    }
    const variables = new Variables(root, readManifest(root), { ...options, onUnset })
    const { documents, definitions } = variables.cascade
    findings.push(
      ...variables.settings.findings,
      ...documents.flatMap((document) => mistakesIn(document, variables.settings.dotenvCommands)),
    )
    for (const { file } of documents) findings.push(...codePageFindings(file, readText(root, file) as TextFile))
    for (const name of new Set(definitions.map((definition) => definition.name)))
      tryTo(name, () => variables.valueOf(name))
  })
  tryTo(undefined, () => refuseStaleDump(root))
  tryTo(undefined, () => {
    const resolver = openResolver({ ...options, cwd: root })
    for (const tree of [resolver.merged.parameters, resolver.merged.sections])
      for (const { name, error } of unresolvedValues(resolver, tree)) findings.push(findingOf(error, name))
  })
  return distinct(findings).map((finding) =>
    CANNOT_BE_CHECKED.has(finding.code)
      ? { ...finding, severity: 'note', cause: `not checked: ${finding.cause}` }
      : finding,
  )
}

function mistakesIn(document: DotenvDocument, runsCommands: boolean): Finding[] {
  const lines = new Map<string, number | undefined>()
  return document.root.written.flatMap(({ key, parts, start, valueStart, end }) => {
    const subject = { ...placeAt(document, start), name: key }
    const written = document.text.slice(valueStart, end)
    const found = [
      written === '' &&
        document.text[end] === '#' &&
        warningAt(subject, 'SPELLING', `${key} is empty, because # starts a comment.`, 'Put the value in quotes.'),
      lines.has(key) &&
        warningAt(subject, 'SET_TWICE', `${key} is also set on line ${lines.get(key)}; the last one wins.`),
      /^[^'"`{[].*['"]/.test(written) &&
        !parts.join('').match(/['"]/) &&
        warningAt(subject, 'SPELLING', `${key} loses the quotes inside it.`, 'To keep them, quote the whole value.'),
      !runsCommands &&
        parts.some((part) => typeof part !== 'string' && part.kind === 'command') &&
        warningAt(
          subject,
          'COMMAND_NOT_RUN',
          `${key} has a $(command), which stays text unless "dotenv-commands" is on.`,
        ),
    ]
    lines.set(key, subject.line)
    return found.filter((finding) => finding !== false)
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
