// What git tracks and ignores. Not through execa: a plan is synchronous, and under Yarn's Plug'n'Play an ES module
// cannot be required.
import path from 'node:path'

const GIT_PATIENCE_MS = 5_000

/** Those of the files that git tracks; none where there is no repository or no git. */
export function trackedFiles(folder: string, names: readonly string[]): string[] {
  return names.length === 0 ? [] : (ask(folder, ['--literal-pathspecs', 'ls-files', '-z', '--', ...names], '') ?? [])
}

export function isTrackedByGit(file: string): boolean {
  return trackedFiles(path.dirname(file), [path.basename(file)]).length > 0
}

/** The untracked files that git ignores, each with the file that holds the rule. */
export function ignoreRules(folder: string, names: readonly string[]): Map<string, string> {
  const askFor = (some: readonly string[]): string[] | undefined =>
    ask(folder, ['check-ignore', '-z', '--verbose', '--stdin'], some.map((name) => `./${name}\0`).join(''))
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

function ask(cwd: string, args: readonly string[], input: string): string[] | undefined {
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process')
  const { status, stdout } = spawnSync('git', args, { cwd, input, encoding: 'utf8', timeout: GIT_PATIENCE_MS })
  // check-ignore exits with 1 where it finds nothing.
  return status === 0 || status === 1 ? stdout.split('\0').slice(0, -1) : undefined
}
