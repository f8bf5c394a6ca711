// Reads every file that gives parameters or sections, lowest first.

import { definitionsIn } from '../formats/dotenv/expand'
import { parseDotenvDocument } from '../formats/dotenv/read'
import { isDotenv } from '../formats/registry'
import { type Document, isVacant, mappingOf } from '../formats/tree'
import { isSameEnvironment } from '../project/environment-names'
import { type FileSettings, readsVariables } from '../project/file-settings'
import type { Scope } from '../project/names'
import { mayHaveAnnotations } from '../schema/schema'
import { expectKeys } from '../sync/dist'
import { ParamsError, type Place } from '../system/errors'
import { lazily } from '../system/lazily'
import type { Variables } from '../variables/variables'
import type { App } from './app'
import { Importer } from './imports'
import { conventionalFiles, readConfigFile } from './layer-files'

export interface LocalFile {
  settings: FileSettings
  local: Document | undefined
  /** A dist file is only parsed if it has annotations, or if `env-map` or `env-prefix` needs its names. */
  dists: Document[]
  /** Whether a dist file is deployed. Where none is, the local file's own comments give the types. */
  hasDist: boolean
}

export interface Layers {
  /** Each document's root is cut down to its parameters. */
  parameters: Document[]
  sections: Document[]
  files: LocalFile[]
  /** For each parameter that comes from a .env file, the lookup that has its value. */
  dotenvValues: Map<string, (name: string) => string | undefined>
  /** The files in which every percent sign is text. */
  literal: Document[]
  /** The imports that only PHP can read. */
  unread: Place[]
}

const SYMFONY: Scope = { base: ['parameters'], parameterKeys: ['parameters'] }

/** With `fromDist`, the dist files stand in for the local ones, which need not exist. */
export function readLayers(app: App, fromDist: boolean): Layers {
  const { project, variables } = app
  const { root } = project
  const layers: Layers = { parameters: [], sections: [], files: [], dotenvValues: new Map(), literal: [], unread: [] }
  const importer = lazily(() => new Importer(app, layers.unread))
  const add = (document: Document, scope: Scope, references = true): void => {
    if (!references) layers.literal.push(document)
    const hasLayers = references && [...document.root.entries.keys()].some(mayAddLayers)
    for (const layer of hasLayers ? importer().layersOf(document, scope.parameterKeys === undefined) : [document]) {
      const isParameters = scope.base[0] === 'parameters'
      if (scope.parameterKeys && !isParameters && layer.file !== document.file)
        layers.parameters.push(parametersOf(layer, SYMFONY))
      layers.parameters.push(parametersOf(layer, scope))
      const sections = [...layer.root.entries.values()].filter(({ key }) => !isParameters || key !== 'parameters')
      if (sections.length > 0) layers.sections.push({ ...layer, root: mappingOf(sections) })
    }
  }

  for (const file of conventionalFiles(root, variables.environment)) {
    const document = readConfigFile(app.files, file)
    if (document) add(document, SYMFONY)
  }
  const isProduction = !fromDist && isSameEnvironment('prod', variables.environment)
  for (const settings of project.files) {
    // The cascade may have kept a dev-only file: one that itself names the environment.
    if (settings.devOnly && isProduction && !variables.cascade.documents.some(({ file }) => file === settings.file))
      continue
    const file = readLocalFile(app, settings, fromDist)
    layers.files.push(file)
    if (isDotenv(settings)) addDotenv(layers, file, variables, fromDist)
    else
      for (const document of fromDist && file.dists.length > 0 ? file.dists : [file.local])
        if (document) add(document, settings, settings.references)
  }
  return layers
}

const mayAddLayers = (key: string): boolean => key === 'imports' || key.startsWith('when@')

export function parametersOf(document: Document, { base: [key], parameterKeys }: Scope): Document {
  const { entries } = document.root
  if (!parameterKeys) return document
  if (key === undefined)
    return { ...document, root: mappingOf(parameterKeys.flatMap((name) => entries.get(name) ?? [])) }
  expectKeys(document, key)
  const value = entries.get(key)?.value
  return { ...document, root: value?.kind === 'map' && !isVacant(value) ? value : mappingOf() }
}

function readLocalFile({ project, variables, files }: App, settings: FileSettings, fromDist: boolean): LocalFile {
  const { file, filePattern, format, devOnly } = settings
  const { present, absent } = files.distFiles(settings)
  const hasDist = present.length > 0
  const hasLocal = !(fromDist && hasDist) && files.text(file) !== undefined
  // A build makes no file for an environment that has no dist file.
  const isBuilt = hasDist || (project.configured && (filePattern === undefined || absent !== undefined))
  const isOptional = fromDist || devOnly || isDotenv(settings) || !isBuilt
  if (!hasLocal && !isOptional) {
    const fix = `Run "params build${filePattern ? ` --env ${variables.environment}` : ''}" to make it.`
    throw new ParamsError('NO_LOCAL_FILE', ['the file does not exist.', fix], { file })
  }
  const givesNames = fromDist || isDotenv(settings) || readsVariables(settings)
  const dists = (!hasLocal && devOnly && !fromDist ? [] : present)
    .filter((name) => givesNames || mayHaveAnnotations(files.text(name)?.text ?? ''))
    .map((name) => files.document(name, format))
  return { settings, dists, hasDist, local: hasLocal ? files.document(file, format) : undefined }
}

/** The variables that a configured .env file or its dist names are parameters too, with the value that counts. */
function addDotenv(layers: Layers, { local, dists }: LocalFile, variables: Variables, fromDist: boolean): void {
  const isInCascade =
    !local ||
    /^(?:\.\/)?\.env(?:\.|$)/.test(local.file) ||
    variables.cascade.documents.some(({ file }) => file === local.file)
  const lookUp = isInCascade
    ? (name: string): string | undefined => variables.valueOf(name)
    : variables.with(definitionsIn(parseDotenvDocument(local.text, local.file)))
  for (const document of [...dists, ...(local ? [local] : [])]) {
    const isSet = (name: string): boolean => fromDist || (document === local && !isInCascade) || variables.isSet(name)
    const entries = [...document.root.entries.values()].filter(({ key }) => isSet(key))
    layers.parameters.push(
      entries.length < document.root.entries.size ? { ...document, root: mappingOf(entries) } : document,
    )
    for (const { key } of entries) layers.dotenvValues.set(key, lookUp)
  }
}
