// Whether what git has just done calls for a build, and whether a git hook may make it.

import { shelfFile } from '../../builder/shelf'
import { parseJsonObject } from '../../formats/json/data'
import { readText } from '../../formats/text/text-file'
import { pathFrom } from '../../project/find'
import { BLOCK, blockIn } from '../../project/manifest'
import { seenFile, selfIgnoringFolder } from '../../project/memory'
import type { Project } from '../../project/project'
import { projectSettings } from '../../project/project-settings'
import { catching } from '../../system/errors'
import { gitFields, gitLine, gitOutput } from '../../system/git'
import { repositoryOf } from '../../system/git-folder'
import { path } from '../../system/node'
import { exists, isInside, realPath } from '../../system/read'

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
  const options = ['--cached', '--no-renames', '--no-relative', '--name-only', '-z']
  const names = gitFields(root, ['diff', ...options, revision, '--'])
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
      catching(
        () => JSON.stringify(blockIn(parseJsonObject(text ?? '{}', BLOCK))),
        ({ message }) => message,
      )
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

/** Windows drops a name's final dots and spaces, and knows .git as GIT~1 too. */
const HOLDS_CODE = /^(?:\.git|node_modules|\.yarn|\.pnp\..*|\.husky|.*~\d+|.*:.*)[. ]*$/i

/**
 * A file that the block would have us write outside the checkout, or where something runs it. The block is the
 * branch's, and nobody has asked for this build.
 */
export function fileThatHooksMayNotWrite(root: string, projects: readonly Project[]): string | undefined {
  const top = realPath(repositoryOf(root) ?? root, '.')
  return projects
    .flatMap(({ home, files }) => [
      ...files.map(({ file }) => file),
      ...[shelfFile(home), seenFile(home), selfIgnoringFolder(home).name, path.posix.join(home, '.params-lock')],
    ])
    .find((name) => {
      const target = realPath(root, name)
      return (
        !isInside(top, target) ||
        pathFrom(top, target)
          .split('/')
          .some((part) => HOLDS_CODE.test(part))
      )
    })
}
