import { ParamsError } from './errors'

const FORWARDED = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'] as const
const FROM_THE_KEYBOARD = new Set(['SIGINT', 'SIGQUIT'])

export interface ChildOptions {
  cwd: string
  env: Record<string, string | undefined>
  /** A terminal sends Ctrl-C to the child itself, and a second one would cut its shutdown short. */
  atTerminal: boolean
}

/** Runs a program on our own stdio, with no shell, and passes signals on to it. Gives its exit code or fatal signal. */
export async function runInForeground(
  [file = '', ...args]: readonly string[],
  { cwd, env, atTerminal }: ChildOptions,
): Promise<number | NodeJS.Signals> {
  // Not a static import, which becomes a require: Yarn's Plug'n'Play cannot require an ES module.
  const { execa } = await import('execa')
  const child = execa(file, args, {
    cwd,
    env,
    extendEnv: false,
    stdio: 'inherit',
    preferLocal: true,
    reject: false,
    forceKillAfterDelay: false,
  })
  const forward = (signal: NodeJS.Signals): void => {
    if (!(atTerminal && FROM_THE_KEYBOARD.has(signal))) child.kill(signal)
  }
  for (const signal of FORWARDED) process.on(signal, forward)
  const { exitCode, signal, code } = await child
  for (const name of FORWARDED) process.off(name, forward)
  const outcome = exitCode ?? signal
  if (outcome !== undefined) return outcome
  throw new ParamsError(
    'COMMAND_FAILED',
    `Cannot start "${file}": ${code === 'ENOENT' ? 'there is no such command' : `the system answered ${code}`}.`,
  )
}
