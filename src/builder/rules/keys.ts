// Rules about keys that a build leaves as they are, though their owner may want otherwise.

import { type Finding, findingAt, someOf } from '../../findings/finding'
import { prefixesOf } from '../../formats/path-map'
import { leavesOf, type Mapping, type Node, nodeAt, type Path, sameValue, textOf } from '../../formats/tree'
import { type DistKey, flatten, type Key } from '../../project/keys'
import { wasInDist } from '../../project/memory'
import { findName, nameOf } from '../../project/names'
import { isGenerated } from '../../schema/generated'
import { lazily } from '../../system/lazily'
import { rememberedDefaults, reshapedKeys } from '../plan/defaults'
import type { PlanInput } from '../plan/input'
import { keyInDist, keyInFile } from '../subjects'
import type { PlannedFile } from './rule'

/** One that the app gets from elsewhere is not off. */
export function keysCommentedOut({ input, plan, supplierAt, onlyNew }: PlannedFile): Finding[] {
  const { settings, remembered } = input
  const reported = new Set(onlyNew ? remembered.keys?.off : [])
  const names = plan.commentedOut
    .filter((path) => !supplierAt(path))
    .map((path) => nameOf(settings, path))
    .filter((name) => !reported.has(name))
  if (names.length === 0) return []
  const cause = `${someOf(names)} ${names.length === 1 ? 'is commented out, and stays' : 'are commented out, and stay'} off.`
  return [findingAt({ file: settings.file }, 'SWITCHED_OFF', cause, 'Delete such a line to get the default.')]
}

/** A `rename-map` that came after the new key had got its default carries nothing over. Only the owner knows which is meant. */
export function lateRenames({ input: { settings, dist, local }, plan }: PlannedFile): Finding[] {
  const valueIn = (root: Mapping, name: string): Node | undefined => {
    const path = findName(settings, root, name)
    return path && nodeAt(root, path)
  }
  return (local && settings.keepOutdated ? settings.renameMap : []).flatMap(([name, oldName]) => {
    const [own, old] = [valueIn(plan.result, name), valueIn(plan.result, oldName)]
    const hasDefault = own && sameValue(own, valueIn(dist.document.root, name))
    if (!hasDefault || !old || sameValue(old, own) || valueIn(dist.document.root, oldName)) return []
    if (old.kind === 'scalar' && textOf(old) === '') return []
    const cause = `"${name}" has its default, and your value is still under the old name "${oldName}".`
    const fix = `Delete "${name}" and build again to carry it over, or delete "${oldName}".`
    return findingAt({ file: settings.file, name }, 'LATE_RENAME', cause, fix)
  })
}

export function changedDefaults({ input, plan }: PlannedFile): Finding[] {
  return plan.changedDefaults
    .filter(({ isReshaped }) => !isReshaped)
    .map(({ path, value, canBeTaken }) => {
      const subject = keyInFile(input, path)
      const { name } = subject
      const cause = `"${name}" has a new default in ${keyInDist(input, path).file}, and you still have the old one.`
      const fix =
        canBeTaken || isGenerated(value)
          ? `To take it, run "params set ${name} --default".`
          : `To choose a value, run "params set ${name}".`
      return findingAt(subject, 'CHANGED_DEFAULT', cause, fix)
    })
}

export function changedForms({ input, plan, onlyNew }: PlannedFile): Finding[] {
  const keys = onlyNew ? plan.changedDefaults.filter(({ isReshaped }) => isReshaped) : reshapedKeys(input, plan.result)
  return keys.map(({ path, value }) => {
    const subject = keyInFile(input, path)
    const [now, old] = value.kind === 'map' ? ['a map', 'a single value'] : ['a single value', 'a map']
    const cause = `"${subject.name}" is now ${now} in ${keyInDist(input, path).file}, and yours is still ${old}.`
    return findingAt(subject, 'CHANGED_FORM', cause, `Edit it, or run "params set ${subject.name} --default".`)
  })
}

/** Without `recursive`, a map is one value, and a key that is new inside it does not arrive. */
export function keysMissingInMaps({ input, plan, supplierAt, onlyNew }: PlannedFile): Finding[] {
  const { settings, dist, local } = input
  if (settings.recursive || !local) return []
  const wasKnown = lazily(() => wasInDist(onlyNew ? rememberedDefaults(input) : undefined))
  const names = flatten(plan.keys)
    .flatMap((key) => (isMapTakenWhole(key) ? leavesOf({ path: key.path, value: key.inDist.value }) : []))
    .filter(({ path }) => isMissingInMap(input, plan.result, path))
    .filter(({ path }) => !wasKnown()(nameOf(settings, path)) && !supplierAt(path))
    .map(({ path }) => nameOf(settings, path))
  if (names.length === 0) return []
  const cause = `${someOf(names)} of ${dist.document.file} ${names.length === 1 ? 'is' : 'are'} missing, since a build does not look inside your maps.`
  const subject = { file: settings.file, name: names.length === 1 ? names[0] : undefined }
  return [
    findingAt(
      subject,
      'MISSING_IN_MAP',
      cause,
      `Add what you need, or set "recursive": true in the file's entry in package.json.`,
    ),
  ]
}

const isMapTakenWhole = (key: Key): key is DistKey =>
  key.state !== 'dropped' && key.role === 'parameter' && key.inDist.value.kind === 'map'

/** A map that shares no key with the dist file's is wholly its owner's. */
function isMissingInMap({ settings, dist }: PlanInput, result: Mapping, path: Path): boolean {
  if (nodeAt(result, path)) return false
  const holder = prefixesOf(path).findLast((prefix) => nodeAt(result, prefix)) ?? []
  const [own, usual] = [nodeAt(result, holder), nodeAt(dist.document.root, holder)]
  if (holder.length <= (settings.parameterKeys ? 1 : 0) || own?.kind !== 'map' || usual?.kind !== 'map') return false
  for (const key of own.entries.keys()) if (usual.entries.has(key)) return true
  return false
}
