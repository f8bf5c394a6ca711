import { syntaxError } from '../formats/text/syntax-error'
import { type Document, isVacant } from '../formats/tree'

/** The key that holds the parameters may be absent or empty, but is no value itself. */
export function expectKeys(document: Document, key: string): void {
  const entry = document.root.entries.get(key)
  if (!entry || entry.value.kind === 'map' || isVacant(entry.value)) return
  throw syntaxError(
    document,
    entry.start,
    [`"${key}" holds a value, not keys.`, 'Put "name: value" lines under it.'],
    'NOT_A_MAP',
  )
}
