import { withUnixLineBreaks } from '../../formats/text/lines'
import { readText } from '../../formats/text/text-file'
import { gitLine, gitOutput, repositoryOf } from '../../system/git'
import { LOCK_FILE } from '../confine'

const CONFLICT = /^<{7}.*\r?\n([\s\S]*?)(?:^\|{7}.*\r?\n([\s\S]*?))?^={7}\r?\n([\s\S]*?)^>{7}.*\r?\n/gm

/** Base, ours and theirs, while the lock is as an unfinished merge left it. Empty stands for no file, or an unknown base. */
export function sidesOfMerge(root: string, text: string): [string, string, string] | undefined {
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
