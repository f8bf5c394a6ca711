let print: ((message: string) => void) | undefined

/** The command line says when it has to wait; the library prints nothing. */
export function announceWaitsWith(printer: (message: string) => void): void {
  print = printer
}

export function announceWait(message: string): void {
  print?.(message)
}
