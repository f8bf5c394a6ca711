// Whether what git has just done calls for a build.

import { parseJsonObject } from '../../formats/json/data'
import { readText } from '../../formats/text/text-file'
import { BLOCK, blockIn } from '../../project/manifest'
import type { Project } from '../../project/project'
import { projectSettings } from '../../project/project-settings'
import { attempt } from '../../system/errors'
import { gitFields, gitLine, gitOutput } from '../../system/git'
import { path } from '../../system/node'
import { exists, realPath } from '../../system/read'

/** The revisions that were checked out before git called this hook. There are none if the call needs no build. */
export function previousRevisions(root: string, hook: string, args: readonly string[]): string[] {
  const gitFolder = gitLine(root, ['rev-parse', '--absolute-git-dir']) ?? root
  const inGitFolder = (name: string): string => readText(gitFolder, name)?.text.trim() ?? ''
  if (hook === 'post-merge') return ['ORIG_HEAD']
  if (hook === 'post-commit') return exists(gitFolder, 'rebase-merge') ? [] : ['HEAD^']
  if (hook === 'post-rewrite') {
    const start = inGitFolder('rebase-merge/orig-head') || 'ORIG_HEAD'
    // At its first checkout, a rebase that applies patches looks like any other checkout, so a build has run there.
    const patches = inGitFolder('rebase-apply/rewritten').split('\n').filter(Boolean).length
    return args[0] === 'rebase' ? [start, ...(patches > 0 ? [`HEAD~${patches}`] : [])] : []
  }
  const [before = '', , isBranch] = args
  // A rebase first checks out its new base. Where it has commits to replay, post-rewrite follows.
  const willReplay = /^(?!noop|#)\w/m.test(inGitFolder('rebase-merge/git-rebase-todo'))
  return hook === 'post-checkout' && isBranch === '1' && !willReplay ? [before] : []
}

/** Whether a dist file, a block or a vault whose secrets are copied differs from what it was in that revision. True where git cannot tell. */
export function differsFrom(revision: string, projects: readonly Project[], root: string): boolean {
  // Against the index, since a squashed merge does not move HEAD.
  const names = gitFields(root, [
    'diff',
    '--cached',
    '--no-renames',
    '--no-relative',
    '--name-only',
    '-z',
    revision,
    '--',
  ])
  const top = gitLine(root, ['rev-parse', '--show-toplevel'])
  if (!names || !top) return true
  const changed = names.map((name) => path.resolve(top, name))
  const hasChanged = (name: string): boolean => {
    const [start = '', end] = path.resolve(realPath(root, '.'), name).split('{env}')
    return end === undefined
      ? changed.includes(start) || changed.includes(realPath(root, name))
      : changed.some((file) => file.startsWith(start) && file.endsWith(end))
  }
  const blockDiffers = (name: string): boolean => {
    const blockOf = (text: string | undefined): string | undefined =>
      JSON.stringify(attempt(() => blockIn(parseJsonObject(text ?? '{}', BLOCK))))
    const before = gitOutput(root, ['cat-file', 'blob', `${revision}:./${name}`])
    return blockOf(before?.toString().replace(/^\ufeff/, '')) !== blockOf(readText(root, name)?.text)
  }
  return projects.some(
    ({ home, files, textFiles, manifest }) =>
      (files.some(({ copiesSecrets }) => copiesSecrets) &&
        hasChanged(path.posix.join(home, projectSettings(manifest).secretsDir, '{env}'))) ||
      textFiles.some(({ example }) => hasChanged(example)) ||
      files.some(({ distFiles }) => distFiles.flat().some(hasChanged)) ||
      ['package.json', 'composer.json']
        .map((name) => path.posix.join(home, name))
        .some((name) => hasChanged(name) && blockDiffers(name)),
  )
}
