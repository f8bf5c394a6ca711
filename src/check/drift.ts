// What a build would change in a file, as findings.

import type { Draft } from '../builder/draft'
import { oldNameFinding } from '../builder/plan/plan-override'
import { type PlannedChange, refusedNames } from '../builder/plan/step'
import { type Finding, findingAt } from '../findings/finding'
import type { FindingCode } from '../findings/table'
import { pathSet, prefixesOf } from '../formats/path-map'
import { pathsInState } from '../project/keys'
import { nameOf } from '../project/names'

/** `command` is the build that mends it. A key that would stop the build has a finding already. */
export function driftIn({ input, plan, before, text, isOverride }: Draft, command: string): Finding[] {
  const { settings } = input
  const { file, holdsVariables } = settings
  const fix = `Run "${command}".`
  // An app may read a YAML or JSON file by itself, but it needs no line for a variable that it gets elsewhere.
  const needed = plan.changes.filter(({ suppliedBy }) => !holdsVariables || suppliedBy === undefined)
  if (!before && text !== undefined)
    return holdsVariables && needed.length === 0
      ? []
      : [findingAt({ file }, 'NO_LOCAL_FILE', 'the file does not exist.', fix)]

  const refused = refusedNames(plan)
  const missing = pathsInState(plan.keys, 'missing')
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
