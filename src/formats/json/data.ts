import { ParamsError } from '../../system/errors'
import type { Node } from '../tree'
import { parseJson } from './read'

export type JsonObject = Record<string, unknown>

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** A JSON object as plain data. The slower reader runs only where JSON.parse fails, whose messages quote the file. */
export function parseJsonObject(text: string, file: string): JsonObject {
  let data: unknown
  try {
    data = JSON.parse(text)
  } catch {
    data = plainData(parseJson(text, file).root)
  }
  if (isJsonObject(data)) return data
  throw new ParamsError('NOT_A_MAP', ['the file does not hold an object.', 'Write it as { "key": value }.'], { file })
}

export function plainData(node: Node): unknown {
  if (node.kind === 'scalar') return node.value
  if (node.kind === 'list') return node.items.map(plainData)
  return Object.fromEntries(Array.from(node.entries, ([key, { value }]) => [key, plainData(value)]))
}
