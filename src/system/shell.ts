const PATIENCE_MS = 30_000

/** What a shell command prints, without its final line ends; undefined if it fails or takes too long. */
export function shellOutput(command: string, cwd: string, env: Record<string, string | undefined>): string | undefined {
  const { execaSync } = require('execa') as typeof import('execa')
  const { failed, stdout } = execaSync(command, {
    shell: true,
    cwd,
    env,
    extendEnv: false,
    stdin: 'ignore',
    reject: false,
    timeout: PATIENCE_MS,
  })
  return failed ? undefined : stdout.replace(/[\r\n]+$/, '')
}
