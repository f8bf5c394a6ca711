// `params check --staged`: what the next commit would give away.

import { type Finding, findingAt } from '../../findings/finding'
import { readProject } from '../../project/project'
import { memberFolders } from '../../project/workspaces'
import { ParamsError } from '../../system/errors'
import { gitFields, gitLine, gitOutput, requireRepository } from '../../system/git'
import { path } from '../../system/node'
import { realPath } from '../../system/read'
import type { Needle } from './own-secrets'
import { type Needles, ownSecrets } from './own-secrets'
import { localFilesOf, privateKeysOf } from './private-files'

const OUR_KEY_FILE = /(?:^|\/)(?:backup-private-key|parameter-handler\/identity)\.json$/
/** A shorter secret counts only as a whole word. */
const MIN_INSIDE_WORD = 10

export function stagedFindings(root: string): Finding[] {
  const top = realPath(requireRepository(root, '"params check --staged"'), '.')
  const own = readProject(root)
  const projects = [own, ...(memberFolders(own) ?? []).map((home) => readProject(root, { home }))]
  const shown = (fromTop: string): string =>
    path.relative(realPath(root, '.'), path.join(top, fromTop)).split(path.sep).join('/')
  const [localFiles, keys] = [localFilesOf, privateKeysOf].map(
    (filesOf) => new Set(projects.flatMap(filesOf).map((name) => realPath(root, name))),
  )
  const kindOf = (file: string): string | undefined =>
    keys?.has(path.join(top, file)) || OUR_KEY_FILE.test(file)
      ? 'a private key'
      : localFiles?.has(path.join(top, file))
        ? 'a local file'
        : undefined
  // What a merge brings has been committed before, too.
  const parents = ['HEAD', 'MERGE_HEAD'].flatMap((name) => gitLine(top, ['rev-parse', '-q', '--verify', name]) ?? [])
  const changed = changedFiles(top, parents)
  const whole = [...changed].filter(kindOf)
  const needles: Needles = new Map(projects.flatMap((project) => [...ownSecrets(project)]))
  const fix = (isGuess: boolean): string =>
    `Take it out, and stage the file again.${isGuess ? ' If it is not a secret, write "# @public" above its key.' : ''}`
  return [
    ...whole.map((file) =>
      findingAt(
        { file: shown(file) },
        'STAGED_FILE',
        `${kindOf(file)} is staged.`,
        `Run "git rm --cached ${shown(file)}".`,
      ),
    ),
    ...addedSecrets(top, needles, parents, (file) => changed.has(file) && !whole.includes(file)).map(
      ({ file, line, name, isGuess }) =>
        findingAt({ file: shown(file), line, name }, 'STAGED_SECRET', `the staged text holds ${name}.`, fix(isGuess)),
    ),
  ]
}

/** Those that the index has, and that differ from every parent of the commit. */
function changedFiles(top: string, parents: readonly string[]): Set<string> {
  const commands = parents.map((parent) => [
    'diff-index',
    '--cached',
    '--name-only',
    '--diff-filter=d',
    '-z',
    parent,
    '--',
  ])
  const [first = new Set<string>(), ...others] = (commands.length > 0 ? commands : [['ls-files', '-z']]).map(
    (command) => {
      const names = gitFields(top, command)
      if (!names) throw cannotSearch()
      return new Set(names)
    },
  )
  return new Set([...first].filter((name) => others.every((other) => other.has(name))))
}

const cannotSearch = (): ParamsError =>
  new ParamsError('COMMAND_FAILED', 'git could not search the index. See what "git status" says.')

interface Occurrence extends Needle {
  file: string
  line: number
  needle: string
}

/** A text that has been committed already is not given away by this commit. */
function addedSecrets(
  top: string,
  needles: Needles,
  parents: readonly string[],
  isJudged: (file: string) => boolean,
): Occurrence[] {
  const staged = occurrences(top, needles, '--cached').filter(({ file }) => isJudged(file))
  const found: Needles = new Map(staged.map((each) => [each.needle, each]))
  const committed = new Set(parents.flatMap((parent) => occurrences(top, found, parent)).map(({ needle }) => needle))
  const added = staged.filter(({ needle }) => !committed.has(needle))
  return [...new Map(added.map((each) => [`${each.file}:${each.line} ${each.name}`, each])).values()]
}

/** `where` is a commit, or `--cached`. The secrets reach git through a pipe, never as arguments. */
function occurrences(top: string, needles: Needles, where: string): Occurrence[] {
  if (needles.size === 0) return []
  const search = [
    'grep',
    '--no-color',
    '--no-column',
    '--no-recurse-submodules',
    '--text',
    '-nzF',
    '-f',
    '-',
    where,
    '--',
  ]
  const found = gitOutput(top, search, [...needles.keys()].join('\n'))
  if (!found) throw cannotSearch()
  const holds = (text: string, needle: string): boolean =>
    needle.length >= MIN_INSIDE_WORD
      ? text.includes(needle)
      : text
          .split(needle)
          .some(
            (before, index, all) =>
              index < all.length - 1 && !/[a-z\d]$/i.test(before.slice(-1)) && !/^[a-z\d]/i.test(all[index + 1] ?? ''),
          )
  return [...found.toString().matchAll(/([^\0]+)\0(\d+)\0([^\n]*)\n/gy)].flatMap(([, file = '', line, text = '']) => {
    return [...needles]
      .filter(([needle]) => holds(text, needle))
      .map(([needle, { name, isGuess }]) => ({ file, line: Number(line), needle, name, isGuess }))
  })
}
