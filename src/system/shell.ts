const PATIENCE_MS = 30_000

/** What a shell command prints, without its final line ends; undefined if it fails or takes too long. */
export function shellOutput(command: string, cwd: string, env: Record<string, string | undefined>): string | undefined {
  // Not execa: it is an ES module, which Yarn's Plug'n'Play cannot load synchronously.
  const { spawnSync } = process.getBuiltinModule('node:child_process')
  const { status, stdout } = spawnSync(command, {
    shell: true,
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
    encoding: 'utf8',
    timeout: PATIENCE_MS,
    killSignal: 'SIGKILL',
  })
  return status === 0 ? stdout.replace(/[\r\n]+$/, '') : undefined
}
