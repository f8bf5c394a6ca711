import { changeGitignore } from '../project/gitignore'
import { ignoreRules } from '../system/git-state'
import { path } from '../system/node'
import { joinChanges, type SetUpChanges } from './changes'

/**
 * Makes git ignore the local files, and not the dist files. Only a .gitignore counts, since every clone gets that.
 * The `published` members get the rule in their own folder, which is the only place where every packer obeys it.
 */
export function planIgnores(
  root: string,
  localFiles: readonly string[],
  distFiles: readonly string[],
  published: readonly string[] = [],
): SetUpChanges {
  const rules = ignoreRules(root, [...localFiles, ...distFiles])
  const isShared = (file: string): boolean => {
    const source = rules.get(file)
    return source !== undefined && path.posix.basename(source) === '.gitignore' && !path.isAbsolute(source)
  }
  const homeOf = (file: string): string => published.findLast((home) => file.startsWith(`${home}/`)) ?? '.'
  const toIgnore = localFiles.filter((file) => !isShared(file))
  const toUnignore = distFiles.filter((file) => rules.has(file))
  const changes = [...new Set([...toIgnore, ...toUnignore].map(homeOf))].map((home) => {
    const inHome = (files: readonly string[]): string[] =>
      files.filter((file) => homeOf(file) === home).map((file) => path.resolve(root, file))
    const folder = path.resolve(root, home)
    const { writes, ignored, unignored } = changeGitignore(folder, inHome(toIgnore), inHome(toUnignore))
    const name = path.posix.join(home, '.gitignore')
    const steps = [
      ignored.length > 0 && `${name}: ignored ${ignored.join(', ')}`,
      unignored.length > 0 && `${name}: made an exception for ${unignored.join(', ')}, which a rule ignored`,
    ]
    return { writes: writes.map((write) => ({ ...write, name })), steps: steps.filter((step) => step !== false) }
  })
  return joinChanges(changes)
}
