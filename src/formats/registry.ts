import { DOTENV } from './dotenv/format'
import type { Format } from './format'
import { JSON_FORMAT } from './json/format'
import type { Document } from './tree'
import { YAML } from './yaml/format'

/** The first whose `fileNames` fit a file is its format. The names are stored, and used in the `format` setting. */
const FORMATS = {
  yaml: YAML,
  json: JSON_FORMAT,
  dotenv: DOTENV,
}

export type FormatName = keyof typeof FORMATS

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[]

export function isFormatName(name: unknown): name is FormatName {
  return FORMAT_NAMES.some((known) => known === name)
}

/** The format of a document, of a file's settings or of a stored record. */
export function formatOf({ format }: { format: FormatName }): Format {
  return FORMATS[format]
}

export function formatOfName(file: string): FormatName {
  return FORMAT_NAMES.find((name) => FORMATS[name].fileNames.test(file)) ?? 'yaml'
}

export function parseDocument(format: FormatName, text: string, file: string): Document {
  return FORMATS[format].parse(text, file)
}

/** Returns a `parseDocument` that parses a file again only if its text has changed. */
export function rememberingParser(): typeof parseDocument {
  const documents = new Map<string, Document>()
  return (format, text, file) => {
    const known = documents.get(file)
    const document = known?.format === format && known.text === text ? known : parseDocument(format, text, file)
    documents.set(file, document)
    return document
  }
}
