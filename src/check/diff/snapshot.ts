// The committed files of a revision, or of the working tree.

import { decode, readText } from '../../formats/text/text-file'
import { ParamsError } from '../../system/errors'
import { gitFields, gitLine, gitOutput, requireRepository } from '../../system/git'
import { path } from '../../system/node'
import { targetOfPullRequest } from '../../tools/ci'

/** Names are from the project's folder. */
export interface Snapshot {
  names: string[]
  text: (name: string) => string | undefined
  /** What a message calls one of its files. */
  label: (name: string) => string
}

export interface Range {
  before: Snapshot
  after: Snapshot
  /** In words, as in `origin/main`; `to` is undefined for the working tree. */
  from: string
  to: string | undefined
  /** Both have commits of their own, so `before` is where they parted. */
  hasDiverged: boolean
}

const MAIN_BRANCHES = ['origin/HEAD', 'origin/main', 'origin/master', 'main', 'master']

/** `spec` is `REF` or `REF..REF`. */
export function rangeOf(root: string, spec: string | undefined): Range {
  requireRepository(root, '"params diff"')
  const commitOf = (name: string): string | undefined =>
    gitLine(root, ['rev-parse', '-q', '--verify', '--end-of-options', `${name}^{commit}`])
  const isShallow = gitLine(root, ['rev-parse', '--is-shallow-repository']) === 'true'
  const lacking = (cause: string): ParamsError => {
    const fetch = `git fetch ${isShallow ? '--unshallow ' : ''}--tags origin "+refs/heads/*:refs/remotes/origin/*"`
    const why = isShallow ? ', since this clone is shallow' : ''
    return new ParamsError('NO_REVISION', [`${cause}${why}.`, `To fetch it, run: ${fetch}`])
  }
  const target = targetOfPullRequest(process.env)
  const usual = (): string | undefined => MAIN_BRANCHES.find(commitOf) ?? (isShallow ? undefined : 'HEAD')
  const given = spec ?? (target ? `origin/${target}` : usual())
  if (given === undefined) throw lacking('git has no main branch to compare with')

  const [, from, dots, to] = /^(.*?)(?:(\.{2,3})(.*))?$/s.exec(given) ?? []
  const [start = '', end = ''] = [from || 'HEAD', to || 'HEAD'].map((name) => {
    const commit = commitOf(name) ?? commitOf(`origin/${name}`)
    if (commit) return commit
    throw lacking(`git knows no revision "${name}"`)
  })
  // What the other branch has gained meanwhile is not removed by this one.
  const base = dots === '..' ? undefined : gitLine(root, ['merge-base', start, end])
  if (dots !== '..' && base === undefined && isShallow)
    throw lacking(`git lacks the commit where this branch left "${from}"`)
  const hasDiverged = base !== undefined && base !== start && (base !== end || dots !== undefined)
  return {
    before: atCommit(root, hasDiverged ? base : start, from || 'HEAD'),
    after: to ? atCommit(root, end, to) : workingTree(root),
    from: from || 'HEAD',
    to: to || undefined,
    hasDiverged,
  }
}

export function workingTree(root: string): Snapshot {
  const list = (...options: string[]): string[] => gitFields(root, ['ls-files', '-z', ...options]) ?? []
  const deleted = new Set(list('--deleted'))
  return {
    names: list('--cached', '--others', '--exclude-standard').filter((name) => !deleted.has(name)),
    text: (name) => readText(root, name)?.text,
    label: (name) => name,
  }
}

function atCommit(root: string, commit: string, called: string): Snapshot {
  const prefix = gitLine(root, ['rev-parse', '--show-prefix']) ?? ''
  const label = (name: string): string => `${called}:${name}`
  return {
    names: gitFields(root, ['ls-tree', '-r', '-z', '--name-only', commit]) ?? [],
    text: (name) => {
      const request = `${commit}:${path.posix.join(prefix, name)}\n`
      const answer = gitOutput(root, ['cat-file', '--batch', '--follow-symlinks'], request)
      // A clone without the old files' contents fetches them now, and may fail to.
      if (!answer) throw new ParamsError('COMMAND_FAILED', 'git could not read it.', { file: label(name) })
      const start = answer.indexOf('\n') + 1
      const isFile = /^[\da-f]+ blob \d+\n$/.test(answer.toString('latin1', 0, start))
      return isFile ? decode(answer.subarray(start, -1), label(name)).text : undefined
    },
    label,
  }
}
