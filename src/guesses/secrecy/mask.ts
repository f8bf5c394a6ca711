// What may be shown of a value. A mark or an origin decides first, then the name, then the shape.
import { isSecretUnder } from './names'
import { holdsPassword, maskShapes } from './shapes'

export const MASK = '******'

/** What is known of a value apart from its name and shape: from `@secret` and `@public`, or from where it comes. */
export type Mark = 'secret' | 'public' | undefined

/** A copy of plain data in which every secret is replaced by the mask. */
export function masked(
  data: unknown,
  path: readonly string[] = [],
  markOf: (path: readonly string[]) => Mark = () => undefined,
): unknown {
  if (data === null || data === '') return data
  const mark = markOf(path)
  if (mark === 'secret' || (mark !== 'public' && isSecretUnder(path, data))) return MASK
  // The mark may be meant for a sample URL, and the real one has a real password.
  if (typeof data === 'string') return mark === 'public' && !holdsPassword(data) ? data : maskShapes(data, MASK)
  if (Array.isArray(data)) return data.map((item, index) => masked(item, [...path, String(index)], markOf))
  if (typeof data !== 'object' || data instanceof Uint8Array) return data
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, masked(value, [...path, key], markOf)]))
}
