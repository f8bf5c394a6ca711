import { editDocument } from '../../formats/edit-document'
import { type Document, entryAt, isVacant, nodeAt, nodeOf, pathId, sameValue } from '../../formats/tree'
import type { Job } from '../job'
import type { KeyChange } from '../lock/format'
import type { Plan } from '../plan'
import { documentOf, FILE_KEY, hasCommentBeside, withComment, withKey, withoutKey, writeDocument } from './documents'
import { ensureFile } from './file'
import { merge, wholeFileMerging } from './merge'
import { recordParents } from './parent'

/** One key of a YAML, JSON or .env file. A key that is there already keeps its value. */
export function putKey(job: Job, wanted: Omit<KeyChange, 'kind'>, emptyFile = ''): void {
  const { plan } = job
  const change: KeyChange = { kind: 'key', ...wanted }
  const { file, key } = change
  const earlier = job.earlier(change)
  if (entryAt(documentOf(plan, change).root, key)) {
    if (!earlier) job.leave(change)
    else if (job.isAnothers(earlier)) job.record(earlier)
    else update(job, earlier, change)
    return
  }
  if (!earlier || job.resuming) {
    ensureFile(job, file, emptyFile)
    const document = documentOf(plan, change)
    recordParents(job, document, change)
    writeDocument(plan, change, withKey(document, change))
  }
  job.record(change)
}

export function undoKey(plan: Plan, change: KeyChange): boolean {
  const document = documentOf(plan, change)
  const entry = entryAt(document.root, change.key)
  if (!entry || isBlockInUse(plan, document, change)) return true
  if (!holds(document, change) || hasCommentBeside(document, entry)) return false
  writeDocument(plan, change, withoutKey(withComment(document, change.key, change.comment ?? [], []), change.key))
  return true
}

/** The file is merged as if the recipe had changed each disputed value, which marks just those lines. */
export function markKeyConflicts(job: Job): void {
  const { plan, disputedKeys } = job
  for (const [file, format] of new Map(disputedKeys.map(({ change }) => [change.file, change.format]))) {
    const document = documentOf(plan, { file, format })
    const disputes = disputedKeys.filter(({ change }) => change.file === file)
    const side = (which: 'earlier' | 'change'): string =>
      withValues(
        document,
        disputes.map((dispute) => dispute[which]),
      )
    merge(job, file, () => wholeFileMerging(plan, file, side('earlier'), side('change')), true)
  }
}

function update(job: Job, earlier: KeyChange, change: KeyChange): void {
  const document = withComment(documentOf(job.plan, change), change.key, earlier.comment ?? [], change.comment ?? [])
  const isNews = !sameValue(nodeOf(earlier.value), nodeOf(change.value)) && !holds(document, change)
  const takesIt = isNews && holds(document, earlier)
  writeDocument(job.plan, change, takesIt ? withValues(document, [change]) : document.text)
  // Conflict markers in package.json would stop every command.
  if (isNews && !takesIt && change.key[0] !== FILE_KEY[0]) job.disputedKeys.push({ earlier, change })
  job.record(change)
}

/** A block that a recipe began needs its "file" once it has more in it, or stands in a list. */
function isBlockInUse(plan: Plan, { root, text }: Document, { file, key }: KeyChange): boolean {
  if (file !== 'package.json' || pathId(key) !== pathId(FILE_KEY)) return false
  const block = nodeAt(root, key.slice(0, 1))
  const filled = block?.kind === 'map' ? [...block.entries.values()].filter(({ value }) => !isVacant(value)) : []
  return filled.length > 1 || text !== plan.linesOf(file).text
}

const holds = ({ root }: Document, { key, value }: KeyChange): boolean => sameValue(nodeOf(value), nodeAt(root, key))

function withValues(document: Document, changes: readonly KeyChange[]): string {
  return editDocument(
    document,
    changes.map(({ key, value }) => ({ kind: 'set', path: key, value: nodeOf(value) })),
  ).text
}
