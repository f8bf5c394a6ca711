import { ParamsError } from '../../system/errors'
import { readValue } from './value'

/**
 * A spelling that our reader gives back exactly, with nothing to expand. Where there is one, it is also a spelling
 * that dotenv and `node --env-file` read the same: they know no escape but `\n`, and end a bare value at any `#`.
 */
export function quoteDotenv(value: string, preferredQuote?: string): string {
  if (value.includes('\0'))
    throw new ParamsError('INVALID_VALUE', 'A .env file cannot hold a zero byte. Encode the value as base64.')
  const bare = /^(?![\s'"`])[^#\r\n]*$/.test(value) && !/\s$/.test(value) ? value : undefined
  const quoted = (quote: string, inner: string): string | undefined =>
    value.includes(quote) || value.includes('\r') ? undefined : quote + inner + quote
  const single = quoted("'", value)
  const double = /\\[nr]/.test(value) ? undefined : quoted('"', value.replaceAll('\n', '\\n'))
  const candidates = [
    preferredQuote === "'" ? single : preferredQuote === '"' ? double : undefined,
    /^[\w./:@%+,=-]*$/.test(value) ? value : undefined,
    value.endsWith('\\') ? bare : undefined,
    value.includes('\n') ? double : undefined,
    single,
    double,
    quoted('`', value),
    bare,
  ]
  const escaped = `"${value
    .replace(/[\\"$]/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replaceAll('\r', '\\r')}"`
  const spelling = candidates.find((candidate) => candidate !== undefined && readsBack(candidate, value)) ?? escaped
  // dotenv takes a final backslash as escaping the quote, and reads on to the next one: give it one that leads nowhere.
  const quote = spelling.at(-1)
  return value.endsWith('\\') && spelling !== bare ? `${spelling} # ends in ${quote}\\${quote}` : spelling
}

function readsBack(spelling: string, value: string): boolean {
  try {
    const { parts, end } = readValue({ file: '', text: spelling }, 0)
    return end === spelling.length && parts.every((part) => typeof part === 'string') && parts.join('') === value
  } catch (error) {
    if (error instanceof ParamsError) return false
    throw error
  }
}
