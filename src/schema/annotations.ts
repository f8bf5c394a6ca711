export const VALUE_TYPES = ['string', 'int', 'float', 'bool', 'url', 'port', 'list', 'map'] as const
export type ValueType = (typeof VALUE_TYPES)[number]

export interface Annotations {
  required?: true
  secret?: true
  /** Its default may be in force in production, whatever its name. */
  public?: true
  type?: ValueType
  choices?: string[]
}

/** A quick test that spares most dist files the walk through their comments. */
export function mayHaveAnnotations(text: string): boolean {
  return /[\s#/*]@[A-Za-z]/.test(text) || text.includes('%generate(')
}
