// Defaults that have changed since the last build. Only checksums of the old ones are remembered.

import { type PathSet, pathSet } from '../../formats/path-map'
import {
  type Entry,
  entryAt,
  isVacant,
  leavesOf,
  type Mapping,
  type Node,
  nodeAt,
  type Parameter,
  type Path,
  sameValue,
  textOf,
} from '../../formats/tree'
import { isPlaceholder } from '../../guesses/placeholders'
import { hasLayerPerEnvironment } from '../../project/file-settings'
import { checksumsOfDefaults, type SeenDefaults, wasInDist } from '../../project/memory'
import { nameOf, parametersIn } from '../../project/names'
import { isGenerated } from '../../schema/generated'
import { checksum } from '../../system/checksum'
import { lazily } from '../../system/lazily'
import type { Answer, PlanInput } from './input'
import type { OpenQuestion } from './questions'
import { type Effects, joinSteps, replacing, resultOf, type Step } from './step'

const MAX_REMEMBERED_CHANGES = 500

/** A key that still has the earlier default, `own`. `value` is the new one. */
export interface ChangedDefault extends Parameter {
  own: Node
  /** It is not required, generated or only a placeholder, so a person is offered it. */
  canBeTaken: boolean
  /** A single value has become a map, or a map a single value. `own` has the old form, and may be its owner's choice. */
  isReshaped?: boolean
}

export interface FollowedDefaults {
  /** For the new defaults that somebody has said yes to. */
  taken: Step
  undecided: ChangedDefault[]
  toRemember: SeenDefaults | undefined
}

/** `earlier` are the steps so far; variables set the `overridden` paths. */
export function followDefaults(
  input: PlanInput,
  earlier: Effects,
  questions: readonly OpenQuestion[],
  overridden: readonly Path[],
): FollowedDefaults {
  const { dist, answers, isCancelled } = input
  const before = rememberedDefaults(input)
  const text = dist.checksum
  if (isCancelled || before?.text === text) return { taken: {}, undecided: [], toRemember: undefined }

  const { changed, marks, told } = compareDefaults(input, before, resultOf(input, earlier), pathSet(overridden))
  const isAsked = pathSet(questions.map(({ path }) => path))
  const offered = changed.filter(({ path }) => !isAsked.has(path))
  const answerTo = ({ path, canBeTaken }: ChangedDefault): Answer | undefined =>
    canBeTaken ? answers?.get(path) : undefined
  return {
    taken: joinSteps(offered.filter((each) => answerTo(each) === 'new default').map((each) => take(input, each))),
    undecided: offered.filter((each) => answerTo(each) === undefined),
    toRemember: { layers: layersOf(input), text, marks, told },
  }
}

/** Another environment's defaults are no change, so they count as none. */
export function rememberedDefaults(input: PlanInput): SeenDefaults | undefined {
  const { defaults } = input.remembered
  return defaults?.layers === layersOf(input) ? defaults : undefined
}

function layersOf({ settings, dist }: PlanInput): string {
  return hasLayerPerEnvironment(settings) ? dist.schema.layers.map(({ file }) => file).join() : ''
}

function compareDefaults(
  input: PlanInput,
  before: SeenDefaults | undefined,
  result: Mapping,
  overridden: PathSet,
): Pick<SeenDefaults, 'marks' | 'told'> & { changed: ChangedDefault[] } {
  const { settings, dist, local } = input
  const checksums = checksumsOfDefaults(before)
  const reported = new Set(before?.told)
  const checksumOf = nodeChecksums()
  const changed: ChangedDefault[] = []
  for (const { path, value } of parametersIn(settings, dist.document.root)) {
    const name = checksum(nameOf(settings, path))
    const [old, now, own] = [checksums.get(name), checksumOf(value), nodeAt(result, path)]
    checksums.set(name, now)
    const hasOldDefault = local && own && old !== now && old === checksumOf(own) && !sameValue(value, own)
    if (!hasOldDefault || overridden.covers(path)) continue
    const change = checksum(`${name} ${old} ${now}`)
    const canBeTaken =
      !isGenerated(value) && !dist.schema.at(path).required && !isPlaceholder(textOf(value)) && !input.blanks.has(path)
    if (!reported.has(change) && !(isUnfilled(own) && isUnfilled(value))) changed.push({ path, value, own, canBeTaken })
    reported.add(change)
  }
  for (const each of reshapedKeys(input, result)) {
    const change = checksum(`${nameOf(settings, each.path)} ${each.value.kind}`)
    if (!reported.has(change) && !overridden.covers(each.path)) changed.push(each)
    reported.add(change)
  }
  const marks = Array.from(checksums, (pair) => pair.join(':')).join(' ')
  return { changed, marks, told: [...reported].slice(-MAX_REMEMBERED_CHANGES) }
}

/** Keys whose value has the form that the dist file had, and no longer the one that it has. */
export function reshapedKeys(input: PlanInput, result: Mapping): ChangedDefault[] {
  const { settings, dist, local, blanks } = input
  const [wasKnown, isUntouched] = [
    lazily(() => wasInDist(rememberedDefaults(input))),
    lazily(() => hasLastDefault(input)),
  ]
  const hasKeys = (node: Node): boolean => node.kind === 'map' && node.entries.size > 0
  const visit = (path: Path, value: Node, own: Node): ChangedDefault[] => {
    if (value.kind === 'map' && own.kind === 'map')
      return [...value.entries.values()].flatMap((inner) => {
        const ownInner = own.entries.get(inner.key)?.value
        return ownInner ? visit([...path, inner.key], inner.value, ownInner) : []
      })
    if (hasKeys(value) === hasKeys(own) || isVacant(value) || isVacant(own)) return []
    const leaves = leavesOf({ path, value: own })
    if (!leaves.some((leaf) => wasKnown()(nameOf(settings, leaf.path)))) return []
    const needsAnswer = (leaf: Parameter): boolean =>
      isGenerated(leaf.value) ||
      dist.schema.at(leaf.path).required === true ||
      blanks.get(leaf.path)?.isWithheld === true
    const canBeTaken = leaves.every(isUntouched()) && !leavesOf({ path, value }).some(needsAnswer)
    return [{ path, value, own, canBeTaken, isReshaped: true }]
  }
  return local && !settings.holdsVariables ? visit([], dist.document.root, result) : []
}

/** Returns a function that tells whether a value is the one that the dist file last had under that name. */
export function hasLastDefault({ settings, remembered }: PlanInput): (parameter: Parameter) => boolean {
  const [checksums, checksumOf] = [checksumsOfDefaults(remembered.defaults), nodeChecksums()]
  return ({ path, value }) => checksums.get(checksum(nameOf(settings, path))) === checksumOf(value)
}

/** Returns a function that gives a value's checksum. It remembers them, since aliases can put one long text in many places. */
function nodeChecksums(): (node: Node) => string {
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

const isUnfilled = (node: Node): boolean =>
  node.kind === 'scalar' && (textOf(node) === '' || isPlaceholder(textOf(node)))

function take(input: PlanInput, { path, value }: ChangedDefault): Step {
  const { document } = input.dist
  const source = { document, entry: entryAt(document.root, path) as Entry }
  return {
    edits: [{ kind: 'set', path, value, source }],
    ...replacing(input, { action: 'set', path, source: 'answer' }),
  }
}
