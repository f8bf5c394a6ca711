// Reads all that the plan of one file needs, so that the plan itself reads nothing.

import type { Checkout } from '../checkout/checkout'
import { supplierBeside } from '../checkout/suppliers'
import { formatOf, formatOfName, parseDocument } from '../formats/registry'
import { type Document, mappingOf } from '../formats/tree'
import { type Blanks, blanksOf, projectSignsOf } from '../guesses/blanks'
import { bindingsOf } from '../project/env-map'
import { isSameEnvironment } from '../project/environment-names'
import { type FileSettings, fromHome, pathInPackage, usualDistNames } from '../project/file-settings'
import type { Key } from '../project/keys'
import { memoryOfFile } from '../project/memory'
import { isGenerated } from '../schema/generated'
import { attempt, ParamsError } from '../system/errors'
import { path } from '../system/node'
import { exists, MAX_SHELF_BYTES } from '../system/read'
import { CASCADE_FILE, cascadeFilesIn, environmentOfFile } from '../variables/dotenv-files'
import {
  bareInput,
  type Elsewhere,
  type FilePair,
  hasOldNames,
  keyViewOf,
  lacksOrDropsKeys,
  type Neighbour,
  NO_SECRETS,
  NOTHING_ELSEWHERE,
  type PlanInput,
} from './plan/input'
import { readSecretsToCopy } from './read-secrets'
import { readRecord, recordedExample, recordFile } from './record'
import { shelfFile } from './shelf'
import { parseShelf } from './shelf-file'

/** A program has written a file that is larger, and guessing at its renames would take gigabytes of memory. */
const MAX_LENGTH_FOR_GUESSES = 2 ** 20

export interface RunContext {
  /** The name under which .params/seen.json knows this entry. */
  memoryName: string
  /** Every file of the run that has its dist file. */
  all: readonly Pick<FilePair, 'settings' | 'dist'>[]
  /** Those and the skipped ones; undefined if they come from an option, and not from the block. */
  configured: readonly FileSettings[] | undefined
}

export function readPlanInput(checkout: Checkout, pair: FilePair, context: RunContext): PlanInput {
  const { settings, dist, local } = pair
  const remembered = memoryOfFile(checkout.memory(settings.home), context.memoryName)
  const bound = bindingsOf({ settings, dist: dist.document.root, local: local?.root }).map(({ variable }) => variable)
  const liveEnvironment = checkout.liveEnvironment(settings, dist.document)
  const input: PlanInput = {
    ...bareInput(pair),
    remembered,
    variables: valuesOf(bound, (name) => checkout.realVariable(name)),
    liveEnvironment,
    blanks: readBlanks(checkout.root, pair, liveEnvironment !== undefined),
  }

  // Finding a supplier may start git, and the shelf may be large, so a file that is in step does without both.
  const keys = keyViewOf(input, () => undefined).keys()
  const isOutOfStep = lacksOrDropsKeys(keys)
  const wanted = settings.holdsVariables
    ? variablesWithoutValue(keys)
    : isOutOfStep || input.blanks.size > 0
      ? bound
      : []
  const hasChanged = remembered.defaults?.text !== dist.checksum
  const earlierDist =
    local && settings.watchesDroppedKeys && hasChanged && local.text.length <= MAX_LENGTH_FOR_GUESSES
      ? (readEarlierDist(checkout, settings, context) ?? local)
      : undefined
  const mayRename = earlierDist !== undefined || remembered.keys?.renames !== undefined || hasOldNames(input)
  return {
    ...input,
    secrets: settings.copiesSecrets ? readSecretsToCopy(checkout, input) : NO_SECRETS,
    earlierDist,
    overrides: settings.holdsVariables && mayRename ? readOverrides(checkout, settings, context) : [],
    suppliers: valuesOf(wanted, (name) => supplierBeside(checkout, settings, name)),
    elsewhere:
      isOutOfStep || hasOldNames(input) ? readElsewhere(checkout, input, context, isOutOfStep) : NOTHING_ELSEWHERE,
  }
}

export function readBlanks(root: string, { settings, dist }: Omit<FilePair, 'local'>, isLive: boolean): Blanks {
  const sources = { settings, dist: dist.document.root, schema: dist.schema, isLive }
  return blanksOf(sources, () => projectSignsOf(root, settings))
}

function readEarlierDist(
  { root }: Checkout,
  { home, format }: FileSettings,
  { memoryName }: RunContext,
): Document | undefined {
  const document = attempt(() => {
    const text = recordedExample(readRecord(root, home), memoryName)
    return text === undefined ? undefined : parseDocument(format, text, recordFile(home))
  })
  return document instanceof ParamsError ? undefined : document
}

/** A file for one environment, such as .env.test, is only overridden by that environment's other files. */
export function readOverrides(
  checkout: Checkout,
  { file }: FileSettings,
  { all }: Pick<RunContext, 'all'>,
): Document[] {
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

function variablesWithoutValue(keys: readonly Key[]): string[] {
  return keys
    .filter(({ state, own }) => !own || state === 'unfilled' || isGenerated(own.entry.value))
    .flatMap(({ path }) => path)
}

function valuesOf<Value>(names: readonly string[], lookUp: (name: string) => Value | undefined): Map<string, Value> {
  const values = new Map<string, Value>()
  for (const name of names) {
    const value = lookUp(name)
    if (value !== undefined) values.set(name, value)
  }
  return values
}

/** A damaged shelf only stops a build that has a key to add or to remove. */
function readElsewhere(
  checkout: Checkout,
  { settings: own, remembered }: PlanInput,
  { all, configured }: RunContext,
  needsShelf: boolean,
): Elsewhere {
  const { home } = own
  const shelf = attempt(() => parseShelf(checkout.text(shelfFile(home), MAX_SHELF_BYTES)?.text, shelfFile(home)))
  if (shelf instanceof ParamsError && needsShelf) throw shelf
  const neighbours = all
    .filter(({ settings }) => settings.home === home && pathInPackage(settings) !== pathInPackage(own))
    .map(({ settings, dist }) => ({
      settings,
      dist: dist.document,
      local: checkout.documentIfSound(settings.file, settings.format),
      remembered: memoryOfFile(checkout.memory(home), pathInPackage(settings)),
      distChecksum: dist.checksum,
    }))
  const current = new Set([own, ...neighbours.map(({ settings }) => settings)].map(pathInPackage))
  const former = remembered.trails.flatMap((trail) => trail.map(([file]) => file)).filter((file) => !current.has(file))
  return {
    shelf: shelf instanceof ParamsError ? [] : shelf,
    neighbours,
    predecessors: configured ? readPredecessors(checkout, own, configured) : [],
    formerFiles: valuesOf(former, (file) => checkout.documentIfSound(fromHome(home, file), formatOfName(file))),
  }
}

function readPredecessors(checkout: Checkout, own: FileSettings, configured: readonly FileSettings[]): Neighbour[] {
  const { defaults: builtBefore } = checkout.memory(own.home)
  if (builtBefore[pathInPackage(own)]) return []
  const current = new Set(configured.filter(({ home }) => home === own.home).map(pathInPackage))
  return Object.keys(builtBefore).flatMap((name) => {
    const [file, format] = [fromHome(own.home, name), formatOfName(name)]
    const { holdsVariables } = formatOf({ format })
    const hasDist = usualDistNames(file, holdsVariables).some(
      (dist) => exists(checkout.root, dist) && !own.distFiles.flat().includes(dist),
    )
    const local = current.has(name) || hasDist ? undefined : checkout.documentIfSound(file, format)
    if (!local) return []
    const base = [own.base[0] ?? 'parameters'].filter((key) => local.root.entries.has(key))
    const settings = { ...own, file, format, holdsVariables, base, parameterKeys: base.length > 0 ? base : undefined }
    return { settings, local, dist: { ...local, root: mappingOf() } }
  })
}
