import readline from 'node:readline'
import { bestEffort } from '../../system/errors'
import type { Terminal } from './terminal'

/** A key, a whole paste, or the end: Ctrl-C, a closed terminal or a signal. */
export type Stroke =
  { kind: 'key'; text: string | undefined; key: readline.Key } | { kind: 'paste'; text: string } | { kind: 'end' }

/** Longer than the gaps within a paste, and shorter than anybody needs to see the next question. */
const BURST_GAP_MS = 40
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/**
 * Reads the keys for a whole series of questions, in place of enquirer's own listener, which never settles at the
 * end of input, crashes at Ctrl-C on Node 24, and between two questions drops or echoes what is typed ahead.
 */
export class Keyboard {
  private readonly strokes: Stroke[] = []
  private wake: (() => void) | undefined
  private pasted: string | undefined
  private lastName: string | undefined
  private lastArrival = 0
  private readonly startsBurst = new WeakSet<Stroke>()

  constructor(private readonly terminal: Terminal) {
    const { input, output } = terminal
    readline.emitKeypressEvents(input)
    input.on('keypress', this.onKey).on('end', this.onEnd).on('error', this.onEnd)
    output.on('error', this.onEnd)
    for (const signal of SIGNALS) process.on(signal, this.onEnd)
    input.setRawMode(true).resume()
    // Bracketed paste: a pasted key of several lines is then one answer, not several.
    output.write('\x1b[?2004h')
  }

  async next(): Promise<Stroke> {
    while (this.strokes.length === 0)
      await new Promise<void>((resolve) => {
        this.wake = resolve
      })
    return this.strokes.shift() as Stroke
  }

  /** What follows the last stroke in the same burst, as in a paste that the terminal does not mark. It is not taken. */
  async following(): Promise<readonly Stroke[]> {
    for (let count = -1; count !== this.strokes.length; ) {
      count = this.strokes.length
      await new Promise((resolve) =>
        setTimeout(resolve, Math.max(0, this.lastArrival + BURST_GAP_MS - performance.now())),
      )
      // What has come in meanwhile is only read in the next turn.
      await new Promise(setImmediate)
    }
    const end = this.strokes.findIndex((stroke) => this.startsBurst.has(stroke))
    return end < 0 ? this.strokes : this.strokes.slice(0, end)
  }

  /** The error listeners stay: a closed terminal reports its failed writes later. */
  close(): void {
    const { input, output } = this.terminal
    output.write('\x1b[?2004l')
    bestEffort(() => input.setRawMode(false))
    input.off('keypress', this.onKey).off('end', this.onEnd)
    for (const signal of SIGNALS) process.off(signal, this.onEnd)
  }

  private readonly onEnd = (): void => this.push({ kind: 'end' })

  private readonly onKey = (text: string | undefined, key: readline.Key): void => {
    const isLineFeedOfCrlf = key.name === 'enter' && this.lastName === 'return'
    this.lastName = key.name
    if (isLineFeedOfCrlf) return
    if (key.ctrl && key.name === 'c') this.onEnd()
    else if (key.name === 'paste-start') this.pasted = ''
    else if (key.name === 'paste-end') {
      const pasted = (this.pasted ?? '').replaceAll('\r', '\n').replace(/\n+$/, '')
      this.pasted = undefined
      this.push({ kind: 'paste', text: pasted.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, '') })
    } else if (this.pasted !== undefined) this.pasted += text ?? ''
    else this.push({ kind: 'key', text, key })
  }

  private push(stroke: Stroke): void {
    if (performance.now() - this.lastArrival > 4 * BURST_GAP_MS) this.startsBurst.add(stroke)
    this.lastArrival = performance.now()
    this.strokes.push(stroke)
    this.wake?.()
  }
}
