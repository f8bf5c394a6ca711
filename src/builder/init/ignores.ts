import { changeGitignore } from '../../project/gitignore'
import { ignoreRules } from '../../system/git-state'
import { path } from '../../system/node'
import type { FileWrite } from '../../system/write'

/** Makes git ignore the local files, and not the dist files. Only a .gitignore counts, since every clone gets that. */
export function planIgnores(
  root: string,
  localFiles: readonly string[],
  distFiles: readonly string[],
): { writes: FileWrite[]; steps: string[] } {
  const rules = ignoreRules(root, [...localFiles, ...distFiles])
  const isShared = (file: string): boolean => {
    const source = rules.get(file)
    return source !== undefined && path.posix.basename(source) === '.gitignore' && !path.isAbsolute(source)
  }
  const { writes, ignored, unignored } = changeGitignore(
    root,
    localFiles.filter((file) => !isShared(file)),
    distFiles.filter((file) => rules.has(file)),
  )
  const steps = [
    ignored.length > 0 && `.gitignore: ignored ${ignored.join(', ')}`,
    unignored.length > 0 && `.gitignore: made an exception for ${unignored.join(', ')}, which a rule ignored`,
  ]
  return { writes, steps: steps.filter((step) => step !== false) }
}
