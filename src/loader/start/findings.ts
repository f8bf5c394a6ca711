// Whether the local files and the variables are fit for the app to start on.

import { errorAt, errorOf, type Finding, isError } from '../../findings/finding'
import { someOf } from '../../findings/suggest'
import { parseDocument } from '../../formats/registry'
import { readText } from '../../formats/text/text-file'
import { findDistFiles } from '../../project/dist-files'
import { isSameEnvironment } from '../../project/environment'
import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import { forEnvironment, type Project, readProject } from '../../project/project'
import { paramsCommand } from '../../project/runner'
import { mayHaveAnnotations } from '../../schema/annotations'
import { throwIfAny } from '../../system/errors'
import { path } from '../../system/node'
import { environmentOfFile, isInCascade } from '../../variables/cascade-names'
import type { Variables } from '../../variables/variables'
import { lackingKeys } from './lacking-keys'
import { undefinedVariables, unfitVariables } from './variables'

const MAX_LINES = 10

export interface StartOptions {
  /** So that a caller which reads the same files need not parse them again. */
  parse?: typeof parseDocument
  /** Also what is no reason to refuse. */
  withWarnings?: boolean
}

/** Throws one error with every problem. */
export function refuseStaleStart(
  variables: Variables,
  project = readProject(variables.files.root),
  options?: StartOptions,
): void {
  const errors = startFindings(project, variables, options).filter(isError)
  if (errors.length === 0) return
  const rest = errors.slice(MAX_LINES)
  const summary = errorAt({}, 'INVALID_VALUE', `There are ${rest.length} more.`, 'Run "params check".')
  throwIfAny([...errors.slice(0, MAX_LINES), ...(rest.length > 0 ? [summary] : [])].map(errorOf))
}

export function startFindings(
  project: Project,
  variables: Variables,
  { parse = parseDocument, withWarnings = false }: StartOptions = {},
): Finding[] {
  const { environment } = variables
  const { root, files } = forEnvironment(project, () => environment)
  const params = paramsCommand(variables.processEnv, 'npm')
  return files
    .filter((settings) => servesApp(settings, variables))
    .flatMap((settings) => {
      const { file, filePattern, format, holdsVariables, distFiles } = settings
      // A deployed app may be without its dist files.
      const texts = findDistFiles(root, settings, () => environment).present.map((name) => ({
        name,
        text: readText(root, name)?.text ?? '',
      }))
      if (
        texts.length === 0 ||
        (holdsVariables && !withWarnings && !texts.some(({ text }) => mayHaveAnnotations(text)))
      )
        return []
      const dists = texts.map(({ name, text }) => parse(format, text, name))
      if (holdsVariables) {
        const local =
          withWarnings && variables.cascade.documents.find((each) => each.file === path.posix.normalize(file))
        return [
          ...unfitVariables(settings, dists, variables, params),
          ...(local ? undefinedVariables(dists, local, variables, params) : []),
        ]
      }
      const isLayered = [filePattern, ...distFiles.flat()].some((name) => name?.includes('{env}'))
      const fix = `Run "${params} build${isLayered ? ` --env ${environment}` : ''}".`
      const text = readText(root, file)?.text
      if (text === undefined) return errorAt({ file }, 'NO_LOCAL_FILE', 'the file does not exist.', fix)
      const names = lackingKeys(settings, dists, parse(format, text, file), variables).map((keys) =>
        nameOf(settings, keys),
      )
      return names.length === 0
        ? []
        : errorAt({ file }, 'MISSING_KEY', `it lacks ${someOf(names)}, which the dist file has.`, fix)
    })
}

/** Not the .env file of another environment, or of another program such as Compose. */
function servesApp({ file, holdsVariables, devOnly }: FileSettings, variables: Variables): boolean {
  const { environment, files } = variables
  if (devOnly && isSameEnvironment('prod', environment)) return false
  if (!holdsVariables) return true
  return (
    isInCascade(variables, path.resolve(files.root, file)) &&
    isSameEnvironment(environmentOfFile(file) ?? environment, environment)
  )
}
