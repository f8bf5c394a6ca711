// What an expression stands for, as far as settings are concerned. It is plain data, so that one file can export it to another.

/** The variables themselves, or something that leads to them. */
export type Meaning = 'env' | 'import.meta.env' | Access

export interface Access {
  /** A call reads the setting that one of its arguments names. */
  reads?: Getter | undefined
  returns?: Meaning | undefined
  /** Of an object or a module; for a class, also of its instances. */
  members?: Record<string, Meaning | undefined> | undefined
}

export interface Getter {
  kind: 'variable' | 'parameter'
  argument: number
  /** What the function puts before the name that it is given. */
  prefix: string
}

export const READS_VARIABLE: Access = { reads: { kind: 'variable', argument: 0, prefix: '' } }

export const PROCESS: Access = { members: { env: 'env' } }

export const isEnv = (meaning: Meaning | undefined): meaning is Exclude<Meaning, Access> => typeof meaning === 'string'

export const accessIn = (meaning: Meaning | undefined): Access | undefined => (isEnv(meaning) ? undefined : meaning)

export function meaningOfMember(holder: Meaning | undefined, key: string | undefined): Meaning | undefined {
  const members = accessIn(holder)?.members
  return members && key !== undefined && Object.hasOwn(members, key) ? members[key] : undefined
}

/** Undefined if none of the members means anything. */
export function objectWith(
  members: readonly (readonly [string | undefined, Meaning | undefined])[],
): Access | undefined {
  const known = members.filter(([name, meaning]) => name !== undefined && meaning !== undefined)
  return known.length > 0 ? { members: Object.fromEntries(known) } : undefined
}

/** Only such a name is taken for a variable where the code could mean something else. */
export const isInCapitals = (name: string | undefined): name is string => /^[A-Z][A-Z\d_]*$/.test(name ?? '')
