// What is to be said of a local file once it is written.

import { type Finding, findingAt, someOf } from '../findings/finding'
import { plainData } from '../formats/json/data'
import { pathSet } from '../formats/path-map'
import { isDotenv } from '../formats/registry'
import { textOf } from '../formats/tree'
import { MASK, masked } from '../guesses/secrecy/mask'
import { nameOf } from '../project/names'
import { type Standing, standingsInGit } from '../system/git-state'
import { path } from '../system/node'
import { isWorldReadable } from '../system/read'
import { misreadByDocker } from '../tools/docker'
import { misreadByOthers } from '../tools/dotenv-readers'
import { marksOf } from './display'
import type { FileUpdate } from './plan'

export function writtenFindings(root: string, updates: readonly FileUpdate[]): Finding[] {
  const written = updates
    .filter(({ text }) => text !== undefined)
    .map((update) => ({ ...update, secrets: newSecrets(update) }))
  const doubtful = written.filter(({ before, secrets }) => !before || secrets).map(({ file }) => file.settings.file)
  const standings = standingsInGit(root, doubtful)
  return written.flatMap((update) => {
    const { secrets } = update
    const { file } = update.file.settings
    // A new file has the mode that `cp` would have given it.
    const isOpen = secrets !== '' && update.before !== undefined && isWorldReadable(root, file)
    const cause = `it now holds ${secrets}, and every user of this machine may read it.`
    const fix = `Run "chmod 600 ${file}", unless the app runs as another user.`
    return [
      ...seenByGit(file, standings.get(file), secrets),
      ...(isOpen ? [findingAt({ file }, 'WORLD_READABLE', cause, fix)] : []),
      ...misreadValues(root, update),
    ]
  })
}

/** The secrets that the file has got from an answer, a variable, another file or by being generated, as a list in words. */
function newSecrets({ file, plan }: FileUpdate): string {
  const markOf = marksOf(file)
  const brought = pathSet(
    plan.changes.filter(({ source, fromFile }) => source === 'generated' || fromFile).map((change) => change.path),
  )
  const names = plan.edits.flatMap((edit) => {
    if (edit.kind !== 'set' || (edit.source && !brought.has(edit.path))) return []
    const isSecret = JSON.stringify(masked(plainData(edit.value), edit.path, markOf)).includes(MASK)
    return isSecret ? nameOf(file.settings, edit.path) : []
  })
  return someOf([...new Set(names)])
}

export function seenByGit(file: string, standing: Standing | undefined, secrets: string): Finding[] {
  if (!standing || standing.rule) return []
  if (standing.isTracked && secrets) {
    const fix = `Before you commit, run "git rm --cached ${file}" and add it to .gitignore.`
    return [findingAt({ file }, 'TRACKED', `it now holds ${secrets}, and git tracks it.`, fix)]
  }
  const cause = `it is not ignored by git, so ${secrets || 'its values'} could be committed.`
  return [findingAt({ file }, 'NOT_IGNORED', cause, 'Add it to .gitignore, or run "params init".')]
}

function misreadValues(root: string, { file: { settings }, plan }: FileUpdate): Finding[] {
  const { file, home } = settings
  if (!isDotenv(settings)) return []
  const typed = plan.edits.flatMap((edit) =>
    edit.kind === 'set' && !edit.source ? [[edit.path[0] ?? '', textOf(edit.value)] as const] : [],
  )
  const changed = new Set(plan.changes.map((change) => change.path[0]))
  return [
    ...misreadByOthers(path.resolve(root, home), file, typed),
    ...misreadByDocker({ root, home }, file, (name) => changed.has(name)),
  ]
}
