// A short cut for most installs, at which there is nothing to do and nothing to say. It compares the files as a build
// does, but loads a third of the code. In any doubt it leaves the word to `runBuild`, and a property test holds it to that.
import { plainData } from '../formats/json/data'
import { formatOf, optionsOf, parseDocument } from '../formats/registry'
import { readText, UTF8 } from '../formats/text/text-file'
import { nodeAt, type Path } from '../formats/tree'
import { blanksOf, projectSignsOf } from '../guesses/blanks'
import { isLeftBlank } from '../guesses/placeholders'
import type { ProcessEnv } from '../project/block'
import { isSameEnvironment, soundsDeployed } from '../project/environment-names'
import { type FileSettings, hasLayerPerEnvironment, pathInPackage } from '../project/file-settings'
import { isDependency } from '../project/installed'
import { findBlock } from '../project/manifest'
import { type FileMemory, type Memory, memoryOfFile, namesOfKeys, readMemory, seenInDist } from '../project/memory'
import { nameOf } from '../project/names'
import { type Project, readProject } from '../project/project'
import { projectSettings } from '../project/project-settings'
import { conform } from '../schema/annotations'
import { asksToGenerate } from '../schema/generated'
import type { FilePair } from '../sync/decision'
import { combineDist } from '../sync/dist'
import { compareKeys, flatten, type Key } from '../sync/keys'
import { checksum } from '../system/checksum'
import { ifPossible } from '../system/errors'
import { path } from '../system/node'
import { exists, statOf } from '../system/read'
import { isCi } from '../tools/ci'
import { omitsDevDependencies } from '../tools/package-managers/running'
import { DUMP_FILE } from '../variables/dump'
import type { BuildReport, FileReport } from './api'

/** An entry with any other setting gets the whole build, so that a new setting cannot be overlooked here. */
const PLAIN_SETTINGS =
  /^(?:file|example|dist-file|format|description|parameter-keys?|keep-outdated|env-map|recursive|references|ask|strict|sample-secrets)$/
const NAMES_OTHER_ENVIRONMENT = /(?:APP|NODE)_ENV(?!=["']?dev(?:elopment)?["']?\r?$)/m

/** The report of a build in `root` with no options, if all of it is that each file is up to date. */
export function reportIfInStep(root: string, processEnv: ProcessEnv, isHook: boolean): BuildReport | undefined {
  const files = ifPossible(() => {
    const project = readProject(root)
    const { files } = project
    // A hook says that it skips an example in CI, and in a dependency.
    const isSkipped = isHook && (isDependency(root) || (files.some(({ isExample }) => isExample) && isCi(processEnv)))
    if (isSkipped || !hasOnlyPlainSettings(project) || !isPlainDevelopment(root, processEnv)) return undefined
    const memory = readMemory(root, '.')
    return files.every((settings) => isInStep(root, settings, memory, processEnv)) ? files : undefined
  })
  const reports = files?.map(({ file }): FileReport => ({ file, status: 'unchanged', changes: [], problems: [] }))
  return reports && { dryRun: false, cancelled: false, files: reports, warnings: [], findings: [] }
}

function hasOnlyPlainSettings({ root, manifest, files, textFiles, findings }: Project): boolean {
  const entries = [findBlock(root, '.', manifest).block ?? []].flat()
  const settings = projectSettings(manifest)
  return (
    entries.length > 0 &&
    entries.every((entry) => Object.keys(entry).every((name) => PLAIN_SETTINGS.test(name))) &&
    textFiles.length + findings.length + settings.findings.length === 0 &&
    new Set(files.map(({ file }) => path.normalize(file))).size === files.length &&
    settings.dotenvDir === undefined &&
    // A vault, a dump and the copies that `move-in` keeps each have warnings of their own.
    ![settings.secretsDir, DUMP_FILE, '.params/moved'].some((name) => exists(root, name))
  )
}

function isPlainDevelopment(root: string, processEnv: ProcessEnv): boolean {
  const isDev = (name: string | undefined): boolean => !name || isSameEnvironment('dev', name)
  const saysNothingElse = (file: string): boolean =>
    !exists(root, file) || !NAMES_OTHER_ENVIRONMENT.test(plainText(root, file) ?? 'APP_ENV')
  return (
    !processEnv.PARAMS_SKIP &&
    isDev(processEnv.APP_ENV) &&
    isDev(processEnv.NODE_ENV) &&
    !omitsDevDependencies(processEnv) &&
    ['.env', '.env.local', '.env.dist'].every(saysNothingElse)
  )
}

function isInStep(root: string, settings: FileSettings, memory: Memory, processEnv: ProcessEnv): boolean {
  const { file, format, distFiles, envMap } = settings
  const distFile =
    distFiles.length === 1 && !hasLayerPerEnvironment(settings) && distFiles[0]?.find((name) => exists(root, name))
  if (!distFile || settings.filePattern || soundsDeployed(file)) return false
  if (envMap.some(([, variable]) => processEnv[variable] !== undefined)) return false
  const [distText, text] = [plainText(root, distFile), plainText(root, file)]
  if (!distText || !text || asksToGenerate(text) || statOf(root, file)?.ino === statOf(root, distFile)?.ino)
    return false

  // A changed dist file may have new defaults, options or names, even if it has no new key.
  const remembered = memoryOfFile(memory, pathInPackage(settings))
  const { defaults, trails } = remembered
  if (defaults?.text !== checksum(distText) || defaults.layers !== '' || trails.length > 0) return false
  const dist = combineDist(settings, [parseDocument(format, distText, distFile)])
  const pair = { settings, dist, local: parseDocument(format, text, file) }
  const keys = flatten(compareKeys(settings, dist.document.root, pair.local))
  return (
    keys.every((key) => staysAsItIs(pair, key, remembered)) &&
    hasNothingToRemember(pair, remembered) &&
    hasValidValues(pair) &&
    (!settings.isExample || hasNoOpenBlank(root, pair, keys, remembered))
  )
}

/** Undefined for a pipe, which may give its text only once, and for a text in another encoding, which may get a warning. */
function plainText(root: string, file: string): string | undefined {
  const found = statOf(root, file)?.isFile() ? readText(root, file) : undefined
  return found?.encoding === UTF8 ? found.text : undefined
}

function staysAsItIs({ settings, dist }: FilePair, { path, role, own, inside }: Key, remembered: FileMemory): boolean {
  const kind = own?.entry.value.kind
  if (!kind || inside) return kind === 'map'
  if (role === 'outdated' && !settings.keepOutdated) return false
  // A key that the dist file once had is named, also inside a map.
  if (!settings.watchesDroppedKeys) return true
  const name = nameOf(settings, path)
  return kind !== 'map' && (role !== 'outdated' || !seenInDist(remembered)(name) || optionsOf(dist.document).has(name))
}

function hasNothingToRemember({ settings, dist: { document } }: FilePair, { keys: seen }: FileMemory): boolean {
  if (!seen) return !settings.respectsCommentedOut && !settings.isExample
  const { keys, options, off, passedOver: _, ...open } = seen
  return (
    off.length + Object.keys(open).length === 0 &&
    keys.join() === namesOfKeys(settings, document.root).join() &&
    [...optionsOf(document)].every((name) => options.includes(name))
  )
}

function hasValidValues({ settings, dist: { schema }, local }: FilePair): boolean {
  const isValid = (path: Path): boolean => {
    const [value, annotations] = [nodeAt(local?.root, path), schema.at(path)]
    const isText = formatOf(settings).hasOnlyText || annotations.secret === true
    return !value || conform(plainData(value), annotations, isText).problem === undefined
  }
  return schema.findings.length === 0 && [...schema.annotated.values()].every(({ path }) => isValid(path))
}

/** A blank that its owner has passed over, or that the app can do without, is not open. */
function hasNoOpenBlank(root: string, pair: FilePair, keys: readonly Key[], { keys: seen }: FileMemory): boolean {
  const { settings, dist } = pair
  const passedOver = seen?.passedOver ?? []
  const left = keys.filter(({ path, own }) => own && isLeftBlank({ path, value: own.entry.value }))
  if (left.length + passedOver.length === 0) return true
  const sources = { settings, dist: dist.document.root, schema: dist.schema, isLive: false }
  const blanks = blanksOf(sources, () => projectSignsOf(root, settings))
  const names = blanks.entries().map(([path]) => nameOf(settings, path))
  return (
    left.every(({ path }) => !blanks.get(path)?.mustBeFilled || passedOver.includes(nameOf(settings, path))) &&
    passedOver.join() === names.filter((name) => passedOver.includes(name)).join()
  )
}
