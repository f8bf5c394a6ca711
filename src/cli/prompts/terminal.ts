import os from 'node:os'
import tty from 'node:tty'
import type { ProcessEnv } from '../../project/block'
import { checksum } from '../../system/checksum'
import { bestEffort, type ParamsError } from '../../system/errors'
import { acquireLock } from '../../system/lock'
import { fs, path } from '../../system/node'
import { announceWait } from '../../system/waiting'
import { isCi } from '../../tools/ci'
import { hookHost, isToldNotToAsk } from '../../tools/package-managers/running'

export interface Terminal {
  input: tty.ReadStream
  output: tty.WriteStream
  /** The package manager draws on it too: when the hook prints something, or all the time. */
  isLent?: boolean
  hasSpinner?: boolean
  close: () => void
}

const REDRAW_MS = 600
const TURN_PATIENCE_MS = 10 * 60_000

/** Whether a person could be asked. */
export function hasTerminal(processEnv: ProcessEnv): boolean {
  const terminal = findTerminal(processEnv)
  terminal?.close()
  return terminal !== undefined
}

/** The terminal at which a person can answer, once it is our turn; undefined if there is none. */
export async function openTerminal(processEnv: ProcessEnv): Promise<Terminal | undefined> {
  const terminal = findTerminal(processEnv)
  if (!terminal) return undefined
  const release = await takeTurn(controllingTerminal()?.device ?? nameWithoutProc(processEnv), !terminal.isLent)
  if (!release) {
    terminal.close()
    announceWait('Another question is still open at this terminal, so nothing is asked here.')
    return undefined
  }
  // pnpm redraws its progress when a hook starts or ends, which would wipe a question that is shown at once.
  if (terminal.isLent && !terminal.hasSpinner) await new Promise((resolve) => setTimeout(resolve, REDRAW_MS))
  return {
    ...terminal,
    close: () => {
      terminal.close()
      release()
    },
  }
}

function findTerminal(processEnv: ProcessEnv): Terminal | undefined {
  // A background job that touches its terminal is stopped, which would hang the install.
  if (isCi(processEnv) || isToldNotToAsk(processEnv) || controllingTerminal()?.inForeground === false) return undefined
  const host = hookHost(processEnv)
  return standardTerminal() ?? (host?.lendsTerminal ? deviceTerminal(host.spins) : undefined)
}

/** The hooks of one install share a terminal, and so do the children of one shell. Nothing else is known to. */
function nameWithoutProc({ INIT_CWD, npm_lifecycle_event }: ProcessEnv): string {
  return npm_lifecycle_event && INIT_CWD ? `in-${checksum(INIT_CWD)}` : `of-${process.ppid}`
}

/**
 * The hooks of several packages may run at once. Undefined if our turn does not come. On a lent terminal the other
 * question is in plain sight, and a word from us would have the package manager draw over it.
 */
async function takeTurn(device: string, saysThatItWaits: boolean): Promise<(() => void) | undefined> {
  const user = process.getuid?.() ?? 0
  // Not os.tmpdir(): pnpm gives each package's hook a TMPDIR of its own.
  const folder = path.join(process.platform === 'win32' ? os.tmpdir() : '/tmp', `params-terminal-${user}-${device}`)
  const owner = fs.lstatSync(folder, { throwIfNoEntry: false })?.uid ?? user
  // Asking out of turn is better than failing, or than waiting on another user.
  if (owner !== user) return () => {}
  const say = (): void =>
    announceWait('Waiting for another params command, which has a question open at this terminal.')
  return acquireLock(folder, TURN_PATIENCE_MS, saysThatItWaits ? say : undefined).catch((error: ParamsError) =>
    error.code === 'LOCKED' ? undefined : () => {},
  )
}

/** Questions go to stderr where they can, so that stdout stays free for data. */
function standardTerminal(): Terminal | undefined {
  if (!tty.isatty(0) || !(tty.isatty(2) || tty.isatty(1))) return undefined
  return {
    input: process.stdin,
    output: tty.isatty(2) ? process.stderr : process.stdout,
    close: () => process.stdin.pause(),
  }
}

function deviceTerminal(hasSpinner: boolean): Terminal | undefined {
  let terminal: Terminal | undefined
  bestEffort(() => {
    const [keys, screen] = process.platform === 'win32' ? ['\\\\.\\CONIN$', '\\\\.\\CONOUT$'] : ['/dev/tty', '/dev/tty']
    // Windows changes a console's mode only through a handle that may both read and write.
    const input = new tty.ReadStream(fs.openSync(keys, 'r+'))
    const output = new tty.WriteStream(fs.openSync(screen, 'r+'))
    // Left open, they would keep the process alive.
    const close = (): void => {
      input.destroy()
      output.destroy()
    }
    terminal = { input, output, close, isLent: true, hasSpinner }
  })
  return terminal
}

/** Only Linux tells this without a child process. */
function controllingTerminal(): { device: string; inForeground: boolean } | undefined {
  let stat = ''
  bestEffort(() => {
    stat = fs.readFileSync('/proc/self/stat', 'utf8')
  })
  const [, , group, , device = '0', foregroundGroup] = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
  return device === '0' ? undefined : { device, inForeground: group === foregroundGroup }
}
