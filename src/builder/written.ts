// What is to be said of a local file once it is written.

import { type Finding, findingAt } from '../findings/finding'
import { someOf } from '../findings/suggest'
import { plainData } from '../formats/json/data'
import { pathSet } from '../formats/path-map'
import { textOf } from '../formats/tree'
import { nameOf } from '../project/names'
import { misreadByOthers } from '../project/other-readers'
import { MASK, masked } from '../schema/secrecy'
import { filesGitWouldCommit } from '../system/git-state'
import { path } from '../system/node'
import { isWorldReadable } from '../system/read'
import { marksOf } from './display'
import type { FileUpdate } from './draft'

export function writtenFindings(root: string, updates: readonly FileUpdate[]): Finding[] {
  const written = updates.filter(({ text }) => text !== undefined)
  const created = written.filter(({ before }) => !before).map(({ input }) => input.settings.file)
  const cause = 'it is not ignored by git, so its values could be committed.'
  return [
    ...filesGitWouldCommit(root, created).map((file) =>
      findingAt({ file }, 'NOT_IGNORED', cause, 'Add it to .gitignore, or run "params init".'),
    ),
    ...written.flatMap((update) => valueFindings(root, update)),
  ]
}

/** Looks at the values that were not copied from a file: answers, variables and generated secrets. */
function valueFindings(root: string, { input, plan }: FileUpdate): Finding[] {
  const { settings } = input
  const markOf = marksOf(input)
  const { file, home, holdsVariables } = settings
  const generated = pathSet(plan.changes.filter(({ source }) => source === 'generated').map((change) => change.path))
  const made = plan.edits.flatMap((edit) =>
    edit.kind === 'set' && (!edit.source || generated.has(edit.path)) ? edit : [],
  )
  const secrets = made.filter(({ path: keys, value }) =>
    JSON.stringify(masked(plainData(value), keys, markOf)).includes(MASK),
  )
  const names = someOf([...new Set(secrets.map((edit) => nameOf(settings, edit.path)))])
  const fix = `Run "chmod 600 ${file}", unless the app runs as another user.`
  return [
    ...(names && isWorldReadable(root, file)
      ? [
          findingAt(
            { file },
            'WORLD_READABLE',
            `it now holds ${names}, and every user of this machine may read it.`,
            fix,
          ),
        ]
      : []),
    ...misreadByOthers(
      path.resolve(root, home),
      file,
      holdsVariables
        ? made.filter(({ source }) => !source).map(({ path: [name = ''], value }) => [name, textOf(value)])
        : [],
    ),
  ]
}
