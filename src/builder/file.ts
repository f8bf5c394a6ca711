// Gathers what is known of one local file before it is planned.
import type { Checkout } from '../checkout/checkout'
import { type KeySources, KeyStates } from '../checkout/key-states'
import { supplierBeside } from '../checkout/suppliers'
import { PathMap } from '../formats/path-map'
import { isDotenv } from '../formats/registry'
import type { Document, Path } from '../formats/tree'
import { type Blanks, blanksOf, projectSignsOf } from '../guesses/blanks'
import { isSameEnvironment } from '../project/environment-names'
import { type FileSettings, pathInPackage, readsVariables } from '../project/file-settings'
import { type FileMemory, memoryOfFile } from '../project/memory'
import { nameMatcher, nameOf } from '../project/names'
import type { FilePair, FileToSync } from '../sync/decision'
import type { Dist } from '../sync/dist'
import { envOverrides, type VariableValue } from '../sync/env-map'
import { compareKeys, flatten, type Key } from '../sync/keys'
import { ifPossible } from '../system/errors'
import { lazily } from '../system/lazily'
import { path } from '../system/node'
import { MAX_SHELF_BYTES } from '../system/read'
import { CASCADE_FILE, cascadeFilesIn, environmentOfFile } from '../variables/dotenv-files'
import type { Supplier } from '../variables/supplier'
import { parseShelf, type ShelfItem, shelfFile } from './shelf'

export interface FileInBuild extends FileToSync, FileOptions {
  checkout: Checkout
  states: KeyStates
  /** The defaults that we guess will not do. */
  blanks: Blanks
  remembered: FileMemory
  /** It lacks a parameter, or has one that is to be removed. */
  isOutOfStep: boolean
  /** The dist file is not as it was at the last build. */
  hasNewDist: boolean
  /** `rename-map` names some, or earlier builds have seen a value change its name. */
  hasOldNames: boolean
  /** The values that earlier builds have taken out of the package's files. */
  shelf: () => readonly ShelfItem[]
  /** The other files of the package that have an entry. */
  neighbours: () => readonly Neighbour[]
  /** The other .env files of its folder that the app loads, and that no entry builds. */
  overrides: () => readonly Document[]
}

/** What the run decides for a file. */
export interface FileOptions
  extends Pick<FileToSync, 'answers' | 'isCancelled' | 'reask' | 'strict' | 'postponesRequiredKeys'> {
  /** What a person has said to the extras' offers. */
  replies: readonly Reply[]
  /** Every likely rename is taken as real, without a question. */
  acceptsRenames: boolean
  /** A build says some things only when they first appear. `check` says them each time. */
  occasion: 'build' | 'check'
  /** Whether a .env file gets the dist file's new commented-out options. */
  addsOptions: boolean
  /** Keys whose values another file takes over in this run. */
  movedAway: readonly Path[]
  /** The name under which .params/seen.json knows this entry. */
  memoryName: string
  /** Every file of the run that has its dist file. */
  all: readonly Pick<FilePair, 'settings' | 'dist'>[]
  /** Those and the skipped ones; undefined if they come from an option, and not from the block. */
  configured: readonly FileSettings[] | undefined
}

export interface Reply {
  /** The extra's own word for what it has asked about the key. */
  topic: string
  path: Path
  isYes: boolean
}

export interface Neighbour {
  settings: FileSettings
  dist: Pick<Dist, 'document'> & Partial<Dist>
  local: Document | undefined
}

/** Without options, as for a typed build with nobody to ask. */
export function openFile(checkout: Checkout, pair: FilePair, given: Partial<FileOptions> = {}): FileInBuild {
  const { settings, dist, local } = pair
  const options: FileOptions = {
    answers: undefined,
    isCancelled: false,
    reask: [],
    strict: false,
    postponesRequiredKeys: false,
    replies: [],
    acceptsRenames: false,
    occasion: 'build',
    addsOptions: false,
    movedAway: [],
    memoryName: pathInPackage(settings),
    all: [pair],
    configured: undefined,
    ...given,
  }
  const remembered = memoryOfFile(checkout.memory(settings.home), options.memoryName)
  const liveEnvironment = checkout.liveEnvironment(settings, dist.document)
  const blanks = readBlanks(checkout.root, pair, liveEnvironment !== undefined)
  const keys = compareKeys(settings, dist.document.root, local)
  const isOutOfStep = flatten(keys).some((key) => isToAddOrRemove(settings, key))
  const supplierOf = (variable: string): Supplier | undefined => supplierBeside(checkout, settings, variable)
  return {
    ...pair,
    ...options,
    checkout,
    keys,
    states: keyStatesOf(pair, { supplierOf, blanks, seen: remembered.keys }),
    blanks,
    remembered,
    liveEnvironment,
    variables: readVariables(checkout, pair),
    isOutOfStep,
    hasNewDist: remembered.defaults?.text !== dist.checksum,
    hasOldNames: settings.renameMap.length > 0 || remembered.trails.length > 0,
    shelf: lazily(() => {
      const file = shelfFile(settings.home)
      const read = (): ShelfItem[] => parseShelf(checkout.text(file, MAX_SHELF_BYTES)?.text, file)
      // A damaged shelf only stops a build that has a key to add or to remove.
      return isOutOfStep ? read() : (ifPossible(read) ?? [])
    }),
    neighbours: lazily(() =>
      options.all
        .filter(
          (other) => other.settings.home === settings.home && pathInPackage(other.settings) !== pathInPackage(settings),
        )
        .map((other) => ({ ...other, local: checkout.documentIfSound(other.settings.file, other.settings.format) })),
    ),
    overrides: lazily(() => (isDotenv(settings) ? readOverrides(checkout, settings, options.all) : [])),
  }
}

export function keyStatesOf(
  { settings, dist: { document, schema }, local }: FilePair,
  more: Pick<KeySources, 'supplierOf' | 'blanks' | 'seen'>,
): KeyStates {
  return new KeyStates({ settings, dist: document.root, schema, local, ...more })
}

export function isToAddOrRemove({ keepOutdated }: FileSettings, { role, own }: Key): boolean {
  return role === 'outdated' ? !keepOutdated : role === 'parameter' && !own
}

export function repliesOn(topic: string, { replies }: FileInBuild): PathMap<boolean> {
  return new PathMap(replies.filter((reply) => reply.topic === topic).map(({ path, isYes }) => [path, isYes]))
}

/** Whether `--reask` names this very key. */
export function isReasked({ settings, reask }: FileToSync, path: Path): boolean {
  return reask.length > 0 && nameMatcher(reask)(nameOf(settings, path))
}

export function readBlanks(root: string, { settings, dist }: Omit<FilePair, 'local'>, isLive: boolean): Blanks {
  if (!settings.isAdopted && !(isLive && settings.withholdsSamples)) return new PathMap()
  const sources = { settings, dist: dist.document.root, schema: dist.schema, isLive }
  return blanksOf(sources, () => projectSignsOf(root, settings))
}

function readVariables(checkout: Checkout, { settings, dist, local }: FilePair): PathMap<VariableValue> {
  if (!readsVariables(settings)) return new PathMap()
  const { overrides, problems } = envOverrides({
    settings,
    schema: dist.schema,
    dist: dist.document.root,
    local: local?.root,
    variable: (name) => checkout.realVariable(name),
  })
  return new PathMap<VariableValue>([...overrides, ...problems].map((given) => [given.path, given]))
}

/** A file for one environment, such as .env.test, is only overridden by that environment's other files. */
function readOverrides(checkout: Checkout, { file }: FileSettings, all: FileOptions['all']): Document[] {
  const [folder, own] = [path.posix.dirname(file), environmentOfFile(file)]
  const built = new Set(
    all.flatMap(({ settings }) => [settings.file, ...settings.distFiles.flat()]).map(path.normalize),
  )
  const names = CASCADE_FILE.test(path.basename(file)) ? cascadeFilesIn(checkout.root, folder) : []
  return names
    .filter((name) => own === undefined || isSameEnvironment(own, environmentOfFile(name) ?? ''))
    .map((name) => path.posix.join(folder, name))
    .flatMap((name) => (built.has(path.normalize(name)) ? [] : (checkout.documentIfSound(name, 'dotenv') ?? [])))
}
