// `params check --staged`: what the next commit would give away.

import { type Finding, findingAt } from '../../findings/finding'
import { readProject } from '../../project/project'
import { memberFolders } from '../../project/workspaces'
import { ParamsError } from '../../system/errors'
import { gitFields, gitOutput, requireRepository } from '../../system/git'
import { path } from '../../system/node'
import { realPath } from '../../system/read'
import { type Needles, ownSecrets } from './own-secrets'
import { localFilesOf, privateKeysOf } from './private-files'

const OUR_KEY_FILE = /(?:^|\/)backup-private-key\.json$/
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
  const whole = [...new Set(gitFields(top, ['ls-files', '-z']))].filter(kindOf)
  const needles: Needles = new Map(projects.flatMap((project) => [...ownSecrets(project)]))
  const fix = 'Take it out, and stage the file again. If it is no secret, mark its key @public in the dist file.'
  return [
    ...whole.map((file) =>
      findingAt(
        { file: shown(file) },
        'STAGED_FILE',
        `${kindOf(file)} is staged.`,
        `Run "git rm --cached ${shown(file)}".`,
      ),
    ),
    ...occurrences(top, needles)
      .filter(({ file }) => !whole.includes(file))
      .map(({ file, line, name }) =>
        findingAt({ file: shown(file), line, name }, 'STAGED_SECRET', `the staged text holds ${name}.`, fix),
      ),
  ]
}

/** The secrets reach git through a pipe, never as arguments. */
function occurrences(top: string, needles: Needles): { file: string; line: number; name: string }[] {
  if (needles.size === 0) return []
  const search = [
    'grep',
    '--cached',
    '--no-color',
    '--no-column',
    '--no-recurse-submodules',
    '--text',
    '-nzF',
    '-f',
    '-',
  ]
  const found = gitOutput(top, search, [...needles.keys()].join('\n'))
  if (!found) throw new ParamsError('COMMAND_FAILED', 'git could not search the index. See what "git status" says.')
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
    const names = new Set([...needles].filter(([needle]) => holds(text, needle)).map(([, name]) => name))
    return Array.from(names, (name) => ({ file, line: Number(line), name }))
  })
}
