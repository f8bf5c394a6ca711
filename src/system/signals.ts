// Passes signals on to a child, so that it gets each exactly once.
import { spawn } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'

const FORWARDED = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'] as const
/** systemd signals a service's processes one after the other. */
const SPREAD_MS = 20
/** npm, which gets Ctrl-C too, sends it to us a second time. */
const ECHO_MS = 300
const QUIT_CODE = 3

/**
 * A signal to our whole process group, such as Ctrl-C, reaches the child by itself; one to us alone does not. Node does
 * not say which it was, so an idle shell stands in the group as a witness. Returns what ends the forwarding.
 */
export function forwardSignals(send: (signal: NodeJS.Signals) => void): () => void {
  // Windows sends these to all that share the console, and has no way to pass one on but to kill.
  if (process.platform === 'win32') return listen(['SIGINT', 'SIGBREAK'], () => {})
  let witness = startWitness()
  const lastToGroup = new Map<NodeJS.Signals, number>()
  let turn = Promise.resolve()
  const stop = listen(FORWARDED, (signal) => {
    const [asked, time] = [witness, Date.now()]
    witness = startWitness()
    turn = turn.then(async () => {
      await sleep(SPREAD_MS)
      const seen = await asked()
      const isFromKeyboard =
        seen === 'no witness' && (signal === 'SIGINT' || signal === 'SIGQUIT') && process.stderr.isTTY
      if (seen === signal || isFromKeyboard) lastToGroup.set(signal, time)
      else if (time - (lastToGroup.get(signal) ?? 0) > ECHO_MS) send(signal)
    })
  })
  return () => {
    stop()
    void witness()
  }
}

function listen(signals: readonly NodeJS.Signals[], listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of signals) process.on(signal, listener)
  return () => {
    for (const signal of signals) process.off(signal, listener)
  }
}

/** Returns what dismisses it, and gives the signal that had ended it by then. It also ends when we do. */
function startWitness(): () => Promise<NodeJS.Signals | 'no witness' | null> {
  const shell = spawn('/bin/sh', ['-c', `trap 'exit ${QUIT_CODE}' QUIT; read line`], {
    env: {},
    stdio: ['pipe', 'ignore', 'ignore'],
  })
  const ended = new Promise<NodeJS.Signals | 'no witness' | null>((resolve) => {
    shell.once('exit', (code, signal) => resolve(code === QUIT_CODE ? 'SIGQUIT' : signal))
    shell.once('error', () => resolve('no witness'))
  })
  return () => {
    shell.stdin?.destroy()
    return ended
  }
}
