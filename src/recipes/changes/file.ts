import { formatOf } from '../../formats/registry'
import { withUnixLineBreaks } from '../../formats/text/lines'
import { isBuiltOnInstall } from '../../project/install-script'
import { path } from '../../system/node'
import { hashOf, readableText, textIn } from '../content'
import type { Job } from '../job'
import type { FileChange } from '../lock/format'
import type { Plan } from '../plan'
import type { Site } from '../site'
import { merge, wholeFileMerging } from './merge'

const MAX_BASE_LENGTH = 128 * 1024

/** A whole file. One that is there already is never overwritten. */
export function putFile(job: Job, file: string, bytes: Buffer, executable = false): void {
  const change = changeFor(job, file, bytes)
  const earlier = job.earlier(change)
  if (!job.plan.files.isFile(file)) {
    if (earlier && !job.resuming) job.record(change)
    else create(job, change, bytes, executable)
  } else if (!earlier) job.leave(change)
  else if (job.isAnothers(earlier) || earlier.hash === change.hash) job.record(earlier)
  else update(job, earlier, change, bytes, executable)
}

/** Makes a file to add to, if there is none. It goes again once it is back to this text. */
export function ensureFile(job: Job, file: string, text = ''): void {
  const bytes = Buffer.from(text)
  if (!job.plan.files.isFile(file)) create(job, changeFor(job, file, bytes), bytes, false)
}

export function undoFile(plan: Plan, { file, hash }: FileChange): boolean {
  const bytes = plan.files.isFile(file) ? plan.files.bytes(file) : undefined
  if (!bytes) return true
  if (hashOf(bytes) !== hash) return false
  plan.allowShowing(readableText(bytes) ?? '')
  const empty = emptyDistForHook(plan.site, file)
  plan.files.setBytes(file, empty === undefined ? undefined : Buffer.from(empty))
  return true
}

/** The hook fails without its dist file, so one with no keys stays. */
function emptyDistForHook({ root, project }: Site, file: string): string | undefined {
  const settings = project.files.find(({ distFiles }) =>
    distFiles.flat().some((name) => path.posix.normalize(name) === file),
  )
  if (!settings || !isBuiltOnInstall(root, project.manifest)) return undefined
  const keys = settings.parameterKeys ?? []
  if (!formatOf(settings).alwaysInBraces) return keys.map((key) => `${key}:\n`).join('')
  return `${JSON.stringify(Object.fromEntries(keys.map((key) => [key, {}])), null, 2)}\n`
}

function changeFor({ plan }: Job, file: string, bytes: Buffer): FileChange {
  const text = textIn(bytes)
  plan.allowShowing(readableText(bytes) ?? '')
  const base = text === undefined || text.length > MAX_BASE_LENGTH ? undefined : withUnixLineBreaks(text)
  return { kind: 'file', file, hash: hashOf(bytes), text: base }
}

function create(job: Job, change: FileChange, bytes: Buffer, executable: boolean): void {
  for (const folder of job.plan.files.missingFolders(change.file)) job.record({ kind: 'folder', file: folder })
  job.plan.files.setBytes(change.file, bytes, executable)
  job.record(change)
}

function update(job: Job, earlier: FileChange, change: FileChange, bytes: Buffer, executable: boolean): void {
  const { plan } = job
  const { file } = change
  const present = plan.files.bytes(file) as Buffer
  if ([earlier.hash, change.hash].includes(hashOf(present))) {
    plan.allowShowing(readableText(present) ?? '')
    plan.files.setBytes(file, bytes, executable)
  } else if (earlier.text === undefined || change.text === undefined) {
    job.warn(`kept your ${file}: it is binary or too large to merge. Compare it with the recipe's by hand.`)
  } else {
    const [base = '', recipe = ''] = [earlier.text, change.text].map((text) => text.replace(/^\ufeff/, ''))
    plan.allowShowing(base)
    merge(job, file, () => wholeFileMerging(plan, file, base, recipe))
  }
  job.record(change)
}
