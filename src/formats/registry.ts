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
export function formatOf({ format }: { format: string }): Format {
  return FORMATS[format as FormatName]
}

/** For code about the .env files that an environment reads. How a file is written is for its `Format` to say. */
export function isDotenv({ format }: { format: string }): boolean {
  return format === 'dotenv'
}

/** The names of the keys that a dist file offers as comments. */
export function optionsOf(dist: Document): Set<string> {
  return new Set(
    formatOf(dist)
      .options(dist)
      .map(({ name }) => name),
  )
}

export function formatOfName(file: string): FormatName {
  return FORMAT_NAMES.find((name) => FORMATS[name].fileNames.test(file)) ?? 'yaml'
}

export function hasFormat(file: string): boolean {
  return Object.values(FORMATS).some(({ fileNames }) => fileNames.test(file))
}

/** Whether its name is that of a format with nested keys, such as YAML. */
export function isConfigFileName(file: string): boolean {
  return FORMAT_NAMES.some((format) => !isDotenv({ format }) && FORMATS[format].fileNames.test(file))
}

/** The ending of a file in a language that no format reads. Any other unknown name is taken for YAML. */
export function unreadLanguageOf(file: string): string | undefined {
  return isConfigFileName(file) ? undefined : /\.(php|xml|ini|toml|[cm]?[jt]s)$/i.exec(file)?.[1]
}

/** For messages, as in `YAML, JSON or .env`. */
export function formatTitles(): string {
  const titles = Object.values(FORMATS).map(({ title }) => title)
  return `${titles.slice(0, -1).join(', ')} or ${titles.at(-1)}`
}

export function parseDocument(format: string, text: string, file: string): Document {
  return formatOf({ format }).parse(text, file)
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
