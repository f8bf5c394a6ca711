// Loaded values as text: for a person, as JSON, or as variables.

import { quoteDotenv } from '../formats/dotenv/quote'
import { MASK } from '../guesses/secrecy/mask'
import { variableNameOf } from '../project/names'
import { ParamsError } from '../system/errors'
import { isPlainObject } from './data'

/** JSON has no bytes, so they are written as base64. */
export function toJson(data: unknown, indent?: number): string {
  return JSON.stringify(
    data,
    function (this: Record<string, unknown>, key: string, value: unknown) {
      const original = this[key]
      return original instanceof Uint8Array ? Buffer.from(original).toString('base64') : value
    },
    indent,
  )
}

/** Parameters as variables: `db.host` becomes `DB__HOST`, and a list becomes JSON. */
export function flattenToVariables(parameters: Record<string, unknown>): Record<string, string> {
  const variables = new Map<string, { name: string; text: string }>()
  const visit = (value: unknown, name: string): void => {
    if (isPlainObject(value) && Object.keys(value).length > 0) {
      for (const [key, member] of Object.entries(value)) visit(member, `${name}.${key}`)
      return
    }
    const variable = variableNameOf(name)
    const other = variables.get(variable)?.name
    if (other !== undefined)
      throw new ParamsError('NAME_CLASH', [
        `"${other}" and "${name}" would both be exported as ${variable}.`,
        'Rename one, or export JSON.',
      ])
    const text =
      value instanceof Uint8Array
        ? Buffer.from(value).toString('base64')
        : typeof value === 'object' && value
          ? toJson(value)
          : String(value ?? '')
    variables.set(variable, { name, text })
  }
  for (const [name, value] of Object.entries(parameters)) visit(value, name)
  return Object.fromEntries(Array.from(variables, ([variable, { text }]) => [variable, text]))
}

export function toDotenv(variables: Record<string, string>): string {
  return Object.entries(variables)
    .map(([name, value]) => `${name}=${quoteDotenv(value)}\n`)
    .join('')
}

/** A loaded value on one line. Text is quoted, so that `"1"` and `1` can be told apart. */
export function displayLoaded(value: unknown): string {
  if (value instanceof Uint8Array) return `(${value.length} bytes)`
  return value === MASK ? MASK : typeof value === 'number' ? String(value) : toJson(value)
}
