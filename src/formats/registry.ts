import { parseDotenvDocument } from './dotenv/read'
import { parseJson } from './json/read'
import type { Document, FormatName } from './tree'
import { parseYaml } from './yaml/read'

const PARSERS = { yaml: parseYaml, json: parseJson, dotenv: parseDotenvDocument }

export function parseDocument(format: FormatName, text: string, file: string): Document {
  return PARSERS[format](text, file)
}
