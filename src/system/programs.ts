// Starts other programs, except git.
import { ifPossible, ParamsError } from './errors'
import { path } from './node'
import { statOf } from './read'
import { forwardSignals } from './signals'

interface ChildOptions {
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

/** It shares our terminal, since its hooks may ask questions. Returns false if the person cancels. */
export async function runPackageManager(command: readonly string[], cwd: string): Promise<boolean> {
  const outcome = await runInForeground(command, { cwd, env: process.env })
  if (outcome === 0) return true
  if (outcome === 'SIGINT' || outcome === 130) return false
  throw new ParamsError(
    'COMMAND_FAILED',
    `"${command.slice(0, 2).join(' ')}" ended with ${outcome}, so no recipe was touched. Fix what it reports and run again.`,
  )
}

/** Runs a program with no shell. Gives its exit code or fatal signal, or undefined if there is no such program. */
export async function runScript(words: readonly string[], cwd: string): Promise<number | NodeJS.Signals | undefined> {
  return isProgram(words[0] ?? '', cwd) ? runInForeground(words, { cwd, env: process.env }) : undefined
}

/** On Windows a missing program cannot be told from one that fails, so it is looked for first. */
function isProgram(name: string, cwd: string): boolean {
  const { PATH = '', PATHEXT = '' } = process.env
  const folders = /[\\/]/.test(name) ? [cwd] : [...localBinFolders(cwd), ...PATH.split(path.delimiter)]
  const names = ['', ...PATHEXT.split(';')].map((extension) => name + extension)
  // The PATH may have a folder that this user may not enter.
  return folders.some((folder) => names.some((file) => ifPossible(() => statOf(folder, file)?.isFile())))
}

function localBinFolders(folder: string): string[] {
  const parent = path.dirname(folder)
  return [path.join(folder, 'node_modules/.bin'), ...(parent === folder ? [] : localBinFolders(parent))]
}

const SHELL_TIMEOUT_MS = 30_000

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
    timeout: SHELL_TIMEOUT_MS,
    killSignal: 'SIGKILL',
  })
  return status === 0 ? stdout.replace(/[\r\n]+$/, '') : undefined
}
