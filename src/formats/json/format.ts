import type { Format } from '../format'
import { NESTED_HABITS } from '../nested'
import { editJson, excerptJson, portableJson } from './edit'
import { type JsonDocument, parseJson } from './read'

export const JSON_FORMAT: Format<JsonDocument> = {
  title: 'JSON',
  fileNames: /\.jsonc?$/i,
  ...NESTED_HABITS,
  commentBetweenKeys: /\/\/.*|\/\*[\s\S]*?\*\//g,
  alwaysInBraces: true,
  parse: (text, file) => parseJson(text, file),
  edit: (document, edits) => [editJson(document, edits)],
  excerpt: (located) => excerptJson(located),
  asNewFile: (document, file) => portableJson(document, file),
}
