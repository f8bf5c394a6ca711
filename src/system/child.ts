import { ParamsError } from './errors'
import { forwardSignals } from './signals'

export interface ChildOptions {
  cwd: string
  env: Record<string, string | undefined>
}

/** Runs a program on our own stdio, with no shell, and passes signals on to it. Gives its exit code or fatal signal. */
export async function runInForeground(
  [file = '', ...args]: readonly string[],
  { cwd, env }: ChildOptions,
): Promise<number | NodeJS.Signals> {
  // Not a static import, which becomes a require: Yarn's Plug'n'Play cannot require an ES module.
  const { execa } = await import('execa')
  const stopForwarding = forwardSignals((signal) => child.kill(signal))
  const child = execa(file, args, {
    cwd,
    env,
    extendEnv: false,
    stdio: 'inherit',
    preferLocal: true,
    reject: false,
    forceKillAfterDelay: false,
  })
  const { exitCode, signal, code } = await child
  stopForwarding()
  const outcome = exitCode ?? signal
  if (outcome !== undefined) return outcome
  throw new ParamsError(
    'COMMAND_FAILED',
    `Cannot start "${file}": ${code === 'ENOENT' ? 'there is no such command' : `the system answered ${code}`}.`,
  )
}
