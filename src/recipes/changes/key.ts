import { editDocument } from '../../formats/edit-document'
import { type Document, entryAt, nodeAt, nodeOf, sameValue } from '../../formats/tree'
import type { Job } from '../job'
import type { KeyChange } from '../lock/format'
import type { Plan } from '../plan'
import { documentOf, hasCommentBeside, withComment, withKey, withoutKey } from './documents'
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
    plan.files.setText(file, withKey(document, change))
  }
  job.record(change)
}

export function undoKey(plan: Plan, change: KeyChange): boolean {
  const document = documentOf(plan, change)
  const entry = entryAt(document.root, change.key)
  if (!entry) return true
  if (!holds(document, change) || hasCommentBeside(document, entry)) return false
  plan.files.setText(change.file, withoutKey(withComment(document, change.key, change.comment ?? [], []), change.key))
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
  job.plan.files.setText(change.file, takesIt ? withValues(document, [change]) : document.text)
  if (isNews && !takesIt) job.disputedKeys.push({ earlier, change })
  job.record(change)
}

const holds = ({ root }: Document, { key, value }: KeyChange): boolean => sameValue(nodeOf(value), nodeAt(root, key))

function withValues(document: Document, changes: readonly KeyChange[]): string {
  return editDocument(
    document,
    changes.map(({ key, value }) => ({ kind: 'set', path: key, value: nodeOf(value) })),
  ).text
}
