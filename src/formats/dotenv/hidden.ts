// Variables whose line is in a .env file, but is not read as theirs.

import { type Finding, findingAt } from '../../findings/finding'
import { placeAt } from '../text/lines'
import type { Document } from '../tree'
import { passedOverLines } from './read'

export function hiddenVariables(local: Document, wanted: ReadonlySet<string>): Finding[] {
  return [...swallowedKeys(local, wanted), ...mistypedKeys(local, wanted)]
}

/** Keys that seem missing only because two stray quotes have made their lines a part of another value. */
function swallowedKeys(local: Document, wanted: ReadonlySet<string>): Finding[] {
  return [...local.root.entries.values()].flatMap(({ key, start, valueStart, end }) => {
    const names = namesInside(local.text.slice(valueStart, end)).filter((name) => wanted.has(name))
    return names.map((name) => {
      const cause = `the quote of ${key} is only closed on line ${placeAt(local, end).line}, and swallows the line that sets ${name}.`
      return findingAt(
        { ...placeAt(local, start), name },
        'HIDDEN_KEY',
        cause,
        `Close the quote, or set ${name} outside it.`,
      )
    })
  })
}

/** Keys that seem missing only because their line is mistyped, as in `NAME value`, and so is passed over. */
function mistypedKeys(local: Document, wanted: ReadonlySet<string>): Finding[] {
  return passedOverLines(local).flatMap(({ start, text }) => {
    const name = /^(?:(?:export|set|EXPORT|SET)\s+)?([\w.-]+)/.exec(text)?.[1]
    if (name === undefined || !wanted.has(name)) return []
    return findingAt(
      { ...placeAt(local, start), name },
      'HIDDEN_KEY',
      'this line is not NAME=value.',
      `Fix it, or delete it to get the default of ${name}.`,
    )
  })
}

/** Not the last line of a PEM key, which is base64 and may end in `=`. */
const ASSIGNMENT = /[\r\n][ \t]*(?:export[ \t]+)?(?![A-Za-z\d]+={1,2}(?:[\r\n]|$))([A-Za-z_][\w.-]*)[ \t]*=/g

/** The names that the later lines of a value would set, if they stood by themselves. */
export function namesInside(written: string): string[] {
  if (!written.includes('=')) return []
  return Array.from(written.matchAll(ASSIGNMENT), ([, name = '']) => name)
}
