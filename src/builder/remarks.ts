// What is worth knowing about a file beyond its changes. A build and `check` both say it.
import { type Finding, findingAt, someOf } from '../findings/finding'
import type { FindingCode } from '../findings/table'
import { plainData } from '../formats/json/data'
import { prefixesOf } from '../formats/path-map'
import { formatOf } from '../formats/registry'
import { leavesOf, type Mapping, nodeAt, type Path, sameValue, textOf } from '../formats/tree'
import { wasInDist } from '../project/memory'
import { nameOf, valueNamed } from '../project/names'
import { conform } from '../schema/annotations'
import { holdsReference, isEnvReference } from '../schema/references'
import type { FilePair } from '../sync/decision'
import { flatten } from '../sync/keys'
import { keyInDist, keyInLocal } from '../sync/problems'
import { defaultInDist } from '../sync/required'
import { lazily } from '../system/lazily'
import { refusedNames } from './effects'
import { unreadableVariables } from './environment-findings'
import type { FileInBuild } from './file'
import type { Draft, Plan } from './plan'
import { lastDefaults } from './remember'

/** From what needs the owner's decision about a key to what is wrong with a value. */
const ORDER: FindingCode[] = [
  'SWITCHED_OFF',
  'DROPPED_KEY',
  'LIKELY_RENAME',
  'LATE_RENAME',
  'CHANGED_DEFAULT',
  'CHANGED_FORM',
  'MISSING_IN_MAP',
  'UNFILLED',
  'BLANK_LEFT',
  'INVALID_VALUE',
  'DEVELOPMENT_VALUE',
  'SAMPLE_SECRET',
  'OWN_VALUE',
]

/** Those of the dist file's comments, of the plan itself, and the remarks on its result. */
export function findingsOfDraft({ file, plan, extras, isOverride }: Draft): Finding[] {
  if (isOverride) return plan.findings
  const rankOf = ({ code }: Finding): number => ORDER.indexOf(code === 'EMPTY_SECRET' ? 'SAMPLE_SECRET' : code)
  // Somebody who has broken off is left in peace until the next build.
  const remarks = file.isCancelled
    ? []
    : [
        ...lateRenames(file, plan),
        ...keysMissingInMaps(file, plan),
        ...invalidValues(file, plan),
        ...extras.flatMap((extra) => extra.remarks?.(plan) ?? []),
      ]
  return [
    ...file.dist.schema.findings,
    ...plan.findings,
    ...remarks.sort((a, b) => rankOf(a) - rankOf(b)),
    ...(file.isOutOfStep ? unreadableVariables(file.checkout, file.settings) : []),
  ]
}

/** A `rename-map` that came after the new key had got its default carries nothing over. Only the owner knows which is meant. */
function lateRenames({ settings, dist, local }: FilePair, plan: Plan): Finding[] {
  return (local && settings.keepOutdated ? settings.renameMap : []).flatMap(([name, oldName]) => {
    const [own, old] = [valueNamed(settings, plan.result, name), valueNamed(settings, plan.result, oldName)]
    const hasDefault = own && sameValue(own, valueNamed(settings, dist.document.root, name))
    if (!hasDefault || !old || sameValue(old, own) || valueNamed(settings, dist.document.root, oldName)) return []
    if (old.kind === 'scalar' && textOf(old) === '') return []
    const cause = `"${name}" has its default, and your value is still under the old name "${oldName}".`
    const fix = `Delete "${name}" and build again to carry it over, or delete "${oldName}".`
    return findingAt({ file: settings.file, name }, 'LATE_RENAME', cause, fix)
  })
}

/** Without `recursive`, a map is one value, and a key that is new inside it does not arrive. */
function keysMissingInMaps(file: FileInBuild, plan: Plan): Finding[] {
  const { settings, dist, local, keys, states, occasion } = file
  if (settings.recursive || !local) return []
  const wasKnown = lazily(() => wasInDist(occasion === 'build' ? lastDefaults(file) : undefined))
  const names = flatten(keys)
    .flatMap((key) =>
      key.role === 'parameter' && key.inDist?.value.kind === 'map' ? leavesOf(defaultInDist(key)) : [],
    )
    .filter(({ path }) => isMissingInMap(file, plan.result, path))
    .filter(({ path }) => !wasKnown()(nameOf(settings, path)) && !states.supplierAt(path))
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

/** A map that shares no key with the dist file's is wholly its owner's. */
function isMissingInMap({ settings, dist }: FileInBuild, result: Mapping, path: Path): boolean {
  if (nodeAt(result, path)) return false
  const holder = prefixesOf(path).findLast((prefix) => nodeAt(result, prefix)) ?? []
  const [own, usual] = [nodeAt(result, holder), nodeAt(dist.document.root, holder)]
  if (holder.length <= (settings.parameterKeys ? 1 : 0) || own?.kind !== 'map' || usual?.kind !== 'map') return false
  for (const key of own.entries.keys()) if (usual.entries.has(key)) return true
  return false
}

/** Holds the values to the dist file's annotations. */
function invalidValues(file: FileInBuild, plan: Plan): Finding[] {
  const { settings, dist, states } = file
  if (dist.schema.annotated.size === 0) return []
  const refused = refusedNames(plan)
  return [...dist.schema.annotated.values()].flatMap(({ path }) => {
    const value = nodeAt(plan.result, path)
    const annotations = dist.schema.at(path)
    if (!value || prefixesOf(path).some((prefix) => refused.has(nameOf(settings, prefix)))) return []
    // In a secret, any other reference is text.
    if (annotations.secret ? isEnvReference(textOf(value)) : holdsReference(value)) return []
    const { problem } = conform(
      plainData(value),
      annotations,
      formatOf(settings).hasOnlyText || annotations.secret === true,
    )
    if (problem === undefined) return []
    // An empty line of a .env file lets the vault through, but hides a lower file.
    if (annotations.required && textOf(value) === '' && states.supplierAt(path)?.beatsEmpty) return []
    const subject = keyInLocal(file, path) ?? keyInDist(file, path)
    return findingAt(subject, 'INVALID_VALUE', `"${subject.name}" ${problem}.`, `Correct it in ${settings.file}.`)
  })
}
