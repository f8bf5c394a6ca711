// Generated secrets in a block. Plans, merges and the lock see the placeholder; only the file has the value.

import { parseDotenvDocument } from '../../formats/dotenv/read'
import type { Located } from '../../formats/tree'
import { randomHex } from '../../system/node'
import { hashOf, readableText } from '../content'
import { splitLines } from '../lines'
import { readLock } from '../lock/file'
import type { BlockChange } from '../lock/format'
import type { Plan } from '../plan'

export const GENERATE = /^%generate\(secret(?:,\s*([1-9]\d{0,3}))?\)%$/
const GENERATED_LINE = /^([\w.-]+)=([\da-f]+)$/
const DEFAULT_BYTES = 16
/** The hash of anything shorter could be reversed by trying every value. */
const UNGUESSABLE_BYTES = 16

interface Placeholder {
  name: string
  bytes: number
  line: string
}

function placeholderIn(line: string): Placeholder | undefined {
  const [, name, value = ''] = /^([\w.-]+)=(.*)$/.exec(line) ?? []
  const match = GENERATE.exec(value)
  return name && match ? { name, bytes: Number(match[1] ?? DEFAULT_BYTES), line } : undefined
}

/** The lines with each secret that the recipe generated back as its placeholder, and those secrets. */
export function withoutSecrets(
  lines: readonly string[],
  { text, secrets }: BlockChange,
): { lines: string[]; values: Map<string, string> } {
  const placeholders = secrets ? text.split('\n').flatMap((line) => placeholderIn(line) ?? []) : []
  const values = new Map<string, string>()
  const hide = (line: string): string => {
    const [, name, value = ''] = GENERATED_LINE.exec(line) ?? []
    const placeholder = placeholders.find((candidate) => candidate.name === name)
    const hash = placeholder && secrets?.[placeholder.name]
    if (!placeholder || !(hash === null ? value.length === placeholder.bytes * 2 : hash === hashOf(value))) return line
    values.set(placeholder.name, value)
    return placeholder.line
  }
  return { lines: lines.map(hide), values }
}

/** The lines with a secret for each placeholder: the one from `values`, else a new one, which `made` has on record. */
export function withSecrets(
  lines: readonly string[],
  values: ReadonlyMap<string, string>,
): { lines: string[]; made: Record<string, string | null> } {
  const made = new Map<string, string | null>()
  const fill = (line: string): string => {
    const placeholder = placeholderIn(line)
    if (!placeholder) return line
    const value = values.get(placeholder.name) ?? randomHex(placeholder.bytes)
    if (!values.has(placeholder.name))
      made.set(placeholder.name, placeholder.bytes < UNGUESSABLE_BYTES ? null : hashOf(value))
    return `${placeholder.name}=${value}`
  }
  return { lines: lines.map(fill), made: Object.fromEntries(made) }
}

/** The generated secrets on record that a plan takes out of their files. They exist nowhere else. */
export function displacedSecrets({ project, files }: Plan): Located[] {
  const recorded = [...readLock(project.root).values()].flatMap(({ changes }) => changes)
  return files.changed().flatMap(({ name: file, before, after }) => {
    const names = recorded.flatMap((change) =>
      change.kind === 'block' && change.file === file ? Object.keys(change.secrets ?? {}) : [],
    )
    const left = (after && readableText(after)) ?? ''
    // Line by line, since the rest of the file need not be well-formed.
    return splitLines((before && names.length > 0 && readableText(before)) || '').flatMap((line) => {
      const [, name = '', value = ''] = GENERATED_LINE.exec(line) ?? []
      if (!names.includes(name) || left.includes(`=${value}`)) return []
      const document = parseDotenvDocument(line, file)
      return document.root.written.map((entry) => ({ document, entry }))
    })
  })
}
