import { type Annotations, rowsIn } from './annotations'
import { fromText } from './value-types'

export type Verdict = { value: unknown; problem?: undefined } | { problem: string }

/**
 * Holds a value to its annotations; the problem never quotes it. `isText` is for a value that could only be
 * written as text (a variable, a .env line, a secret), which is converted to its type first.
 */
export function conform(value: unknown, annotations: Annotations, isText: boolean): Verdict {
  const { required, type } = annotations
  if (required && (value === null || value === '')) return { problem: 'is required and has no value' }
  if (value === null) return { value }
  if (isText && value === '') return { value: type === undefined || type === 'string' || type === 'url' ? '' : null }
  const typed = isText && type && typeof value === 'string' ? fromText(value, type) : value
  const problem = rowsIn(annotations)
    .map(({ row, setting }) => row.problemWith?.(typed, setting))
    .find(Boolean)
  return problem === undefined ? { value: typed } : { problem }
}

/** Whether any value that is not empty could break them. */
export function limitsValues(annotations: Annotations): boolean {
  return rowsIn(annotations).some(({ row }) => row.problemWith)
}

/** Such as `int, one of 1, 2`; undefined if any value will do. */
export function describeLimits(annotations: Annotations): string | undefined {
  const phrases = rowsIn(annotations).flatMap(({ row, setting }) => row.describe?.(setting) ?? [])
  return phrases.join(', ') || undefined
}
