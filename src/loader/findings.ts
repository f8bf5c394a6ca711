// The loader's part of `params check`: what would fail when the app starts, and likely mistakes in the .env files.

import { distinct, type Finding, findingAt, findingOf } from '../findings/finding'
import type { Definition } from '../formats/dotenv/expand'
import { mistakesIn, type Readers } from '../formats/dotenv/mistakes'
import type { Reference } from '../formats/dotenv/value'
import { isDotenv } from '../formats/registry'
import { codePageFindings } from '../formats/text/code-pages'
import { readText, type TextFile } from '../formats/text/text-file'
import { isSecretName } from '../guesses/secrecy/names'
import { type Project, readProject } from '../project/project'
import { catching, type ParamsError } from '../system/errors'
import { lazily } from '../system/lazily'
import { path } from '../system/node'
import { MAX_FILE_BYTES } from '../system/read'
import { hasExpandingReader } from '../tools/dotenv-readers'
import { committedDefaults } from '../variables/committed-defaults'
import { staleDump } from '../variables/environment-findings'
import { sourceFindings } from '../variables/findings'
import { Variables } from '../variables/variables'
import type { LoadEnvOptions } from './api'
import { appOf } from './app'
import { unresolvedValues } from './every-value'
import { MergedProject } from './merged-project'
import { misreadValues } from './misread-values'
import { tooLargeTogether } from './resolved'
import { Resolver } from './resolver'
import { PHP_ONLY_ERRORS } from './unknown-names'

/** Only the app's own call of load() can supply the first two, and a vault's key is often kept from CI on purpose. */
const CANNOT_BE_CHECKED = new Set(['UNKNOWN_PROCESSOR', 'UNKNOWN_CONSTANT', 'NO_DECRYPTION_KEY'])

export function loadingFindings(root: string, options: LoadEnvOptions): Finding[] {
  const unset: Finding[] = []
  const onUnset = ({ name, braced }: Reference, definition: Definition): void => {
    const subject = { ...definition.place(), name: definition.name }
    const cause = `${definition.name} uses \${${name}}, which is not set.`
    if (braced) unset.push(findingAt(subject, 'UNSET_REFERENCE', cause, `Set it, or write \${${name}:-}.`))
  }
  const findings = orFailure(() => {
    const project = readProject(root)
    const variables = new Variables(root, project.manifest, { ...options, onUnset })
    return [
      ...orFailure(() => variableFindings(project, variables)),
      ...unset,
      ...orFailure(() => staleDump(variables.files)),
      ...orFailure(() => parameterFindings(project, variables, options)),
    ]
  })
  return distinct(findings)
}

function variableFindings(project: Project, variables: Variables): Finding[] {
  const failureOfValue = (name: string): Finding[] =>
    orFailure(() => {
      variables.valueOf(name)
      return []
    }, name)
  return [
    ...variables.settings.findings,
    ...sourceFindings(variables, project),
    ...dotenvFindings(variables, project),
    ...variables.namesInFiles().flatMap(failureOfValue),
  ]
}

function parameterFindings(project: Project, variables: Variables, options: LoadEnvOptions): Finding[] {
  const merged = new MergedProject(appOf(project, variables))
  const resolver = new Resolver(merged, options)
  const unresolved = [merged.parameters, merged.sections].flatMap((tree) => unresolvedValues(resolver, tree))
  const cause = 'only PHP can read this import, so what it sets is not loaded.'
  return [
    ...unresolved.map(({ name, error }) => failureOf(error, name)),
    ...merged.layers.unread.map((place) => findingAt(place, 'PHP_IMPORT', cause)),
    ...(resolver.resolvedCharacters > MAX_FILE_BYTES
      ? [failureOf(tooLargeTogether())]
      : orFailure(() => misreadValues(resolver))),
  ]
}

/** What `find` finds, or else the error that stops it. A missing local file is the builder's finding. */
function orFailure(find: () => Finding[], name?: string): Finding[] {
  return catching(find, (error) => (error.code === 'NO_LOCAL_FILE' ? [] : [failureOf(error, name)]))
}

function failureOf(error: ParamsError, name?: string): Finding {
  if (!CANNOT_BE_CHECKED.has(error.code))
    return findingOf(error, PHP_ONLY_ERRORS.has(error) ? 'PHP_ONLY' : 'FAILURE', name)
  const finding = findingOf(error, 'NOT_CHECKED', name)
  return { ...finding, cause: `not checked: ${finding.cause}` }
}

/** Likely mistakes in the .env files that the app reads, and in any other that is built. */
function dotenvFindings(variables: Variables, project: Project): Finding[] {
  const { root, manifest, files } = project
  const built = files.filter(isDotenv).flatMap(({ file }) => variables.files.read(path.posix.normalize(file)) ?? [])
  const examples = lazily(() => committedDefaults(variables, project))
  const readers: Readers = {
    isInExample: (line) => examples().some(({ text }) => text.includes(line)),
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
