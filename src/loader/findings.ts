// The loader's part of `params check`: what would fail when the app starts, and likely mistakes in the .env files.

import { distinct, type Finding, findingAt, findingOf } from '../findings/finding'
import type { Definition } from '../formats/dotenv/expand'
import { mistakesIn, type Readers } from '../formats/dotenv/mistakes'
import type { Reference } from '../formats/dotenv/value'
import { codePageFindings } from '../formats/text/code-pages'
import { readText, type TextFile } from '../formats/text/text-file'
import { hasExpandingReader } from '../project/other-readers'
import { type Project, readProject } from '../project/project'
import { isSecretName } from '../schema/secret-names'
import { attempt, ParamsError } from '../system/errors'
import { path } from '../system/node'
import { MAX_FILE_BYTES } from '../system/read'
import { sourceFindings } from '../variables/findings'
import { staleDump } from '../variables/stale-dump'
import { Variables } from '../variables/variables'
import { unresolvedValues } from './every-value'
import type { LoadEnvOptions } from './load-env'
import { misreadValues } from './misread-values'
import { openResolver } from './open-resolver'
import { isPhpOnly } from './php-only'
import { tooLargeTogether } from './resolved'

/** Only the app's own call of load() can supply the first two, and a vault's key is often kept from CI on purpose. */
const CANNOT_BE_CHECKED = new Set(['UNKNOWN_PROCESSOR', 'UNKNOWN_CONSTANT', 'NO_DECRYPTION_KEY'])

export function loadingFindings(root: string, options: LoadEnvOptions): Finding[] {
  const findings: Finding[] = []
  const tryTo = (name: string | undefined, work: () => unknown): void => {
    const outcome = attempt(work)
    // A missing local file is the builder's finding.
    if (outcome instanceof ParamsError && outcome.code !== 'NO_LOCAL_FILE') findings.push(failureOf(outcome, name))
  }

  tryTo(undefined, () => {
    const onUnset = ({ name, braced }: Reference, definition: Definition): void => {
      const subject = { ...definition.place(), name: definition.name }
      const cause = `${definition.name} uses \${${name}}, which is not set.`
      if (braced) findings.push(findingAt(subject, 'UNSET_REFERENCE', cause, `Set it, or write \${${name}:-}.`))
    }
    const project = readProject(root)
    const variables = new Variables(root, project.manifest, { ...options, onUnset })
    for (const finding of [
      ...variables.settings.findings,
      ...sourceFindings(variables, project),
      ...dotenvFindings(variables, project),
    ])
      findings.push(finding)
    for (const name of new Set(variables.cascade.definitions.map((definition) => definition.name)))
      tryTo(name, () => variables.valueOf(name))
    findings.push(...staleDump(variables.files))
  })
  tryTo(undefined, () => {
    const resolver = openResolver({ ...options, cwd: root })
    for (const tree of [resolver.merged.parameters, resolver.merged.sections])
      for (const { name, error } of unresolvedValues(resolver, tree)) findings.push(failureOf(error, name))
    for (const place of resolver.merged.layers.unread)
      findings.push(findingAt(place, 'PHP_IMPORT', 'only PHP can read this import, so what it sets is not loaded.'))
    if (resolver.resolvedCharacters > MAX_FILE_BYTES) throw tooLargeTogether()
    for (const finding of misreadValues(resolver)) findings.push(finding)
  })
  return distinct(findings)
}

function failureOf(error: ParamsError, name: string | undefined): Finding {
  if (!CANNOT_BE_CHECKED.has(error.code)) return findingOf(error, isPhpOnly(error) ? 'PHP_ONLY' : 'FAILURE', name)
  const finding = findingOf(error, 'NOT_CHECKED', name)
  return { ...finding, cause: `not checked: ${finding.cause}` }
}

/** Of the cascade, and of any other .env file that is built. */
function dotenvFindings(variables: Variables, { root, manifest, files }: Project): Finding[] {
  const built = files.flatMap(
    ({ file, holdsVariables }) => (holdsVariables && variables.files.read(path.posix.normalize(file))) || [],
  )
  const readers: Readers = {
    runsCommands: variables.settings.dotenvCommands,
    othersExpand: hasExpandingReader(manifest),
    isAccidental: (name, owner) =>
      isSecretName(owner) &&
      !isSecretName(name) &&
      variables.definitionsOf(name).length === 0 &&
      variables.real(name) !== undefined,
  }
  return [...new Set([...variables.cascade.documents, ...built])].flatMap((document) => [
    ...mistakesIn(document, readers),
    ...codePageFindings(document.file, readText(root, document.file) as TextFile),
  ])
}
