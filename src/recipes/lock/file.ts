import { isJsonObject, parseJsonObject } from '../../formats/json/data'
import { lineBreakOf, withUnixLineBreaks } from '../../formats/text/lines'
import { bytesFor, readText } from '../../formats/text/text-file'
import { damaged } from '../../secrets/stored'
import { ParamsError } from '../../system/errors'
import { refuseNewerFormat } from '../../system/file-error'
import { gitLine, gitOutput } from '../../system/git'
import { repositoryOf } from '../../system/git-folder'
import { path } from '../../system/node'
import { realPath } from '../../system/read'
import { LOCK_FILE } from '../confine'
import { isLockEntry, LOCK_VERSION, type LockEntries, type LockEntry } from './format'

/** Where git could not merge it, the entries are merged here; the next write mends the file. */
export function readLock(root: string): LockEntries {
  if (realPath(root, LOCK_FILE) !== path.join(root, LOCK_FILE))
    throw new ParamsError('FORBIDDEN_PATH', ['it is a symbolic link.', 'Put the file itself here.'], {
      file: LOCK_FILE,
    })
  const text = readText(root, LOCK_FILE)?.text
  if (text === undefined) return new Map()
  const texts = sidesOfMerge(root, text)
  if (!texts) return parseLock(text)
  const [base, ...sides] = texts.map((side) => (side ? parseLock(side) : new Map<string, LockEntry>()))
  const entries: LockEntries = new Map()
  for (const name of new Set(sides.flatMap((side) => [...side.keys()]))) {
    const before = JSON.stringify(base?.get(name))
    const changed = sides.map((side) => side.get(name)).filter((entry) => JSON.stringify(entry) !== before)
    if (changed.length > 1 && JSON.stringify(changed[0]) !== JSON.stringify(changed[1])) {
      const cause = `both sides of a git conflict changed "${name}".`
      throw new ParamsError('DAMAGED', [cause, 'Keep the side whose files you kept.'], { file: LOCK_FILE })
    }
    const entry = changed.length > 0 ? changed[0] : base?.get(name)
    if (entry) entries.set(name, entry)
  }
  return entries
}

function parseLock(text: string): LockEntries {
  const { version, recipes } = parseJsonObject(text, LOCK_FILE)
  refuseNewerFormat(version, LOCK_VERSION, LOCK_FILE)
  if (version !== LOCK_VERSION || !isJsonObject(recipes)) throw damaged(LOCK_FILE, 'the file', 'Restore it from git.')
  const entries: LockEntries = new Map()
  for (const [name, entry] of Object.entries(recipes)) {
    if (!isLockEntry(name, entry)) throw damaged(LOCK_FILE, `the entry ${JSON.stringify(name)}`, 'Restore it from git.')
    entries.set(name, entry)
  }
  return entries
}

/** Sorted, with no date and nothing shared between entries, so that branches merge. With no recipe there is no file. */
export function lockBytes(entries: LockEntries, old: Buffer | undefined): Buffer | undefined {
  if (entries.size === 0) return undefined
  const recipes = Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)))
  const text = `${JSON.stringify({ version: LOCK_VERSION, recipes }, null, 2)}\n`
  return bytesFor(LOCK_FILE, text.replaceAll('\n', lineBreakOf(old?.toString() ?? ''))).bytes
}

const CONFLICT = /^<{7}.*\r?\n([\s\S]*?)(?:^\|{7}.*\r?\n([\s\S]*?))?^={7}\r?\n([\s\S]*?)^>{7}.*\r?\n/gm

/** Base, ours and theirs, while the lock is as an unfinished merge left it. Empty stands for no file, or an unknown base. */
function sidesOfMerge(root: string, text: string): [string, string, string] | undefined {
  const hasMarkers = text.search(CONFLICT) >= 0
  if (repositoryOf(root) && gitLine(root, ['ls-files', '--unmerged', '--', LOCK_FILE])) {
    const stage = (number: number): string =>
      gitOutput(root, ['cat-file', 'blob', `:${number}:./${LOCK_FILE}`])?.toString() ?? ''
    const [base, ours, theirs] = [stage(1), stage(2), stage(3)]
    // Where one branch removed its last recipe, and so the file, git leaves the other's with no markers.
    const isSurvivor = (ours === '' || theirs === '') && withUnixLineBreaks(ours + theirs) === withUnixLineBreaks(text)
    if (hasMarkers || isSurvivor) return [base, ours, theirs]
  }
  if (!hasMarkers) return undefined
  return [
    /^\|{7}/m.test(text) ? text.replace(CONFLICT, '$2') : '',
    text.replace(CONFLICT, '$1'),
    text.replace(CONFLICT, '$3'),
  ]
}

export function isInConflict(root: string): boolean {
  const text = readText(root, LOCK_FILE)?.text
  return text !== undefined && sidesOfMerge(root, text) !== undefined
}
