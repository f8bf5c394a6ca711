// Whether the local files and the variables are fit for the app to start on.

import { errorOf, type Finding, findingAt, isError, rate } from '../../findings/finding'
import { readText } from '../../formats/text/text-file'
import { findDistFiles } from '../../project/dist-files'
import { isSameEnvironment } from '../../project/environment-names'
import type { FileSettings } from '../../project/file-settings'
import { inEnvironment } from '../../project/per-environment'
import { type Project, readProject } from '../../project/project'
import { mayHaveAnnotations } from '../../schema/schema'
import { throwIfAny } from '../../system/errors'
import { path } from '../../system/node'
import { environmentOfFile, isInCascade } from '../../variables/cascade-names'
import type { Variables } from '../../variables/variables'
import { fileFindings, type StartOptions } from './file-findings'

const MAX_LINES = 10

/** Throws one error with every problem. */
export function refuseStaleStart(
  variables: Variables,
  project = readProject(variables.files.root),
  options?: StartOptions,
): void {
  const errors = rate(startFindings(project, variables, options), 'start').filter(isError)
  if (errors.length === 0) return
  const rest = errors.slice(MAX_LINES)
  const summary = findingAt({}, 'INVALID_VALUE', `There are ${rest.length} more.`, 'Run "params check".')
  throwIfAny([...errors.slice(0, MAX_LINES), ...(rest.length > 0 ? [summary] : [])].map(errorOf))
}

export function startFindings(project: Project, variables: Variables, options: StartOptions = {}): Finding[] {
  const { environment } = variables
  const { root, files } = inEnvironment(project, () => environment)
  return files
    .filter((settings) => servesApp(settings, variables))
    .flatMap((settings) => {
      // A deployed app may be without its dist files.
      const texts = findDistFiles(root, settings, () => environment).present.map((name) => ({
        name,
        text: readText(root, name)?.text ?? '',
      }))
      const onlyAnnotationsCount = settings.holdsVariables && !options.withWarnings
      const mayFind = texts.some(({ text }) => !onlyAnnotationsCount || mayHaveAnnotations(text))
      return mayFind ? fileFindings(root, settings, texts, variables, options) : []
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
