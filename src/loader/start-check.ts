// Whether the local files and the variables are fit for the app to start on.

import { KeyStates } from '../checkout/key-states'
import { unfitSecrets } from '../checkout/unfit-secrets'
import { errorOf, type Finding, findingAt, isError, type RatedFinding, rate, someOf } from '../findings/finding'
import type { FindingCode } from '../findings/table'
import { isDotenv } from '../formats/registry'
import type { Document } from '../formats/tree'
import { sampleFinding } from '../guesses/samples'
import { mergeDists } from '../project/dist-files'
import { isDevelopmentOrTest, isSameEnvironment } from '../project/environment-names'
import { type FileSettings, hasLayerPerEnvironment } from '../project/file-settings'
import { nameOf } from '../project/names'
import { mayHaveAnnotations, Schema } from '../schema/schema'
import { compareKeys } from '../sync/keys'
import { ParamsError, throwIfAny } from '../system/errors'
import { paramsCommand } from '../tools/package-managers/running'
import { liveSampleVariables } from '../variables/committed-defaults'
import { environmentOfFile } from '../variables/dotenv-files'
import { warnInProcess } from '../variables/process-warnings'
import { supplierOf } from '../variables/supplier'
import type { Variables } from '../variables/variables'
import type { App } from './app'
import { invalidVariables } from './invalid-variables'

const MAX_LINES = 10

/** Throws one error with every problem, and otherwise gives the warnings to the process. */
export function checkAtStart(app: App): void {
  const findings = findingsAtStart(app)
  if (findings.length > 0) throwOrWarn(app.project.root, rate(findings, 'start'))
}

export function findingsAtStart(app: App): Finding[] {
  const isDeployed = !isDevelopmentOrTest(app.variables.environment)
  return [...findingsOfLocalFiles(app), ...(isDeployed ? liveSampleVariables(app.variables, app.project) : [])]
}

function throwOrWarn(root: string, findings: readonly RatedFinding[]): void {
  const errors = findings.filter(isError).map(errorOf)
  const rest = errors.length - MAX_LINES
  const summary = rest > 0 ? [new ParamsError('INVALID_VALUE', [`There are ${rest} more.`, 'Run "params check".'])] : []
  throwIfAny([...errors.slice(0, MAX_LINES), ...summary])
  warnInProcess(root, findings)
}

export function findingsOfLocalFiles(app: App): Finding[] {
  const { variables, files } = app
  return filesOfApp(app).flatMap(({ settings, distFiles }) => {
    const { file, format } = settings
    if (!isDotenv(settings))
      return findingsOfKeys(
        settings,
        files.layers(settings),
        files.text(file) && files.document(file, format),
        variables,
      )
    // A variable is optional, and may hold anything, unless an annotation says otherwise.
    const hasAnnotations = distFiles.some((name) => mayHaveAnnotations(files.text(name)?.text ?? ''))
    return hasAnnotations ? invalidVariables(settings, new Schema(files.layers(settings)), variables) : []
  })
}

/** The configured files that the app reads in this environment. One that is deployed without a dist file is left out. */
export function filesOfApp({ project, variables, files }: App): { settings: FileSettings; distFiles: string[] }[] {
  return project.files
    .filter((settings) => isReadByApp(settings, variables))
    .map((settings) => ({ settings, distFiles: files.distFiles(settings).present }))
    .filter(({ distFiles }) => distFiles.length > 0)
}

/** False for the .env file of another environment, or of another program such as Compose. */
function isReadByApp(settings: FileSettings, { environment, files }: Variables): boolean {
  const { file, devOnly } = settings
  if (devOnly && isSameEnvironment('prod', environment)) return false
  if (!isDotenv(settings)) return true
  return files.isInCascade(file) && isSameEnvironment(environmentOfFile(file) ?? environment, environment)
}

function findingsOfKeys(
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
  const names = new KeyStates(sources)
    .keysIn('missing', compareKeys(settings, sources.dist, local))
    .map(({ path }) => nameOf(settings, path))
  const { environment } = variables
  const samples = (isDevelopmentOrTest(environment) ? [] : unfitSecrets(sources, local.root)).map(({ path, state }) =>
    sampleFinding({ file, name: nameOf(settings, path) }, state, environment),
  )
  return [...(names.length > 0 ? report('MISSING_KEY', `it lacks ${someOf(names)}.`) : []), ...samples]
}
