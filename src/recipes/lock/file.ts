import { isJsonObject, parseJsonObject } from '../../formats/json/data'
import { lineBreakOf } from '../../formats/text/lines'
import { bytesFor, readText } from '../../formats/text/text-file'
import { type CauseAndFix, ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { realPath } from '../../system/read'
import { refuseNewerFormat } from '../../system/stored-version'
import { LOCK_FILE } from '../confine'
import { isEntry } from './check'
import { sidesOfMerge } from './conflict'
import { type Entries, type Entry, LOCK_VERSION } from './format'

/** Where git could not merge it, the entries are merged here; the next write mends the file. */
export function readLock(root: string): Entries {
  if (realPath(root, LOCK_FILE) !== path.join(root, LOCK_FILE))
    throw new ParamsError('FORBIDDEN_PATH', ['it is a symbolic link.', 'Put the file itself here.'], {
      file: LOCK_FILE,
    })
  const text = readText(root, LOCK_FILE)?.text
  if (text === undefined) return new Map()
  const [base, ...sides] = (sidesOfMerge(root, text) ?? [text]).map((side) =>
    side ? parseLock(side) : new Map<string, Entry>(),
  )
  if (sides.length === 0) return parseLock(text)
  const entries: Entries = new Map()
  for (const name of new Set(sides.flatMap((side) => [...side.keys()]))) {
    const before = JSON.stringify(base?.get(name))
    const changed = sides.map((side) => side.get(name)).filter((entry) => JSON.stringify(entry) !== before)
    if (changed.length > 1 && JSON.stringify(changed[0]) !== JSON.stringify(changed[1])) {
      const explanation: CauseAndFix = [
        `both sides of a git conflict changed "${name}".`,
        'Keep the side whose files you kept.',
      ]
      throw new ParamsError('DAMAGED', explanation, { file: LOCK_FILE })
    }
    const entry = changed.length > 0 ? changed[0] : base?.get(name)
    if (entry) entries.set(name, entry)
  }
  return entries
}

function parseLock(text: string): Entries {
  const damaged = (what: string): ParamsError =>
    new ParamsError('DAMAGED', [`${what} is damaged.`, 'Restore it from git.'], { file: LOCK_FILE })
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
