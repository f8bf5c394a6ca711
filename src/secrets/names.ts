/** Short enough that every file name made from it fits in 255 bytes. */
const MAX_NAME_LENGTH = 180

/** It does not quote the name, which may be a mistyped NAME=value. */
export const NAME_RULE = `The name of a secret has only letters, digits and _, and at most ${MAX_NAME_LENGTH} of them.`

/** A name becomes a part of a file name, so this is also what keeps it inside the vault's folder. */
export function isValidName(name: string): boolean {
  return /^\w+$/.test(name) && name.length <= MAX_NAME_LENGTH
}

/** Symfony's order: by character code, but KEY_2 before KEY_10. */
export function inNaturalOrder(names: Iterable<string>): string[] {
  const padded = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(MAX_NAME_LENGTH, '0'))
  return Array.from(names, (name) => [`${padded(name)} ${name}`, name] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, name]) => name)
}
