import type { Key } from 'node:readline'
import type { ProcessEnv } from '../../project/config'
import { colourPreference, printable, renderLine, type Span } from '../output'
import { Keyboard } from './keyboard'
import { openTerminal, type Terminal } from './terminal'

/** The part of an enquirer prompt that is used here; its own types leave these classes out. */
interface Widget {
  input: string
  state: { submitted: boolean }
  start: () => void
  cursorHide: () => void
  run: () => Promise<string>
  once: (event: 'run', listener: () => void) => void
  keypress: (text: string | undefined, key: Key) => Promise<void>
  append: (text: string) => unknown
  render: () => Promise<void>
  cancel: () => Promise<void>
}

type WidgetClass = new (options: object) => Widget
type Widgets = Record<'Input' | 'Password' | 'AutoComplete', WidgetClass>

export interface PromptSession {
  print: (...spans: Span[]) => void
  /** Undefined when the person cancels. */
  text: (message: string, hidden: boolean) => Promise<string | undefined>
  choose: (message: string, choices: readonly string[], initial: number) => Promise<string | undefined>
  close: () => void
}

const EDITING_KEYS = new Set(['backspace', 'delete', 'left', 'right', 'up', 'down', 'home', 'end', 'return', 'enter'])
const EDITING_CHORDS = new Set(['a', 'b', 'd', 'e', 'f', 'k', 'w'])

/** Undefined where nobody can be asked. */
export async function openSession(processEnv: ProcessEnv): Promise<PromptSession | undefined> {
  const terminal = await openTerminal(processEnv)
  if (!terminal) return undefined
  const { Input, Password, AutoComplete } = require('enquirer') as Widgets
  const coloured = colourPreference(processEnv) ?? true
  const keyboard = new Keyboard(terminal)
  const show = (Kind: WidgetClass, message: string, options: object = {}): Promise<string | undefined> =>
    drive(new Kind({ message: printable(message), stdout: screenOf(terminal, coloured), ...options }), keyboard)
  return {
    print: (...spans) => terminal.output.write(renderLine(spans, coloured)),
    text: (message, hidden) => show(hidden ? Password : Input, message),
    choose: (message, choices, initial) =>
      show(AutoComplete, message, {
        choices: choices.map((name) => ({ name, message: printable(name) })),
        initial,
        limit: 10,
        suggest,
      }),
    close: () => {
      keyboard.close()
      terminal.close()
    },
  }
}

/** An exact match comes first, so that typing a choice and Enter picks it. */
function suggest(typed: string, choices: readonly { name: string }[]): { name: string }[] {
  const matching = choices.filter(({ name }) => name.toLowerCase().includes(typed.toLowerCase()))
  return matching.sort((a, b) => Number(b.name === typed) - Number(a.name === typed))
}

function screenOf({ output }: Terminal, coloured: boolean): object {
  return {
    columns: output.columns || 80,
    rows: output.rows || 24,
    write: (text: string) => output.write(coloured ? text : text.replace(/\x1b\[[\d;]*m/g, '')),
  }
}

async function drive(widget: Widget, keyboard: Keyboard): Promise<string | undefined> {
  widget.start = () => {}
  // Hiding the cursor also installs signal handlers that exit at once, before the answers are saved.
  widget.cursorHide = () => {}
  const shown = new Promise<void>((resolve) => widget.once('run', resolve))
  const result = widget.run().then(
    // With no choice left to pick, what was typed is the (wrong) answer.
    (answer) => answer || widget.input || '',
    () => undefined,
  )
  await shown
  while (!widget.state.submitted) {
    const stroke = await keyboard.next()
    if (stroke.kind === 'key') await press(widget, stroke.text, stroke.key)
    else await (stroke.kind === 'paste' ? widget.append(stroke.text) : widget.cancel())
    // enquirer draws without being awaited; two drawings must not overlap.
    await new Promise(setImmediate)
  }
  return result
}

async function press(widget: Widget, text: string | undefined, key: Key): Promise<unknown> {
  const name = key.name ?? ''
  if (key.ctrl && name === 'd' && !widget.input) return widget.cancel()
  if (key.ctrl && name === 'u') return widget.keypress('\x07', { name: 'g', ctrl: true })
  if (key.ctrl ? EDITING_CHORDS.has(name) : EDITING_KEYS.has(name)) return widget.keypress(text, key)
  return text && !key.ctrl && !key.meta && printable(text) === text && text !== '\t' ? widget.append(text) : undefined
}
