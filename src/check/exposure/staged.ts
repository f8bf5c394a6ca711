// `params check --staged`: what the next commit would give away.

import { Checkout } from '../../checkout/checkout'
import { type Finding, findingAt } from '../../findings/finding'
import { pathFrom } from '../../project/find'
import { readProject } from '../../project/project'
import { withMembers } from '../../project/workspaces'
import { ParamsError } from '../../system/errors'
import { gitFields, gitLine, gitOutput, requireRepository } from '../../system/git'
import { path } from '../../system/node'
import { realPath } from '../../system/read'
import { type OwnSecret, type OwnSecrets, ownSecrets } from './own-secrets'
import { localFilesOf, privateKeysOf } from './private-files'

const OUR_KEY_FILE = /(?:^|\/)(?:backup-private-key|parameter-handler\/identity)\.json$/
/** A shorter secret counts only as a whole word. */
const MIN_INSIDE_WORD = 10

export function stagedFindings(root: string): Finding[] {
  const top = realPath(requireRepository(root, '"params check --staged"'), '.')
  const checkout = new Checkout(root, { processEnv: process.env })
  const projects = withMembers(readProject(root))
  const shown = (fromTop: string): string => pathFrom(realPath(root, '.'), path.join(top, fromTop))
  const realPaths = (names: string[]): Set<string> => new Set(names.map((name) => realPath(root, name)))
  const localFiles = realPaths(projects.flatMap((project) => localFilesOf(checkout, project)))
  const keys = realPaths(projects.flatMap(privateKeysOf))
  const kindOf = (file: string): string | undefined => {
    if (keys.has(path.join(top, file)) || OUR_KEY_FILE.test(file)) return 'a private key'
    return localFiles.has(path.join(top, file)) ? 'a local file' : undefined
  }
  // What a merge brings has been committed before, too.
  const parents = ['HEAD', 'MERGE_HEAD'].flatMap((name) => gitLine(top, ['rev-parse', '-q', '--verify', name]) ?? [])
  const changed = changedFiles(top, parents)
  const whole = [...changed].filter(kindOf)
  const secrets: OwnSecrets = new Map(projects.flatMap((project) => [...ownSecrets(checkout, project)]))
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
    ...addedSecrets(top, secrets, parents, (file) => changed.has(file) && !whole.includes(file)).map(
      ({ file, line, name, isGuess }) =>
        findingAt({ file: shown(file), line, name }, 'STAGED_SECRET', `the staged text holds ${name}.`, fix(isGuess)),
    ),
  ]
}

/** Those that the index has, and that differ from every parent of the commit. */
function changedFiles(top: string, parents: readonly string[]): Set<string> {
  const list = (...command: string[]): string[] => {
    const names = gitFields(top, command)
    if (!names) throw cannotSearch()
    return names
  }
  const [first, ...others] = parents.map(
    (parent) => new Set(list('diff-index', '--cached', '--name-only', '--diff-filter=d', '-z', parent, '--')),
  )
  return new Set([...(first ?? list('ls-files', '-z'))].filter((name) => others.every((other) => other.has(name))))
}

const cannotSearch = (): ParamsError =>
  new ParamsError('COMMAND_FAILED', 'git could not search the index. See what "git status" says.')

interface Occurrence extends OwnSecret {
  file: string
  line: number
  secret: string
}

/** A text that has been committed already is not given away by this commit. */
function addedSecrets(
  top: string,
  secrets: OwnSecrets,
  parents: readonly string[],
  isSearched: (file: string) => boolean,
): Occurrence[] {
  const staged = occurrences(top, secrets, '--cached').filter(({ file }) => isSearched(file))
  const found: OwnSecrets = new Map(staged.map((each) => [each.secret, each]))
  const committed = new Set(parents.flatMap((parent) => occurrences(top, found, parent)).map(({ secret }) => secret))
  const added = staged.filter(({ secret }) => !committed.has(secret))
  return [...new Map(added.map((each) => [`${each.file}:${each.line} ${each.name}`, each])).values()]
}

/** `where` is a commit, or `--cached`. The secrets reach git through a pipe, never as arguments. */
function occurrences(top: string, secrets: OwnSecrets, where: string): Occurrence[] {
  if (secrets.size === 0) return []
  const options = ['--no-color', '--no-column', '--no-recurse-submodules', '--text', '-nzF']
  const found = gitOutput(top, ['grep', ...options, '-f', '-', where, '--'], [...secrets.keys()].join('\n'))
  if (!found) throw cannotSearch()
  return [...found.toString().matchAll(/([^\0]+)\0(\d+)\0([^\n]*)\n/gy)].flatMap(([, file = '', line, text = '']) =>
    [...secrets]
      .filter(([secret]) => holds(text, secret))
      .map(([secret, { name, isGuess }]) => ({ file, line: Number(line), secret, name, isGuess })),
  )
}

function holds(text: string, secret: string): boolean {
  if (secret.length >= MIN_INSIDE_WORD) return text.includes(secret)
  const [first = '', ...rest] = text.split(secret)
  return rest.some((after, index) => !/[a-z\d]/i.test((rest[index - 1] ?? first).slice(-1) + after.charAt(0)))
}
