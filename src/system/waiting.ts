import { systemCode } from './errors'

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
}

/**
 * Tries again where a file is held for a moment, as by a virus scanner or an indexer: for 2.5 seconds on Windows, and
 * briefly elsewhere, where only a folder that is shared from Windows does that.
 */
export function retryWhileBusy<T>(work: () => T): T {
  for (let wait = 10; ; wait *= 2) {
    try {
      return work()
    } catch (error) {
      const isWindows = process.platform === 'win32'
      const code = systemCode(error)
      const mayPass = code === 'EPERM' || code === 'EBUSY' || (isWindows && code === 'EACCES')
      if (!mayPass || wait > (isWindows ? 1280 : 40)) throw error
      pause(wait)
    }
  }
}

let print: ((message: string) => void) | undefined

/** The command line says when it has to wait; the library prints nothing. */
export function announceWaitsWith(printer: (message: string) => void): void {
  print = printer
}

export function announceWait(message: string): void {
  print?.(message)
}
