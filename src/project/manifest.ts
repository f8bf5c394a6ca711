import { type JsonObject, parseJsonObject } from '../formats/json/data'
import { readText } from '../formats/text/text-file'

/** A package.json or composer.json; empty if there is none. */
export function readManifest(root: string, name = 'package.json'): JsonObject {
  const file = readText(root, name)
  return file ? parseJsonObject(file.text, name) : {}
}
