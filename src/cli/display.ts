import { MASK } from '../guesses/secrecy/mask'
import { toJson } from '../loader/export'

/** A loaded value on one line. Text is quoted, so that `"1"` and `1` can be told apart. */
export function displayLoaded(value: unknown): string {
  if (value instanceof Uint8Array) return `(${value.length} bytes)`
  return value === MASK ? MASK : typeof value === 'number' ? String(value) : toJson(value)
}
