// What git tracks and ignores.
import path from 'node:path'
import { gitFields, repositoryOf } from './git'

/** Those of the files that git tracks; none where there is no repository or no git. */
export function trackedFiles(folder: string, names: readonly string[]): string[] {
  return names.length === 0 ? [] : (gitFields(folder, ['--literal-pathspecs', 'ls-files', '-z', '--', ...names]) ?? [])
}

export function isTrackedByGit(file: string): boolean {
  return trackedFiles(path.dirname(file), [path.basename(file)]).length > 0
}

/** The untracked files that git ignores, each with the file that holds the rule. */
export function ignoreRules(folder: string, names: readonly string[]): Map<string, string> {
  const askFor = (some: readonly string[]): string[] | undefined =>
    gitFields(folder, ['check-ignore', '-z', '--verbose', '--stdin'], some.map((name) => `./${name}\0`).join(''))
  // One path behind a symbolic link, or outside the repository, fails the whole call.
  const fields =
    names.length === 0 ? [] : (askFor(names) ?? (askFor([]) ? names.flatMap((name) => askFor([name]) ?? []) : []))
  const rules = new Map<string, string>()
  for (let at = 0; at < fields.length; at += 4) {
    const [source = '', , pattern = '', name = ''] = fields.slice(at, at + 4)
    if (!pattern.startsWith('!')) rules.set(name.slice('./'.length), source)
  }
  return rules
}

/** Those of the files that `git add` would pick up. None where there is no repository or no git. */
export function filesGitWouldCommit(root: string, names: readonly string[]): string[] {
  const byRepository = new Map<string, string[]>()
  for (const name of names) {
    const repository = repositoryOf(path.dirname(path.resolve(root, name)))
    if (repository) byRepository.set(repository, [...(byRepository.get(repository) ?? []), name])
  }
  return [...byRepository].flatMap(([repository, files]) => {
    const inRepository = (name: string): string => `./${path.relative(repository, path.resolve(root, name))}`
    const input = files.map((name) => `${inRepository(name)}\0`).join('')
    const answer = gitFields(repository, ['check-ignore', '-z', '--stdin'], input)
    const ignored = new Set(answer)
    return answer ? files.filter((name) => !ignored.has(inRepository(name))) : []
  })
}
