import { lineBreakOf } from '../formats/text/lines'
import { applySplices } from '../formats/text/splices'

export const splitLines = (text: string): string[] => text.split(/\r\n?|\n/)

export type LineRange = readonly [start: number, end: number]

/**
 * A text as whole lines; after a final line break comes one empty line. Inserting lines and removing them again gives
 * back the same text, whatever its line breaks, and one that lacks a final break goes on lacking it.
 */
export class Lines {
  readonly all: readonly string[]
  readonly #starts: number[]

  constructor(readonly text: string) {
    this.all = splitLines(text)
    this.#starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)]
  }

  /** Where lines go that are to be the last. */
  get end(): number {
    return this.all.length - (this.all.at(-1) === '' ? 1 : 0)
  }

  insert(index: number, lines: readonly string[]): Lines {
    const start = this.#starts[index]
    const pieces = lines.map((line) => (start === undefined ? `\n${line}` : `${line}\n`))
    return this.#splice(this.offsetOf(index), this.offsetOf(index), pieces)
  }

  remove([start, end]: LineRange): Lines {
    const to = this.#starts[end]
    if (to !== undefined) return this.#splice(this.#starts[start] ?? to, to, [])
    const from = start === 0 ? 0 : (this.#starts[start - 1] ?? 0) + (this.all[start - 1] ?? '').length
    return this.#splice(from, this.text.length, [])
  }

  replace([start, end]: LineRange, lines: readonly string[]): Lines {
    return this.insert(end, lines).remove([start, end])
  }

  /** Each place where these lines stand in a row. */
  find(lines: readonly string[], normalise: (line: string) => string = (line) => line): LineRange[] {
    const [own, wanted] = [this.all.map(normalise), lines.map(normalise)]
    return own.flatMap((_, start) =>
      wanted.every((line, offset) => own[start + offset] === line) ? [[start, start + lines.length] as const] : [],
    )
  }

  offsetOf(index: number): number {
    return this.#starts[index] ?? this.text.length
  }

  indexAt(offset: number): number {
    return this.#starts.findLastIndex((start) => start <= offset)
  }

  #splice(start: number, end: number, pieces: readonly string[]): Lines {
    return new Lines(applySplices(this.text, [{ start, end, text: pieces.join('') }], lineBreakOf(this.text)))
  }
}
