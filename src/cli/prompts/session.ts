import type { ProcessEnv } from '../../project/block'
import { colourPreference, renderLine, type Span } from '../output'
import { Keyboard } from './keyboard'
import { openTerminal } from './terminal'
import type { Reactions } from './widgets'
import { choiceWidget, drive, type Screen, textWidget } from './widgets'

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
  const screen = (): Screen => ({
    columns: output.columns || 80,
    rows: output.rows || 24,
    write: (text) => output.write(coloured ? text : text.replace(/\x1b\[[\d;]*m/g, '')),
  })
  return {
    print: (...spans) => output.write(renderLine(spans, coloured)),
    text: (message, hidden, reactions) => drive(textWidget(screen(), message, hidden), keyboard, reactions),
    choose: (message, choices, initial, reactions) =>
      drive(choiceWidget(screen(), message, choices, initial), keyboard, reactions),
    close: () => {
      keyboard.close()
      terminal.close()
    },
  }
}
