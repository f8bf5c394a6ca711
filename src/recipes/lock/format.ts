// What params.lock holds. All text in it comes from a recipe, never from a local file, and has \n for line breaks.
import { isJsonObject, type JsonObject } from '../../formats/json/data'
import { type FormatName, isFormatName } from '../../formats/registry'
import { isName } from '../../project/setting-rules'
import { type Addition, POSITIONS } from '../manifest'
import { isPackageName } from '../packages'

export const LOCK_VERSION = 1

export type LockEntries = Map<string, LockEntry>

export interface LockEntry {
  source: string
  version?: string | undefined
  hash: string
  /** The hash of the message that was last shown. */
  message?: string | undefined
  /** A run was cut short, so any of the changes may or may not be in the files. */
  unfinished?: true
  changes: Change[]
}

export type Change =
  FileChange | FolderChange | BlockChange | HeadingChange | LinesChange | KeyChange | ParentChange | Found

interface Recorded {
  file: string
  /** Another recipe made the change. This one needs it too, and undoes it if it is the last to go. */
  borrowed?: true
}

export interface FileChange extends Recorded {
  kind: 'file'
  hash: string
  /** The base for a later merge; left out for a binary or large file. */
  text?: string | undefined
}

interface FolderChange extends Recorded {
  kind: 'folder'
}

/** Lines between `###> marker ###` and `###< marker ###`. */
export interface BlockChange extends Recorded {
  kind: 'block'
  marker: string
  /** The top-level key of a Compose file that it stands under. */
  section?: string | undefined
  /** It came with a blank line above it. */
  spaced?: true | undefined
  hash: string
  /** With `%generate(secret)%` where a secret went. */
  text: string
  /** By variable: the secret's hash, or null where it is so short that a hash would give it away. */
  secrets?: Record<string, string | null> | undefined
}

/** A top-level key of a Compose file: added, or stripped of the empty value that it `was`. */
export interface HeadingChange extends Recorded {
  kind: 'heading'
  section: string
  was?: string | undefined
}

export interface LinesChange extends Recorded {
  kind: 'lines'
  position: Addition['position']
  target?: string | undefined
  text: string
}

export interface KeyChange extends Recorded {
  kind: 'key'
  format: FormatName
  key: string[]
  value: unknown
  comment?: string[] | undefined
}

/** The map that holds added keys: added itself, or empty before and spelt as `was`. */
export interface ParentChange extends Recorded {
  kind: 'parent'
  format: FormatName
  key: string[]
  was?: string | undefined
}

/** No change: the file, or this part of it, was there before. */
interface Found extends Recorded {
  kind: 'found'
  part?: string | undefined
}

/** Equal for two records of one thing, whatever its content. */
export function identityOf(change: Change): string {
  const { marker, section, key, part } = change as Partial<
    Omit<BlockChange, 'kind'> & Omit<KeyChange, 'kind'> & Omit<Found, 'kind'>
  >
  return JSON.stringify([change.kind, change.file, marker, section, key, part, change.kind === 'lines' && change.text])
}

/** What messages call the part of the file; undefined for the whole. */
export function partOf(change: Change): string | undefined {
  if (change.kind === 'block') return `the ${change.marker} block${change.section ? ` under "${change.section}"` : ''}`
  if (change.kind === 'key') return `"${change.key.at(-1)}"`
  if (change.kind === 'lines') return 'the added lines'
  return change.kind === 'found' ? change.part : undefined
}

export function describeChange(change: Change): string {
  const part = partOf(change)
  return part ? `${part} in ${change.file}` : change.file
}

const isText = (value: unknown): value is string => typeof value === 'string'
const isTextIfAny = (value: unknown): boolean => value === undefined || isText(value)
const isTexts = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText)

const IS_SOUND: Record<Change['kind'], (change: JsonObject) => boolean> = {
  file: ({ hash, text }) => isText(hash) && isTextIfAny(text),
  folder: () => true,
  block: ({ marker, section, hash, text, secrets = {} }) =>
    isText(marker) &&
    isPackageName(marker) &&
    isTextIfAny(section) &&
    isText(hash) &&
    isText(text) &&
    isJsonObject(secrets),
  heading: ({ section, was }) =>
    isText(section) && (was === undefined || (isText(was) && /^[ \t]+(?:\{ *\}|\[ *\]|~|null)$/.test(was))),
  lines: ({ position, target, text }) =>
    POSITIONS.some((known) => known === position) && isTextIfAny(target) && isText(text) && text.trim() !== '',
  key: ({ format, key, value, comment = [] }) =>
    isFormatName(format) && isTexts(key) && key.length > 0 && value !== undefined && isTexts(comment),
  parent: ({ format, key, was }) =>
    isFormatName(format) && isTexts(key) && (key.length > 0 ? isTextIfAny(was) : isText(was)),
  found: ({ part }) => isTextIfAny(part),
}

/** A lock comes through git like any other file, so nothing in it is taken on trust. */
export function isLockEntry(name: string, entry: unknown): entry is LockEntry {
  if (!isPackageName(name) || !isJsonObject(entry)) return false
  const { source, version, hash, changes } = entry
  return isText(source) && isTextIfAny(version) && isText(hash) && Array.isArray(changes) && changes.every(isChange)
}

function isChange(change: unknown): boolean {
  if (!isJsonObject(change) || !isName(change.file) || !isText(change.kind)) return false
  return Object.hasOwn(IS_SOUND, change.kind) && IS_SOUND[change.kind as Change['kind']](change)
}
