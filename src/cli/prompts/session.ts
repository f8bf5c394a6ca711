import type tty from 'node:tty'
import type { ProcessEnv } from '../../project/block'
import { cancel } from '../command'
import { colourPreference, renderLine, type Span } from '../output'
import { wrapped } from '../wrap'
import { Keyboard } from './keyboard'
import { openTerminal } from './terminal'
import { choiceWidget, drive, type Reactions, type Screen, textWidget } from './widgets'

const FOOT_ROWS = 2
const [SAVE_CURSOR, RESTORE_CURSOR] = ['\x1b7', '\x1b8']

export interface PromptSession {
  print: (...spans: Span[]) => void
  /** Undefined when the person cancels. */
  text: (message: string, hidden: boolean, reactions?: Reactions) => Promise<string | undefined>
  choose: (
    message: string,
    choices: readonly string[],
    initial: number,
    reactions?: Reactions,
  ) => Promise<string | undefined>
  close: () => void
}

/** Undefined where nobody can be asked. */
export async function openSession(processEnv: ProcessEnv): Promise<PromptSession | undefined> {
  const terminal = await openTerminal(processEnv)
  if (!terminal) return undefined
  const { output } = terminal
  const coloured = colourPreference(processEnv) ?? true
  const keyboard = new Keyboard(terminal)
  const shelter = terminal.hasSpinner ? openShelter(output) : undefined
  const write = (text: string): unknown => (shelter ?? output).write(text)
  const screen = (): Screen => ({
    columns: output.columns || 80,
    rows: (output.rows || 24) - (shelter ? FOOT_ROWS : 0),
    write: (text) => write(coloured ? text : text.replace(/\x1b\[[\d;]*m/g, '')),
  })
  return {
    print: (...spans) =>
      write(
        wrapped(spans, screen().columns)
          .map((line) => renderLine(line, coloured))
          .join(''),
      ),
    text: (message, hidden, reactions) => drive(textWidget(screen(), message, hidden), keyboard, reactions),
    choose: (message, choices, initial, reactions) =>
      drive(choiceWidget(screen(), message, choices, initial), keyboard, reactions),
    close: () => {
      if (shelter) shelter.close()
      // pnpm goes on by overwriting the last line.
      else if (terminal.isLent) output.write('\n')
      keyboard.close()
      terminal.close()
    },
  }
}

/** Closes the session when `ask` is done. Undefined where nobody can be asked. */
export async function withSession<T>(ask: (session: PromptSession) => Promise<T>): Promise<T | undefined> {
  const session = await openSession(process.env)
  return session && ask(session).finally(session.close)
}

/** Prints the lines, and asks for a yes. Undefined where nobody can be asked. */
export function confirm(question: string, lines: Span[][] = [], ifCancelled?: string): Promise<boolean | undefined> {
  return withSession(async (session) => {
    for (const spans of lines) session.print(...spans)
    const answer = (await session.text(`${question} (y/N)`, false)) ?? cancel(ifCancelled)
    return /^y(?:es)?$/i.test(answer.trim())
  })
}

/** Asks again, and says why, for as long as the answer has a problem. */
export async function askUntilValid(
  session: PromptSession,
  message: string,
  hidden: boolean,
  problemOf: (text: string) => string | undefined,
): Promise<string> {
  for (;;) {
    const text = (await session.text(message, hidden, { accepts: (typed) => !problemOf(typed) })) ?? cancel()
    const problem = problemOf(text)
    if (!problem) return text
    session.print(['red', problem])
  }
}

/**
 * Keeps questions readable while another program redraws its spinner relative to the cursor. They are put on the
 * alternate screen, and between our writes the cursor is parked in a scrolling region at the foot, which it cannot leave.
 */
function openShelter(output: tty.WriteStream): { write: (text: string) => void; close: () => void } {
  const rows = output.rows || 24
  const region = (first: number, last: number): string => `\x1b[${first};${last}r`
  const park = `${SAVE_CURSOR}${region(rows - FOOT_ROWS + 1, rows)}\x1b[${rows}H`
  output.write(`\x1b[?1049h\x1b[?25l\x1b[2J\x1b[H${park}`)
  return {
    // In one write, so that no frame of the spinner comes between.
    write: (text) => output.write(region(1, rows - FOOT_ROWS) + RESTORE_CURSOR + text + park),
    close: () => output.write('\x1b[r\x1b[?1049l\x1b[?25h'),
  }
}
