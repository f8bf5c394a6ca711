// What has changed in a dist file beneath keys that the local file has: a default, or the keys inside a map.

import { findingAt } from '../../findings/finding'
import { someOf } from '../../findings/suggest'
import { placeAt } from '../../formats/text/lines'
import { entryAt, type Mapping, type Node, nodeAt, type Path, pathId, sameValue, textOf } from '../../formats/tree'
import { nameOf } from '../../project/names'
import { isBlank } from '../../schema/blanks'
import { isGenerated } from '../../schema/generated'
import { checksum } from '../../system/checksum'
import { leavesOf } from '../questions/select'
import type { SeenDefaults } from '../seen'
import { blankOf } from './blanks'
import type { FilePlan, PlanInput } from './plan-file'
import { Recorder } from './recorder'
import { supplierFinder } from './supplied'

const MAX_TOLD = 500

type Stamp = Pick<SeenDefaults, 'layers' | 'text'>

function marksOf(seen: SeenDefaults | undefined): Map<string, string> {
  return new Map(seen?.marks ? seen.marks.split(' ').map((mark) => mark.split(':') as [string, string]) : [])
}

export function wasInDist(seen: SeenDefaults): (name: string) => boolean {
  const marks = marksOf(seen)
  return (name) => marks.has(checksum(name))
}

/** `result` is what the file will hold; the environment sets the `overridden` paths. */
export function planDefaults(
  plan: FilePlan,
  input: PlanInput,
  stamp: Stamp,
  result: Mapping,
  overridden: readonly Path[],
): void {
  const { settings, dist, local, history } = input
  const before = history?.defaults?.layers === stamp.layers ? history.defaults : undefined
  const marks = marksOf(before)
  const told = new Set(before?.told)
  const markOf = marker()
  const isOverridden = new Set(overridden.map(pathId))
  const inMaps: Path[] = []
  const starts = settings.parameterKeys?.map((key) => [key]) ?? [[]]
  for (const leaf of starts.flatMap((path) => leavesOf({ path, value: nodeAt(dist.document.root, path) as Node }))) {
    const { path, value } = leaf
    const name = checksum(nameOf(settings, path))
    const [old, now, own] = [marks.get(name), markOf(value), nodeAt(result, path)]
    marks.set(name, now)
    if (
      !local ||
      (isOverridden.size > 0 && path.some((_, index) => isOverridden.has(pathId(path.slice(0, index + 1)))))
    )
      continue
    if (!own && (old === undefined || input.isCheck) && isLeftOutOfMap(input, result, path)) inMaps.push(path)
    if (!own || old === undefined || old === now || old !== markOf(own) || sameValue(value, own)) continue
    const change = checksum(`${name} ${old} ${now}`)
    if (!told.has(change) && !(isUnfilled(own) && isUnfilled(value))) planChangedDefault(plan, input, { ...leaf, own })
    told.add(change)
  }
  const supplierOf = inMaps.length > 0 ? supplierFinder(input) : undefined
  const names = inMaps.filter((path) => !supplierOf?.(path)).map((path) => nameOf(settings, path))
  if (names.length > 0) {
    const cause = `${someOf(names)} of ${dist.document.file} ${names.length === 1 ? 'is' : 'are'} missing, since a build does not look inside your maps.`
    const subject = { file: settings.file, name: names.length === 1 ? names[0] : undefined }
    plan.findings.push(findingAt(subject, 'MISSING_IN_MAP', cause, 'Add what you need, or set "recursive": true.'))
  }
  plan.defaults = {
    ...stamp,
    marks: Array.from(marks, (mark) => mark.join(':')).join(' '),
    told: [...told].slice(-MAX_TOLD),
  }
}

/** By node, since aliases can put one long text in many places. */
function marker(): (node: Node) => string {
  const known = new Map<Node, string>()
  const markOf = (node: Node): string => {
    const parts = (): unknown =>
      node.kind === 'scalar'
        ? node.value
        : node.kind === 'list'
          ? node.items.map(markOf)
          : Array.from(node.entries, ([key, { value }]) => [key, markOf(value)])
    const mark = known.get(node) ?? checksum(`${node.kind}${node.tag ?? ''}${JSON.stringify(parts())}`)
    known.set(node, mark)
    return mark
  }
  return markOf
}

const isUnfilled = (node: Node): boolean => node.kind === 'scalar' && (textOf(node) === '' || isBlank(textOf(node)))

/** A map that shares no key with the dist file's is wholly its owner's. */
function isLeftOutOfMap({ settings, dist }: PlanInput, result: Mapping, path: Path): boolean {
  const holder = path.slice(
    0,
    path.findLastIndex((_, length) => nodeAt(result, path.slice(0, length))),
  )
  const [own, model] = [nodeAt(result, holder), nodeAt(dist.document.root, holder)]
  if (settings.recursive || holder.length <= (settings.parameterKeys ? 1 : 0)) return false
  if (own?.kind !== 'map' || model?.kind !== 'map') return false
  for (const key of own.entries.keys()) if (model.entries.has(key)) return true
  return false
}

function planChangedDefault(plan: FilePlan, input: PlanInput, offer: FilePlan['offers'][number]): void {
  const { path, value } = offer
  const { settings, dist, local, answers } = input
  if (plan.questions.some((question) => pathId(question.path) === pathId(path))) return
  const [entry, own] = [entryAt(dist.document.root, path), entryAt(local?.root, path)]
  const isFit = !isGenerated(value) && !dist.schema.at(path).required && !blankOf(input, { path, value })
  const answer = isFit ? answers?.get(pathId(path)) : undefined
  if (isFit) plan.offers.push(offer)
  if (entry && answer === 'new default') {
    const recorder = new Recorder(plan, input)
    plan.edits.push({ kind: 'set', path, value, source: { document: dist.document, entry } })
    recorder.note('set', path, { source: 'answer' })
    recorder.keepReplaced(path)
  }
  if (answer !== undefined) return
  const name = nameOf(settings, path)
  const subject = { ...(local && own ? placeAt(local, own.start) : { file: settings.file }), name }
  const cause = `"${name}" has a new default in ${dist.schema.placeOf(path)?.file}, and you still have the old one.`
  const fix = isFit ? `To take it, run "params set ${name} --default".` : `To choose a value, run "params set ${name}".`
  plan.findings.push(findingAt(subject, 'CHANGED_DEFAULT', cause, fix))
}
