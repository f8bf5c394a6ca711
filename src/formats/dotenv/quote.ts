import { ifPossible, ParamsError } from '../../system/errors'
import { readValue } from './read'

/** What means nothing to a shell after `NAME=`. Without quotes, `docker run --env-file` reads it too. */
const NEEDS_NO_QUOTES = /^(?:[\w./:@%+,=?*!^[\]-]|[^\0-\xa0\s\ufeff])*$/u

/**
 * A spelling that our reader gives back exactly, and that a shell takes as text. Where there is one, it is also a
 * spelling that dotenv, `node --env-file` and Symfony read the same: the first two know no escape but `\n`.
 */
export function quoteDotenv(value: string, preferredQuote?: string): string {
  if (value.includes('\0'))
    throw new ParamsError('INVALID_VALUE', ['A .env file cannot hold a zero byte.', 'Encode the value as base64.'])
  const single = /['\r]/.test(value) ? undefined : `'${value}'`
  const double = /["`\r]|\$(?![\s'%&),./:;<=>]|$)|\\(?:[\\nr\n$]|$)/.test(value) ? undefined : `"${value}"`
  // Our double quotes have no escape for a backtick.
  const escaped = value.includes('`') ? undefined : `"${value.replace(/[\\"$]/g, '\\$&').replaceAll('\r', '\\r')}"`
  const candidates = [
    preferredQuote === "'" ? single : preferredQuote === '"' ? double : undefined,
    NEEDS_NO_QUOTES.test(value) ? value : undefined,
    single,
    double,
    escaped,
    joined(value, /(['\r]+)/),
  ]
  const spelling =
    candidates.find((candidate) => candidate !== undefined && readsBack(candidate, value)) ??
    joined(value, /(['\r\n]+)/)
  // dotenv takes a final backslash as escaping the quote, and reads on to the next one: give it one that leads nowhere.
  const quote = spelling.at(-1)
  return value.endsWith('\\') ? `${spelling} # ends in ${quote}\\${quote}` : spelling
}

/** Pieces in single quotes, with what those cannot hold in double quotes between them. */
function joined(value: string, unfit: RegExp): string {
  const inDouble = (piece: string): string => `"${piece.replaceAll('\r', '\\r').replaceAll('\n', '\\n')}"`
  return value
    .split(unfit)
    .map((piece, index) => (index % 2 === 1 ? inDouble(piece) : piece && `'${piece}'`))
    .join('')
}

function readsBack(spelling: string, value: string): boolean {
  const read = ifPossible(() => readValue({ file: '', text: spelling }, 0))
  return (
    read?.end === spelling.length &&
    read.parts.every((part) => typeof part === 'string') &&
    read.parts.join('') === value
  )
}
