import { type Finding, findingAt } from '../findings/finding'
import { someOf } from '../findings/suggest'
import type { Definition } from '../formats/dotenv/expand'
import { unexpanded } from '../formats/dotenv/value'
import type { Variables } from './variables'

export function isDotenvxText(text: string): boolean {
  return /^encrypted:[\w+/=-]+$/.test(text)
}

/** The app would get the ciphertext. Under `dotenvx run` the variables are real, and nothing is amiss. */
export function encryptedVariables(variables: Variables): Finding[] {
  const counts = (line: Definition): boolean =>
    isDotenvxText(unexpanded(line.parts)) &&
    variables.definitionsOf(line.name).at(-1) === line &&
    variables.real(line.name) === undefined
  const lines = variables.cascade.definitions.filter(counts)
  const [first] = lines
  if (!first) return []
  const cause = `dotenvx has encrypted ${someOf(lines.map(({ name }) => name))}, which params does not decrypt.`
  const fix = 'Start through "dotenvx run", or run "dotenvx decrypt" and then "params secrets move-in".'
  return [findingAt({ ...first.place(), name: first.name }, 'ENCRYPTED_VALUE', cause, fix)]
}
