// What git tracks and ignores.

import { bestEffort, ifPossible } from './errors'
import { gitFields, gitLine } from './git'
import { gitFolderOf, repositoryOf } from './git-folder'
import { fs, path } from './node'
import { realPath } from './read'
import { makeTemporaryFolder, removeTemporaryFolder } from './temporary'

export interface Standing {
  isTracked: boolean
  /** For an untracked file that git ignores: the rule, and the file that holds it, from the top of the checkout. */
  rule: { pattern: string; file: string } | undefined
}

/** Of each file that is in a repository, seen through any symbolic link. The files need not exist. */
export function standingsInGit(root: string, names: readonly string[]): Map<string, Standing> {
  const byRepository = new Map<string, Map<string, string>>()
  for (const name of names) {
    const file = ifPossible(() => realPath(root, name))
    const top = file && repositoryOf(path.dirname(file))
    if (!top) continue
    const fromTop = path.relative(top, file).split(path.sep).join('/')
    byRepository.set(top, (byRepository.get(top) ?? new Map()).set(name, fromTop))
  }
  const standings = new Map<string, Standing>()
  for (const [top, files] of byRepository) {
    const paths = [...files.values()]
    const answers = ask(top, paths, []) ?? askWithoutItsSettings(top, paths)
    if (answers) for (const [name, fromTop] of files) standings.set(name, answers(fromTop))
  }
  return standings
}

function ask(
  top: string,
  paths: readonly string[],
  options: readonly string[],
): ((file: string) => Standing) | undefined {
  // A command line has a limit, and Windows' is low.
  const listed = gitFields(top, [
    ...options,
    '--literal-pathspecs',
    'ls-files',
    '-z',
    '--',
    ...(paths.length > 100 ? [] : paths),
  ])
  const fields =
    listed &&
    gitFields(
      top,
      [...options, 'check-ignore', '-z', '--verbose', '--stdin'],
      paths.map((file) => `./${file}\0`).join(''),
    )
  if (!fields) return undefined
  const tracked = new Set(listed)
  const rules = new Map<string, Standing['rule']>()
  for (let at = 0; at < fields.length; at += 4) {
    const [file = '', , pattern = '', name = ''] = fields.slice(at, at + 4)
    if (!pattern.startsWith('!')) rules.set(name.slice('./'.length), { pattern, file })
  }
  return (file) => ({ isTracked: tracked.has(file), rule: rules.get(file) })
}

/**
 * git refuses another user's repository, as in a container, because its settings could run that user's commands. An
 * empty repository of our own with a copy of the index gives the same answers, and reads none of those settings.
 */
function askWithoutItsSettings(top: string, paths: readonly string[]): ReturnType<typeof ask> {
  const theirs = gitFolderOf(top)
  const folder = theirs && fs.existsSync(path.join(theirs, 'HEAD')) ? ifPossible(makeTemporaryFolder) : undefined
  if (!theirs || !folder) return undefined
  try {
    gitLine(folder, ['init', '--quiet', '--bare', '--template=', '.'])
    for (const name of ['index', 'info/exclude'])
      bestEffort(() => fs.cpSync(path.join(theirs, name), path.join(folder, name)))
    return ask(top, paths, [`--git-dir=${folder}`, `--work-tree=${top}`])
  } finally {
    removeTemporaryFolder(folder)
  }
}

/** None where there is no repository or no git; the same goes for the others below. */
export function trackedFiles(root: string, names: readonly string[]): string[] {
  return [...standingsInGit(root, names)].filter(([, { isTracked }]) => isTracked).map(([name]) => name)
}

/** The untracked files that git ignores, each with the file that holds the rule. */
export function ignoreRules(root: string, names: readonly string[]): Map<string, string> {
  return new Map([...standingsInGit(root, names)].flatMap(([name, { rule }]) => (rule ? [[name, rule.file]] : [])))
}

/** Those of the files that `git add` would pick up. */
export function filesGitWouldCommit(root: string, names: readonly string[]): string[] {
  return [...standingsInGit(root, names)].filter(([, { rule }]) => !rule).map(([name]) => name)
}
