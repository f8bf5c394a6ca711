// Whether the local files and the variables are fit for the app to start on.

import { errorOf, type Finding, findingAt, isError, type RatedFinding, rate, someOf } from '../findings/finding'
import type { FindingCode } from '../findings/table'
import { parseDocument } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import type { Document } from '../formats/tree'
import { unfitSecrets } from '../guesses/sample-secrets'
import { sampleFinding } from '../guesses/samples'
import { findDistFiles, mergeDists } from '../project/dist-files'
import { isDevelopmentOrTest, isSameEnvironment } from '../project/environment-names'
import { type FileSettings, hasLayerPerEnvironment } from '../project/file-settings'
import { KeyView, pathsInState } from '../project/keys'
import { nameOf } from '../project/names'
import { inEnvironment } from '../project/per-environment'
import type { Project } from '../project/project'
import { mayHaveAnnotations, Schema } from '../schema/schema'
import { ParamsError, throwIfAny } from '../system/errors'
import { paramsCommand } from '../tools/package-managers/running'
import { liveSampleVariables } from '../variables/committed-defaults'
import { environmentOfFile } from '../variables/dotenv-files'
import { supplierOf } from '../variables/supplier'
import type { Variables } from '../variables/variables'
import { unfitVariables } from './unfit-variables'

const MAX_LINES = 10

/**
 * Throws one error with every problem, and otherwise returns the warnings. A caller that reads the same files passes its
 * own `parse`, which remembers them.
 */
export function checkAtStart(project: Project, variables: Variables, parse = parseDocument): RatedFinding[] {
  const findings = rate(
    [...startFindings(project, variables, parse), ...liveSampleVariables(variables, project)],
    'start',
  )
  const errors = findings.filter(isError).map(errorOf)
  const rest = errors.length - MAX_LINES
  const summary = rest > 0 ? [new ParamsError('INVALID_VALUE', [`There are ${rest} more.`, 'Run "params check".'])] : []
  throwIfAny([...errors.slice(0, MAX_LINES), ...summary])
  return findings
}

export function startFindings(project: Project, variables: Variables, parse = parseDocument): Finding[] {
  const read = (name: string): string | undefined => readText(project.root, name)?.text
  return filesOfApp(project, variables).flatMap(({ settings, distFiles }) => {
    const { file, format, holdsVariables } = settings
    const texts = distFiles.map((name) => ({ name, text: read(name) ?? '' }))
    // A variable is optional, and may hold anything, unless an annotation says otherwise.
    if (holdsVariables && !texts.some(({ text }) => mayHaveAnnotations(text))) return []
    const dists = texts.map(({ name, text }) => parse(format, text, name))
    if (holdsVariables) return unfitVariables(settings, new Schema(dists), variables)
    const text = read(file)
    return unfitKeys(settings, dists, text === undefined ? undefined : parse(format, text, file), variables)
  })
}

/** The configured files that the app reads in this environment. One that is deployed without a dist file is left out. */
export function filesOfApp(project: Project, variables: Variables): { settings: FileSettings; distFiles: string[] }[] {
  const environment = (): string => variables.environment
  return inEnvironment(project, environment)
    .files.filter((settings) => servesApp(settings, variables))
    .map((settings) => ({ settings, distFiles: findDistFiles(project.root, settings, environment).present }))
    .filter(({ distFiles }) => distFiles.length > 0)
}

/** False for the .env file of another environment, or of another program such as Compose. */
function servesApp({ file, holdsVariables, devOnly }: FileSettings, { environment, files }: Variables): boolean {
  if (devOnly && isSameEnvironment('prod', environment)) return false
  if (!holdsVariables) return true
  return files.isInCascade(file) && isSameEnvironment(environmentOfFile(file) ?? environment, environment)
}

function unfitKeys(
  settings: FileSettings,
  dists: readonly Document[],
  local: Document | undefined,
  variables: Variables,
): Finding[] {
  const { file, filePattern } = settings
  const report = (code: FindingCode, cause: string): Finding[] => {
    const option = filePattern || hasLayerPerEnvironment(settings) ? ` --env ${variables.environment}` : ''
    return [findingAt({ file }, code, cause, `Run "${paramsCommand(variables.processEnv, 'npm')} build${option}".`)]
  }
  if (!local) return report('NO_LOCAL_FILE', 'the file does not exist.')
  const sources = {
    settings,
    dist: mergeDists(settings, dists),
    schema: new Schema(dists),
    local,
    supplierOf: (variable: string) => supplierOf(variables, variable),
  }
  const names = pathsInState(new KeyView(sources).keys(), 'missing').map((path) => nameOf(settings, path))
  const { environment } = variables
  const samples = (isDevelopmentOrTest(environment) ? [] : unfitSecrets(sources, local.root)).map(({ path, state }) =>
    sampleFinding({ file, name: nameOf(settings, path) }, state, environment),
  )
  return [...(names.length > 0 ? report('MISSING_KEY', `it lacks ${someOf(names)}.`) : []), ...samples]
}
