// `params dump-env` puts one environment's .env files into a single file, which then stands in for them.

import type { Definition } from '../formats/dotenv/expand'
import { readValue } from '../formats/dotenv/read'
import { isJsonObject, parseJsonObject } from '../formats/json/data'
import { ParamsError } from '../system/errors'
import { refuseNewerFormat } from '../system/file-error'

const VERSION = 1

export const DUMP_FILE = '.env.local.json'

export interface Dump {
  environment: string
  /** A text is final. A list holds a variable's lines as written, since their references are expanded at run time. */
  variables: Record<string, string | string[]>
}

export function dumpOf(environment: string, definitions: readonly Definition[]): Dump {
  const variables = new Map<string, string | string[]>()
  const sources = new Map<string, string[]>()
  for (const { name, parts, source } of definitions) {
    const isLiteral = parts.every((part) => typeof part === 'string')
    // An overridden value is only carried along for a line that builds on it.
    const earlier = new RegExp(`\\$\\{?${name}\\b`).test(source) && !isLiteral ? (sources.get(name) ?? []) : []
    sources.set(name, [...earlier, source])
    variables.set(name, isLiteral ? parts.join('') : [...earlier, source])
  }
  return { environment, variables: Object.fromEntries(variables) }
}

export function dumpText(dump: Dump): string {
  return `${JSON.stringify({ version: VERSION, ...dump }, null, 2)}\n`
}

export function parseDump(text: string): Dump {
  const { version, environment, variables } = parseJsonObject(text, DUMP_FILE)
  refuseNewerFormat(version, VERSION, DUMP_FILE)
  const isTexts = (value: unknown): boolean => [value].flat().every((item) => typeof item === 'string')
  if (
    version === VERSION &&
    typeof environment === 'string' &&
    isJsonObject(variables) &&
    Object.values(variables).every(isTexts)
  ) {
    return { environment, variables } as Dump
  }
  throw new ParamsError('DAMAGED', ['the file is damaged.', 'Run "params dump-env" again, or delete it.'], {
    file: DUMP_FILE,
  })
}

export function definitionsInDump({ variables }: Dump): Definition[] {
  const place = (): { file: string } => ({ file: DUMP_FILE })
  return Object.entries(variables).flatMap(([name, value]): Definition[] => {
    if (typeof value === 'string') return [{ name, parts: [value], source: value, place }]
    return value.map((source) => ({
      name,
      parts: readValue({ file: DUMP_FILE, text: source }, 0).parts,
      source,
      place,
    }))
  })
}
