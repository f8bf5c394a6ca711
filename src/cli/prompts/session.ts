import type { ProcessEnv } from '../../project/block'
import { colourPreference, renderLine, type Span } from '../output'
import { Keyboard } from './keyboard'
import { openTerminal } from './terminal'
import { choiceWidget, drive, type Screen, textWidget } from './widgets'

export interface PromptSession {
  print: (...spans: Span[]) => void
  /** Undefined when the person cancels. */
  text: (message: string, hidden: boolean) => Promise<string | undefined>
  choose: (message: string, choices: readonly string[], initial: number) => Promise<string | undefined>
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
    text: (message, hidden) => drive(textWidget(screen(), message, hidden), keyboard),
    choose: (message, choices, initial) => drive(choiceWidget(screen(), message, choices, initial), keyboard),
    close: () => {
      keyboard.close()
      terminal.close()
    },
  }
}
