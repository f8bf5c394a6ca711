// What a build remembers of a file, so that the next one says a thing only once and can tell what has changed.
import type { Node, Parameter } from '../formats/tree'
import { hasLayerPerEnvironment } from '../project/file-settings'
import { checksumsOfDefaults, type FileMemory, namesOfKeys, type SeenDefaults, type SeenKeys } from '../project/memory'
import { nameOf, parametersIn } from '../project/names'
import type { FilePair } from '../sync/decision'
import { checksum } from '../system/checksum'
import type { FileInBuild } from './file'
import type { Plan } from './plan'

/** Undefined if the last build has remembered all of it. */
export function newMemory(file: FileInBuild, plan: Plan): FileMemory | undefined {
  const { settings, dist, remembered, isCancelled } = file
  const { trails } = plan
  const defaults = isCancelled || lastDefaults(file)?.text === dist.checksum ? undefined : seenDefaults(file, plan)
  const remembersKeys = settings.respectsCommentedOut || settings.isExample || settings.copiesSecrets
  const keys = remembersKeys && !isCancelled ? seenKeys(file, plan) : undefined
  const hasNewKeys = keys !== undefined && JSON.stringify(keys) !== JSON.stringify(remembered.keys)
  return hasNewKeys || defaults || trails.length > 0 ? { keys, defaults, trails } : undefined
}

function seenKeys({ settings, dist, remembered }: FileInBuild, { seen }: Plan): SeenKeys {
  const keys = new Set(namesOfKeys(settings, dist.document.root))
  const unlessEmpty = <Item>(items: Item[] | undefined): Item[] | undefined => (items?.length ? items : undefined)
  return {
    keys: [...keys],
    options: (seen.options ?? remembered.keys?.options ?? []).filter((name) => !keys.has(name)),
    off: seen.off ?? [],
    passedOver: unlessEmpty(seen.passedOver),
    unasked: unlessEmpty(seen.unasked),
    dropped: unlessEmpty(seen.dropped),
    renames: unlessEmpty(seen.renames),
    copied: unlessEmpty(seen.copied),
  }
}

/** Only checksums are kept, also of the keys that the dist file no longer has. */
function seenDefaults(file: FileInBuild, { toldDefaults = [] }: Plan): SeenDefaults {
  const { settings, dist } = file
  const [checksums, checksumOf] = [checksumsOfDefaults(lastDefaults(file)), nodeChecksums()]
  for (const { path, value } of parametersIn(settings, dist.document.root))
    checksums.set(checksum(nameOf(settings, path)), checksumOf(value))
  const marks = Array.from(checksums, (pair) => pair.join(':')).join(' ')
  return { layers: layersOf(file), text: dist.checksum, marks, told: toldDefaults }
}

/** What the last build has saved of the defaults. Another environment's defaults are no change, so they count as none. */
export function lastDefaults(file: FileInBuild): SeenDefaults | undefined {
  const { defaults } = file.remembered
  return defaults?.layers === layersOf(file) ? defaults : undefined
}

function layersOf({ settings, dist }: FilePair): string {
  return hasLayerPerEnvironment(settings) ? dist.schema.layers.map(({ file }) => file).join() : ''
}

/** Returns a function that tells whether a value is the one that the dist file last had under that name. */
export function hasLastDefault({ settings, remembered }: FileInBuild): (parameter: Parameter) => boolean {
  const [checksums, checksumOf] = [checksumsOfDefaults(remembered.defaults), nodeChecksums()]
  return ({ path, value }) => checksums.get(checksum(nameOf(settings, path))) === checksumOf(value)
}

/** Returns a function that gives a value's checksum. It remembers them, since aliases can put one long text in many places. */
export function nodeChecksums(): (node: Node) => string {
  const known = new Map<Node, string>()
  const contentOf = (node: Node): unknown => {
    if (node.kind === 'scalar') return node.value
    if (node.kind === 'list') return node.items.map(checksumOf)
    return Array.from(node.entries, ([key, { value }]) => [key, checksumOf(value)])
  }
  const checksumOf = (node: Node): string => {
    const sum = known.get(node) ?? checksum(`${node.kind}${node.tag ?? ''}${JSON.stringify(contentOf(node))}`)
    known.set(node, sum)
    return sum
  }
  return checksumOf
}
