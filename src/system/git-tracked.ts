import path from 'node:path'

const GIT_PATIENCE_MS = 5_000

/** The tracked files under a folder that match the pathspecs; undefined where there is no repository or no git. */
export function trackedFiles(folder: string, pathspecs: readonly string[]): string[] | undefined {
  // Not execa: a plan is synchronous, and under Yarn's Plug'n'Play an ES module cannot be required.
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process')
  const { status, stdout } = spawnSync('git', ['ls-files', '-z', '--', ...pathspecs], {
    cwd: folder,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: GIT_PATIENCE_MS,
    maxBuffer: Infinity,
  })
  return status === 0 ? stdout.split('\0').slice(0, -1) : undefined
}

export function isTrackedByGit(file: string): boolean {
  return Boolean(trackedFiles(path.dirname(file), [`:(literal)${path.basename(file)}`])?.length)
}
