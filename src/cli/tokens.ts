// Splits a command line as Node's `util.parseArgs` does, which would add 2 ms to every install. A property test holds
// the two to one result.

import type { Option } from './command'

export type Token =
  | { kind: 'positional'; index: number; value: string }
  | { kind: 'option'; name: string; rawName: string; value?: string | undefined; inlineValue?: boolean }

/** An option with a short name takes no value in that form. */
export function tokenize(args: readonly string[], options: Record<string, Option>): Token[] {
  const tokens: Token[] = []
  const longNameOf = (letter: string): string =>
    Object.keys(options).find((name) => options[name]?.short === letter) ?? letter
  let hasOptionsEnded = false
  for (let index = 0; index < args.length; index++) {
    const word = args[index] ?? ''
    const [, name, inline] = /^--(.[^=]*)(?:=(.*))?$/s.exec(word) ?? []
    if (hasOptionsEnded || !/^-./s.test(word)) tokens.push({ kind: 'positional', index, value: word })
    else if (word === '--') hasOptionsEnded = true
    else if (name === undefined)
      for (const letter of word.slice(1))
        tokens.push({ kind: 'option', name: longNameOf(letter), rawName: `-${letter}` })
    else {
      const takesNextWord = inline === undefined && options[name]?.value !== undefined && !options[name].optional
      const value = takesNextWord ? args[++index] : inline
      tokens.push({ kind: 'option', name, rawName: `--${name}`, value, inlineValue: inline !== undefined })
    }
  }
  return tokens
}
