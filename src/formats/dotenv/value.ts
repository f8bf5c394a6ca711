// One value of a .env file, as text and references.

export interface Reference {
  kind: 'reference'
  name: string
  braced: boolean
  /** Such as `:-`, with the text after it. */
  operator?: string
  operand?: Part[]
  start: number
  source: string
}

export interface CommandPart {
  kind: 'command'
  source: string
}

export type Part = string | Reference | CommandPart

export interface DotenvValue {
  parts: Part[]
  end: number
}

/** The value with its references left as they are written. */
export function unexpanded(parts: readonly Part[]): string {
  if (parts.length === 1 && typeof parts[0] === 'string') return parts[0]
  return parts.map((part) => (typeof part === 'string' ? part : part.source)).join('')
}

/** Also those in the fallback of another. */
export function referencesIn(parts: readonly Part[]): Reference[] {
  return parts.flatMap((part) =>
    typeof part === 'string' || part.kind !== 'reference' ? [] : [part, ...referencesIn(part.operand ?? [])],
  )
}
