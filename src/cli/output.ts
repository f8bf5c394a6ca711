import { describeFinding, type Finding, type RatedFinding, rate } from '../findings/finding'
import type { Occasion } from '../findings/table'
import { systemCode } from '../system/errors'
import { fs } from '../system/node'
import { pause } from '../system/waiting'
import { paramsCommand } from '../tools/package-managers/running'
import { wrapped } from './wrap'

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const
export type Style = keyof typeof STYLES

/** A piece of a line. Its text is always printed as text: control characters in it cannot reach the terminal. */
export type Span = string | readonly [style: Style, text: string]

export function printable(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  return text.replace(/[\0-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, escaped)
}

export function shortened(text: string, maxLength: number): string {
  return text.length > maxLength ? `${text.slice(0, maxLength)}...` : text
}

export function renderLine(spans: readonly Span[], coloured: boolean): string {
  const render = (span: Span): string => {
    if (typeof span === 'string') return printable(span)
    return coloured ? `\x1b[${STYLES[span[0]]}m${printable(span[1])}\x1b[0m` : printable(span[1])
  }
  return `${spans.map(render).join('')}\n`
}

/** Undefined where it depends on whether the output is a terminal. */
export function colourPreference({ NO_COLOR, FORCE_COLOR, TERM }: NodeJS.ProcessEnv): boolean | undefined {
  if (NO_COLOR) return false
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false'
  return TERM === 'dumb' ? false : undefined
}

export function isTerminal(descriptor: number): boolean {
  // node:tty is slow to load, and needless for a pipe or a file.
  if (process.platform !== 'win32' && !fs.fstatSync(descriptor).isCharacterDevice()) return false
  return process.getBuiltinModule('node:tty').isatty(descriptor)
}

export class Output {
  /** How the user starts us. */
  command = paramsCommand()
  private readonly coloured: (boolean | undefined)[] = []

  /** `sink` takes the lines in place of stdout and stderr. */
  constructor(
    private readonly quiet: boolean,
    private readonly sink?: (spans: readonly Span[]) => void,
  ) {}

  /** A line about what was done; `--quiet` drops it. */
  info(...spans: Span[]): void {
    if (!this.quiet) this.say(1, spans)
  }

  /** The same on stderr, for a remark that a script which reads stdout does not expect. */
  remark(...spans: Span[]): void {
    if (!this.quiet) this.say(2, spans)
  }

  /** A line that is the command's answer. */
  line(...spans: Span[]): void {
    this.print(1, spans)
  }

  /** Bytes exactly as they are, for a program to read. */
  raw(data: string | Uint8Array): void {
    write(1, data)
  }

  json(data: unknown): void {
    this.raw(`${JSON.stringify(data, null, 2)}\n`)
  }

  warn(message: string): void {
    this.say(2, [['yellow', 'warning:'], ` ${message}`])
  }

  error(message: string): void {
    for (const line of message.split('\n')) this.say(2, [['red', 'error:'], ` ${line}`])
  }

  findings(findings: readonly RatedFinding[]): void {
    for (const finding of findings) {
      // One line each, even where a key's name holds a line break.
      const message = printable(describeFinding(finding))
      if (finding.severity !== 'note') this[finding.severity === 'error' ? 'error' : 'warn'](message)
      else this.remark(['dim', 'note:'], ` ${message}`)
      for (const line of finding.excerpt ?? []) this.note(`    ${line}`)
    }
  }

  /** The same for findings that are yet to be rated. */
  report(findings: readonly Finding[], occasion: Occasion): void {
    this.findings(rate(findings, occasion))
  }

  /** A plain line on stderr. */
  note(...spans: Span[]): void {
    this.print(2, spans)
  }

  /** Sentences for a person, which a terminal would otherwise cut in the middle of a word. */
  private say(descriptor: 1 | 2, spans: readonly Span[]): void {
    const columns =
      this.sink || !isTerminal(descriptor) ? undefined : process[descriptor === 1 ? 'stdout' : 'stderr'].columns
    const pastable = spans.map((span) => (typeof span === 'string' ? withCommand(span, this.command) : span))
    for (const line of columns ? wrapped(pastable, columns) : [pastable]) this.print(descriptor, line)
  }

  private print(descriptor: 1 | 2, spans: readonly Span[]): void {
    if (this.sink) {
      this.sink(spans)
      return
    }
    const isStyled = spans.some((span) => typeof span !== 'string')
    if (isStyled) this.coloured[descriptor] ??= colourPreference(process.env) ?? isTerminal(descriptor)
    write(descriptor, renderLine(spans, this.coloured[descriptor] === true))
  }
}

/** The command is not on the user's PATH, so one that a message advises gets `npx`, or whatever has started us. */
function withCommand(text: string, command: string): string {
  return text.replace(/\b((?:[Rr]un|[Uu]se|or|with|then) ")params(?= [a-z])/g, (_, before) => before + command)
}

/** Not through process.stdout, whose first use costs more than a whole no-change build. */
function write(descriptor: 1 | 2, data: string | Uint8Array): void {
  if (process.platform === 'win32') {
    // Only the stream converts text for the console's code page.
    const stream = descriptor === 1 ? process.stdout : process.stderr
    // The reader may have gone, as after `| more`.
    if (stream.listenerCount('error') === 0) stream.on('error', () => {})
    stream.write(data)
    return
  }
  const bytes = typeof data === 'string' ? Buffer.from(data) : data
  for (let done = 0; done < bytes.length; ) {
    try {
      done += fs.writeSync(descriptor, bytes, done)
    } catch (error) {
      const code = systemCode(error)
      // The reader has gone, as after `| head`, or the terminal has closed.
      if (code === 'EPIPE' || code === 'EIO' || code === 'EBADF') return
      if (code !== 'EAGAIN') throw error
      pause(2)
    }
  }
}
