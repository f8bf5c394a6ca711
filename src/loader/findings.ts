// The loader's part of `params check`: what would fail when the app starts, and likely mistakes in the .env files.

import { distinct, type Finding, findingAt, findingOf } from '../findings/finding'
import type { Definition } from '../formats/dotenv/expand'
import { mistakesIn, type Readers } from '../formats/dotenv/mistakes'
import type { Reference } from '../formats/dotenv/value'
import { codePageFindings } from '../formats/text/code-pages'
import { readText, type TextFile } from '../formats/text/text-file'
import { isSecretName } from '../guesses/secrecy/names'
import { inEnvironment } from '../project/per-environment'
import { type Project, readProject } from '../project/project'
import { attempt, ParamsError } from '../system/errors'
import { lazily } from '../system/lazily'
import { path } from '../system/node'
import { MAX_FILE_BYTES } from '../system/read'
import { hasExpandingReader } from '../tools/dotenv-readers'
import { committedDefaults } from '../variables/committed-defaults'
import { staleDump } from '../variables/environment-findings'
import { sourceFindings } from '../variables/findings'
import { Variables } from '../variables/variables'
import { unresolvedValues } from './every-value'
import type { LoadEnvOptions } from './load-env'
import { MergedProject } from './merged-project'
import { misreadValues } from './misread-values'
import { isPhpOnly } from './php-only'
import { tooLargeTogether } from './resolved'
import { Resolver } from './resolver'

/** Only the app's own call of load() can supply the first two, and a vault's key is often kept from CI on purpose. */
const CANNOT_BE_CHECKED = new Set(['UNKNOWN_PROCESSOR', 'UNKNOWN_CONSTANT', 'NO_DECRYPTION_KEY'])

export function loadingFindings(root: string, options: LoadEnvOptions): Finding[] {
  const unset: Finding[] = []
  const onUnset = ({ name, braced }: Reference, definition: Definition): void => {
    const subject = { ...definition.place(), name: definition.name }
    const cause = `${definition.name} uses \${${name}}, which is not set.`
    if (braced) unset.push(findingAt(subject, 'UNSET_REFERENCE', cause, `Set it, or write \${${name}:-}.`))
  }
  const findings = orFailure(undefined, () => {
    const project = readProject(root)
    const variables = new Variables(root, project.manifest, { ...options, onUnset })
    return [
      ...orFailure(undefined, () => variableFindings(project, variables)),
      ...unset,
      ...orFailure(undefined, () => staleDump(variables.files)),
      ...orFailure(undefined, () => parameterFindings(project, variables, options)),
    ]
  })
  return distinct(findings)
}

function variableFindings(project: Project, variables: Variables): Finding[] {
  const failureOfValue = (name: string): Finding[] =>
    orFailure(name, () => {
      variables.valueOf(name)
      return []
    })
  return [
    ...variables.settings.findings,
    ...sourceFindings(variables, project),
    ...dotenvFindings(variables, project),
    ...variables.namesInFiles().flatMap(failureOfValue),
  ]
}

function parameterFindings(project: Project, variables: Variables, options: LoadEnvOptions): Finding[] {
  const merged = new MergedProject(
    inEnvironment(project, () => variables.environment),
    variables,
    {},
  )
  const resolver = new Resolver(merged, options)
  const unresolved = [merged.parameters, merged.sections].flatMap((tree) => unresolvedValues(resolver, tree))
  const cause = 'only PHP can read this import, so what it sets is not loaded.'
  return [
    ...unresolved.map(({ name, error }) => failureOf(error, name)),
    ...merged.layers.unread.map((place) => findingAt(place, 'PHP_IMPORT', cause)),
    ...(resolver.resolvedCharacters > MAX_FILE_BYTES
      ? [failureOf(tooLargeTogether(), undefined)]
      : orFailure(undefined, () => misreadValues(resolver))),
  ]
}

/** What `find` finds, or else the error that stops it. A missing local file is the builder's finding. */
function orFailure(name: string | undefined, find: () => Finding[]): Finding[] {
  const outcome = attempt(find)
  if (!(outcome instanceof ParamsError)) return outcome
  return outcome.code === 'NO_LOCAL_FILE' ? [] : [failureOf(outcome, name)]
}

function failureOf(error: ParamsError, name: string | undefined): Finding {
  if (!CANNOT_BE_CHECKED.has(error.code)) return findingOf(error, isPhpOnly(error) ? 'PHP_ONLY' : 'FAILURE', name)
  const finding = findingOf(error, 'NOT_CHECKED', name)
  return { ...finding, cause: `not checked: ${finding.cause}` }
}

/** Likely mistakes in the .env files that the app reads, and in any other that is built. */
function dotenvFindings(variables: Variables, project: Project): Finding[] {
  const { root, manifest, files } = project
  const built = files.flatMap(
    ({ file, holdsVariables }) => (holdsVariables && variables.files.read(path.posix.normalize(file))) || [],
  )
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
