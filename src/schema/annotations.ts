// The annotations that a dist file's comments may hold. One row is all that `build`, `check`, the start, `diff` and
// `init` know of an annotation.

import { didYouMean } from '../findings/suggest'
import { fromText, problemWithType, VALUE_TYPES, type ValueType } from './value-types'

/** `length` is how much of the text belongs to the annotation; the rest is help. */
type Reading<Setting> = { length: number } & ({ setting: Setting } | { mistake: [cause: string, fix: string] })

export interface Annotation<Setting = unknown> {
  otherNames?: string[]
  /** On a map, it holds for everything inside. */
  isInherited?: true
  /** `text` is what follows `@name` on its line, up to the next annotation. */
  read(text: string): Reading<Setting>
  /** For a value that is not empty, and has been converted to its `@type`. The words follow its name, and never quote it. */
  problemWith?(value: unknown, setting: Setting): string | undefined
  /** The values that it allows, in a few words for `params diff`. */
  describe?(setting: Setting): string
}

const FLAG: Annotation<true> = { isInherited: true, read: () => ({ setting: true, length: 0 }) }

const type: Annotation<ValueType> = {
  read(text) {
    const [{ length }, word = ''] = /^\s*(\w*)/.exec(text) ?? ['']
    const setting = VALUE_TYPES.find((candidate) => candidate === word)
    if (setting) return { setting, length }
    const cause = `"@type ${word}" is ignored: the types are ${VALUE_TYPES.join(', ')}.`
    return { mistake: [cause, didYouMean(word, VALUE_TYPES).trim()], length }
  },
  problemWith: problemWithType,
  describe: (setting) => setting,
}

const choices: Annotation<string[]> = {
  read(text) {
    const others = text.split('|').map((choice) => choice.trim())
    const rest = others.pop() ?? ''
    // Help may follow on the line, so the last choice is one word unless the others are phrases.
    const last = others.some((choice) => choice.includes(' ')) ? rest : (rest.split(/\s/)[0] ?? '')
    if (last === '' || (others.length === 0 && last.includes(',')))
      return { mistake: ['"@choices" is ignored.', 'Write it as "@choices a|b|c".'], length: 0 }
    return { setting: [...others, last], length: text.trimEnd().length - (rest.length - last.length) }
  },
  problemWith(value, setting) {
    const isChoice = (item: unknown): boolean =>
      setting.some((choice) => choice === String(item) || (typeof item === 'number' && Number(choice) === item))
    return [value].flat().every(isChoice) ? undefined : `must be one of ${setting.join(', ')}`
  },
  describe: (setting) => `one of ${setting.join(', ')}`,
}

const ANNOTATIONS = {
  required: FLAG,
  secret: { ...FLAG, otherNames: ['sensitive'] },
  /** Its default may be in force in production, whatever its name. */
  public: FLAG,
  type,
  choices,
}

export type AnnotationName = keyof typeof ANNOTATIONS

/** The annotations of one key, each with its setting. */
export type Annotations = {
  [Name in AnnotationName]?: (typeof ANNOTATIONS)[Name] extends Annotation<infer Setting> ? Setting : never
}

export const ANNOTATION_ROWS = Object.entries(ANNOTATIONS) as [AnnotationName, Annotation][]

/** The rows of the annotations that a key has, each with its setting. */
export function rowsIn(annotations: Annotations): { name: AnnotationName; row: Annotation; setting: unknown }[] {
  return ANNOTATION_ROWS.flatMap(([name, row]) => {
    const setting = annotations[name]
    return setting === undefined ? [] : { name, row, setting }
  })
}

export type CheckedValue = { value: unknown; problem?: undefined } | { problem: string }

/**
 * Holds a value to its annotations; the problem never quotes it. `isText` is for a value that could only be
 * written as text (a variable, a .env line, a secret), which is converted to its type first.
 */
export function conform(value: unknown, annotations: Annotations, isText: boolean): CheckedValue {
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
