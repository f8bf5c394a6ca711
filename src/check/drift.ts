import type { Change, FileReport } from '../builder/api'
import { errorAt, type Finding } from '../findings/finding'

const BUILD = 'Run "params build".'

/** What a build would change in a file. A key that would stop the build has a finding already. */
export function driftIn({ file, status, changes, problems }: FileReport): Finding[] {
  const named = new Set(problems.filter(({ fatal }) => fatal).map(({ name }) => name))
  return [
    ...(status === 'created' ? [errorAt({ file }, 'NO_LOCAL_FILE', 'the file does not exist.', BUILD)] : []),
    ...changes
      .filter(({ name }) => !named.has(name))
      .map((change) => {
        const [code, words] = driftOf(change)
        return errorAt({ file, name: change.name }, code, `"${change.name}" ${words}.`, BUILD)
      }),
  ]
}

function driftOf({ action, variable, from }: Change): [code: string, words: string] {
  if (action === 'remove') return ['OUTDATED_KEY', 'is outdated']
  if (action === 'rename') return ['RENAMED_KEY', `is still called "${from}"`]
  return action === 'set' ? ['STALE_VALUE', `differs from ${variable}`] : ['MISSING_KEY', 'is missing']
}
