import type { Key } from 'node:readline'
import { maskCredentials } from '../../guesses/secrecy/mask'
import { printable } from '../output'
import type { Keyboard, Stroke } from './keyboard'

/** The part of an enquirer prompt that is used here; its own types leave these classes out. */
interface Widget {
  input: string
  index: number
  cursor: number
  state: { submitted: boolean; buffer: string }
  styles: { danger: (text: string) => string }
  symbols: { cross: string }
  prefix: () => Promise<string>
  submit: () => Promise<void>
  /** Ours: what Enter would give now. */
  answer: () => string
  isHidden?: () => boolean
  format: () => unknown
  clear(lines?: number): void
  start(): void
  cursorHide(): void
  run: () => Promise<string>
  once: (event: 'run', listener: () => void) => void
  keypress: (text: string | undefined, key: Key) => Promise<void>
  append: (text: string) => unknown
  delete: () => unknown
  render: () => Promise<void>
  cancel: () => Promise<void>
}

type Widgets = Record<'Input' | 'Password' | 'Select', new (options: object) => Widget>

export interface Reactions {
  /** An answer that will be refused gets a cross, not a tick. */
  accepts: (text: string) => boolean
  /** Esc calls this, and then acts as Enter. */
  onEscape?: () => void
}

export interface Screen {
  columns: number
  rows: number
  write: (text: string) => void
}

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60]/g
const EDITING_KEYS = new Set(['backspace', 'delete', 'left', 'right', 'up', 'down', 'home', 'end', 'return', 'enter'])
const EDITING_CHORDS = new Set(['a', 'b', 'd', 'e', 'f', 'k', 'w'])

function create(kind: keyof Widgets, options: object): Widget {
  class Driven extends (require('enquirer') as Widgets)[kind] {
    // Keyboard does the listening.
    override start(): void {}
    // Hiding the cursor also installs signal handlers that exit at once, before the answers are saved.
    override cursorHide(): void {}
    // enquirer counts a wide character as one column, and so would wipe too few rows of a wrapped line.
    override clear(lines?: number): void {
      this.state.buffer = this.state.buffer.replace(WIDE, '  ')
      super.clear(lines)
    }
  }
  return new Driven(options)
}

export function textWidget(stdout: Screen, message: string, hidden: boolean): Widget {
  const widget = create(hidden ? 'Password' : 'Input', { stdout, message: printable(message) })
  widget.answer = () => widget.input
  widget.isHidden = () => hidden || widget.input.startsWith('-----BEGIN')
  const usual = widget.format.bind(widget)
  // Nobody knew that a password would be typed here, inside a URL say. It goes as soon as it can be told.
  if (!hidden)
    widget.format = () =>
      maskCredentials(widget.input) === widget.input ? usual() : printable(maskCredentials(widget.input))

  return widget
}

/** A list to pick from with the arrow keys, or by typing a choice. Text that begins no choice is returned as it is. */
export function choiceWidget(stdout: Screen, message: string, choices: readonly string[], initial: number): Widget {
  let typed = ''
  const match = (): number =>
    choices.includes(typed) ? choices.indexOf(typed) : choices.findIndex((choice) => choice.startsWith(typed))
  const widget = create('Select', {
    stdout,
    initial,
    message: printable(message),
    choices: choices.map((name) => ({ name, message: printable(name) })),
    format: () => printable(widget.state.submitted && match() >= 0 ? (choices[widget.index] ?? '') : typed),
    result: (picked: string) => (match() < 0 ? typed : picked),
  })
  const retype = (text: string): Promise<void> => {
    typed = text
    if (match() >= 0) widget.index = match()
    return widget.render()
  }
  widget.answer = () => (match() < 0 ? typed : (choices[widget.index] ?? ''))

  widget.append = (text) => retype(typed + text)
  widget.delete = () => retype(typed.slice(0, -1))
  return widget
}

/** Feeds keys to the widget until it has an answer; undefined if the person cancels. */
export async function drive(widget: Widget, keyboard: Keyboard, reactions?: Reactions): Promise<string | undefined> {
  const usualPrefix = widget.prefix.bind(widget)
  widget.prefix = async () =>
    widget.state.submitted && reactions?.accepts(widget.answer()) === false
      ? widget.styles.danger(widget.symbols.cross)
      : usualPrefix()
  const shown = new Promise<void>((resolve) => widget.once('run', resolve))
  const result = widget.run().then(
    (answer) => answer ?? '',
    () => undefined,
  )
  await shown
  while (!widget.state.submitted) {
    const stroke = await keyboard.next()
    if (widget.isHidden?.() && isEnter(stroke) && (await takeRestOfPaste(widget, keyboard))) await widget.render()
    else if (stroke.kind === 'key' && stroke.key.name === 'escape' && reactions?.onEscape) {
      reactions.onEscape()
      // What was typed is an answer, and is not thrown away.
      await widget.submit()
    } else if (stroke.kind === 'key') await press(widget, stroke.text, stroke.key)
    else await (stroke.kind === 'paste' ? widget.append(stroke.text) : widget.cancel())
    // enquirer draws without being awaited; two drawings must not overlap.
    await new Promise(setImmediate)
  }
  return result
}

const isEnter = (stroke: Stroke): boolean =>
  stroke.kind === 'key' && (stroke.key.name === 'return' || stroke.key.name === 'enter')

/** Lines that arrive in one burst are one answer: only the burst's last line break is Enter. Returns whether there were more. */
async function takeRestOfPaste(widget: Widget, keyboard: Keyboard): Promise<boolean> {
  const following = await keyboard.following()
  const textOf = (stroke: Stroke): string | undefined =>
    isEnter(stroke)
      ? '\n'
      : stroke.kind === 'key' && !stroke.key.ctrl && printable(stroke.text ?? '\0') === stroke.text
        ? stroke.text
        : undefined
  const end = following.findIndex((stroke) => textOf(stroke) === undefined)
  const lines = (end < 0 ? following : following.slice(0, end)).map(textOf)
  const count = lines.findLastIndex((text) => text !== '\n') + 1
  if (count === 0) return false
  // Blank lines at the end would answer the next questions.
  for (let taken = 0; taken < Math.max(count, lines.length - 1); taken++) await keyboard.next()
  await widget.append(`${widget.input ? '\n' : ''}${lines.slice(0, count).join('')}`)
  return true
}

async function press(widget: Widget, text: string | undefined, key: Key): Promise<unknown> {
  const name = key.name ?? ''
  if (key.ctrl && name === 'd' && !widget.input) return widget.cancel()
  // Ctrl-U clears the line in a shell; enquirer has that on Ctrl-G.
  if (key.ctrl && name === 'u') return widget.keypress('\x07', { name: 'g', ctrl: true })
  if (key.ctrl ? EDITING_CHORDS.has(name) : EDITING_KEYS.has(name)) {
    await widget.keypress(text, key)
    // enquirer moves and deletes by UTF-16 units, which can stop in the middle of an emoji.
    const input = widget.input ?? ''
    const splitsPair = [input.slice(0, widget.cursor), input.slice(widget.cursor)].some((half) =>
      /\p{Surrogate}/u.test(half),
    )
    return splitsPair && !widget.state.submitted ? widget.keypress(text, key) : undefined
  }
  return text && !key.ctrl && !key.meta && printable(text) === text && text !== '\t' ? widget.append(text) : undefined
}
