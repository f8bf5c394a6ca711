import type { Change, FileReport } from '../builder/api'
import { type Finding, findingAt } from '../findings/finding'
import type { FindingCode } from '../findings/table'

/** What a build would change in a file. A key that would stop the build has a finding already. `needsNoFile` is for variables. */
export function driftIn(
  { file, status, changes, problems }: FileReport,
  needsNoFile: boolean,
  command: string,
): Finding[] {
  const fix = `Run "${command}".`
  const named = new Set(problems.filter(({ fatal }) => fatal).map(({ name }) => name))
  if (status === 'created')
    return needsNoFile && isOnlyDefaults(changes)
      ? []
      : [findingAt({ file }, 'NO_LOCAL_FILE', 'the file does not exist.', fix)]
  return changes
    .filter(({ name, suppliedBy }) => !named.has(name) && suppliedBy === undefined)
    .map((change) => {
      const [code, words] = driftOf(change)
      return findingAt({ file, name: change.name }, code, `"${change.name}" ${words}.`, fix)
    })
}

/** The app gets every key of the file from elsewhere. */
function isOnlyDefaults(changes: readonly Change[]): boolean {
  return changes.every(({ suppliedBy }) => suppliedBy !== undefined)
}

function driftOf({ action, name, source, variable, from, fromFile }: Change): [code: FindingCode, words: string] {
  if (action === 'set' && source === 'generated') return ['NOT_GENERATED', 'still holds a %generate(..)%']
  if (action === 'remove') return ['OUTDATED_KEY', 'is outdated']
  if (action === 'rename' && (fromFile || from === name))
    return ['RENAMED_KEY', fromFile ? `is still in ${fromFile}` : 'is nested otherwise than in the dist file']
  if (action === 'rename') return ['RENAMED_KEY', `is still called "${from}"`]
  return action === 'set' ? ['STALE_VALUE', `differs from ${variable}`] : ['MISSING_KEY', 'is missing']
}
