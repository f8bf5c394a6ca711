// What `check` reads off the plan of a file: each change that a build would make, and what is wrong with a key.

import { refusedNames } from '../builder/effects'
import { oldNameFinding } from '../builder/former-names'
import type { Draft } from '../builder/plan'
import { type Finding, findingAt } from '../findings/finding'
import { FINDINGS, type FindingCode, type KeyFacts, type Row } from '../findings/table'
import { pathSet, prefixesOf } from '../formats/path-map'
import { formatOf, isDotenv } from '../formats/registry'
import { nodeAt, textOf } from '../formats/tree'
import { nameOf, parametersIn } from '../project/names'
import { holdsReference } from '../schema/references'
import type { PlannedChange } from '../sync/changes'
import { keyInDist, keyInLocal } from '../sync/problems'
import { hasBrowserPrefix } from '../tools/frameworks'

/** `command` is the build that mends it. A key that would stop the build has a finding already. */
export function driftIn(
  { file: { settings, keys, states }, plan, before, text, isOverride }: Draft,
  command: string,
): Finding[] {
  const { file } = settings
  const fix = `Run "${command}".`
  // An app may read a YAML or JSON file by itself, but it needs no line for a variable that it gets elsewhere.
  const needed = plan.changes.filter(({ suppliedBy }) => !isDotenv(settings) || suppliedBy === undefined)
  if (!before && text !== undefined)
    return isDotenv(settings) && needed.length === 0
      ? []
      : [findingAt({ file }, 'NO_LOCAL_FILE', 'the file does not exist.', fix)]

  const refused = refusedNames(plan)
  const missing = states.keysIn('missing', keys).map(({ path }) => path)
  const [isMissing, holdsMissing] = [pathSet(missing), pathSet(missing.flatMap(prefixesOf))]
  return needed.flatMap((change) => {
    if (isOverride || change.source === 'reference') return oldNameFinding(file, change, fix)
    const name = nameOf(settings, change.path)
    const [code, words] = driftOf(change, name, isMissing.covers(change.path) || holdsMissing.has(change.path))
    return refused.has(name) ? [] : findingAt({ file, name }, code, `"${name}" ${words}.`, fix)
  })
}

function driftOf(change: PlannedChange, name: string, isMissing: boolean): [code: FindingCode, words: string] {
  const { action, source, variable, from, fromFile } = change
  if (action === 'remove') return ['OUTDATED_KEY', 'is outdated']
  if (action === 'rename' && fromFile) return ['RENAMED_KEY', `is still in ${fromFile}`]
  if (action === 'rename' && from === name) return ['RENAMED_KEY', 'is not nested as in the committed file']
  if (action === 'rename') return ['RENAMED_KEY', `is still called "${from}"`]
  if (action === 'set' && source === 'generated') return ['NOT_GENERATED', 'still holds a %generate(..)%']
  if (action === 'set') return ['STALE_VALUE', `differs from ${variable ?? 'the vault'}`]
  return isMissing
    ? ['MISSING_KEY', 'is missing']
    : ['STALE_VALUE', 'has a value elsewhere, and is not in the file yet']
}

const RULES = Object.entries(FINDINGS).flatMap(([code, { findInKey }]: [string, Row]) =>
  findInKey ? { code: code as FindingCode, findInKey } : [],
)

/** Applies the rules that stand in the table of findings to each key. */
export function keyRuleFindings({ file, plan }: Draft): Finding[] {
  const { settings, dist, liveEnvironment } = file
  return parametersIn(settings, dist.document.root).flatMap(({ path, value }) => {
    const own = nodeAt(plan.result, path)
    const key: KeyFacts = {
      name: nameOf(settings, path),
      value: own && !holdsReference(own) ? textOf(own) : undefined,
      defaultValue: textOf(value),
      annotations: dist.schema.at(path),
      hasBrowserPrefix: hasBrowserPrefix(formatOf(settings).variableOf(path) ?? ''),
      liveEnvironment,
    }
    return RULES.flatMap(({ code, findInKey }) => {
      const words = findInKey(key)
      return words ? findingAt(keyInLocal(file, path) ?? keyInDist(file, path), code, ...words) : []
    })
  })
}
