import { type Finding, findingAt, someOf } from '../findings/finding'
import type { Definition } from '../formats/dotenv/expand'
import { unexpanded } from '../formats/dotenv/value'

export function isDotenvxText(text: string): boolean {
  return /^encrypted:[\w+/=-]+$/.test(text)
}

/** The app would get the ciphertext. Under `dotenvx run` the variables are real, and nothing is amiss. */
export function encryptedVariables(
  definitions: readonly Definition[],
  reachesApp: (line: Definition) => boolean,
): Finding[] {
  const lines = definitions.filter((line) => isDotenvxText(unexpanded(line.parts)) && reachesApp(line))
  const [first] = lines
  if (!first) return []
  const cause = `dotenvx has encrypted ${someOf(lines.map(({ name }) => name))}, which params does not decrypt.`
  const fix = 'Start through "dotenvx run", or run "dotenvx decrypt" and then "params secrets move-in".'
  return [findingAt({ ...first.place(), name: first.name }, 'ENCRYPTED_VALUE', cause, fix)]
}
