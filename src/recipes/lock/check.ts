// A lock comes through git like any other file, so nothing in it is taken on trust.

import { isJsonObject, type JsonObject } from '../../formats/json/data'
import { isFormatName } from '../../formats/registry'
import { isName } from '../../project/setting-rules'
import { POSITIONS } from '../manifest'
import { isPackageName } from '../packages'
import type { Change, LockEntry } from './format'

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

export function isEntry(name: string, entry: unknown): entry is LockEntry {
  if (!isPackageName(name) || !isJsonObject(entry)) return false
  const { source, version, hash, changes } = entry
  return isText(source) && isTextIfAny(version) && isText(hash) && Array.isArray(changes) && changes.every(isChange)
}

function isChange(change: unknown): boolean {
  if (!isJsonObject(change) || !isName(change.file) || !isText(change.kind)) return false
  return Object.hasOwn(IS_SOUND, change.kind) && IS_SOUND[change.kind as Change['kind']](change)
}
