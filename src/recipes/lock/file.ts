import { isJsonObject, parseJsonObject } from '../../formats/json/data'
import { lineBreakOf } from '../../formats/text/lines'
import { bytesFor, readText } from '../../formats/text/text-file'
import { ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { realPath } from '../../system/read'
import { refuseNewerFormat } from '../../system/stored-version'
import { LOCK_FILE } from '../confine'
import { isEntry } from './check'
import { type Entries, LOCK_VERSION } from './format'

const GIT_CONFLICT = /^<{7}.*\r?\n([\s\S]*?)(?:^\|{7}[\s\S]*?)?^={7}\r?\n([\s\S]*?)^>{7}.*\r?\n/gm

/** Where two branches each added a recipe and git could not merge them, both count; the next write mends the file. */
export function readLock(root: string): Entries {
  if (realPath(root, LOCK_FILE) !== path.join(root, LOCK_FILE))
    throw new ParamsError('FORBIDDEN_PATH', 'it is a symbolic link. Put the file itself here.', { file: LOCK_FILE })
  const text = readText(root, LOCK_FILE)?.text
  if (text === undefined) return new Map()
  const entries: Entries = new Map()
  for (const side of new Set(['$1', '$2'].map((kept) => text.replace(GIT_CONFLICT, kept)))) {
    for (const [name, entry] of parseLock(side)) {
      if (JSON.stringify(entries.get(name) ?? entry) !== JSON.stringify(entry)) {
        const explanation = `both sides of a git conflict changed "${name}". Keep the side whose files you kept.`
        throw new ParamsError('DAMAGED', explanation, { file: LOCK_FILE })
      }
      entries.set(name, entry)
    }
  }
  return entries
}

function parseLock(text: string): Entries {
  const damaged = (what: string): ParamsError =>
    new ParamsError('DAMAGED', `${what} is damaged. Restore it from git.`, { file: LOCK_FILE })
  const { version, recipes } = parseJsonObject(text, LOCK_FILE)
  refuseNewerFormat(version, LOCK_VERSION, LOCK_FILE)
  if (version !== LOCK_VERSION || !isJsonObject(recipes)) throw damaged('the file')
  const entries: Entries = new Map()
  for (const [name, entry] of Object.entries(recipes)) {
    if (!isEntry(name, entry)) throw damaged(`the entry ${JSON.stringify(name)}`)
    entries.set(name, entry)
  }
  return entries
}

/** Sorted, with no date and nothing shared between entries, so that branches merge. With no recipe there is no file. */
export function lockBytes(entries: Entries, old: Buffer | undefined): Buffer | undefined {
  if (entries.size === 0) return undefined
  const recipes = Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)))
  const text = `${JSON.stringify({ version: LOCK_VERSION, recipes }, null, 2)}\n`
  return bytesFor(LOCK_FILE, text.replaceAll('\n', lineBreakOf(old?.toString() ?? ''))).bytes
}
