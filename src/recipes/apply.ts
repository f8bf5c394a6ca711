import { attempt, ParamsError } from '../system/errors'
import { withProjectLock } from '../system/lock'
import { path } from '../system/node'
import { readBytes } from '../system/read'
import { clearLeftovers } from '../system/temporary'
import { type FileWrite, removeFolderIfEmpty, writeFiles } from '../system/write'
import { confined, LOCK_FILE } from './confine'
import { lockBytes, readLock } from './lock/file'
import { type Entries, identityOf } from './lock/format'
import type { Plan } from './plan'
import type { Site } from './site'

const EXECUTABLE = 0o755

/** Plans afresh under the project's lock, since files may have changed while a person read the plan, and writes. */
export function applyPlan(root: string, makePlan: () => Plan, beforeWriting?: (plan: Plan) => void): Promise<Plan> {
  return withProjectLock(root, () => {
    const plan = makePlan()
    beforeWriting?.(plan)
    write(root, plan)
    return plan
  })
}

/**
 * The lock first says what is about to happen, so that the run after a kill can tell the recipe's files from the
 * user's. Then the files and the final lock change together, all or none.
 */
function write(root: string, plan: Plan): void {
  const old = readBytes(root, LOCK_FILE)
  const recorded = readLock(root)
  const intent = intentOf(recorded, plan)
  const lockOf = (content: Buffer | undefined): FileWrite => ({ name: LOCK_FILE, content: content ?? null })
  const final = lockBytes(plan.entries, old)
  const files = plan.files
    .changed()
    .map(({ name, after, executable }) => ({ name, content: after ?? null, mode: executable ? EXECUTABLE : undefined }))
  const { removedFolders } = plan.files
  sweep(plan.site, intent)
  if (files.length === 0 && removedFolders.length === 0) {
    if (final?.toString() !== old?.toString()) writeFiles(root, [lockOf(final)])
    return
  }

  writeFiles(root, [lockOf(lockBytes(intent, old))])
  try {
    writeFiles(root, removedFolders.length === 0 ? [...files, lockOf(final)] : files)
  } catch (error) {
    if (isUntouched(root, plan)) attempt(() => writeFiles(root, [lockOf(old)]))
    throw error
  }
  if (removedFolders.length === 0) return
  // Only the lock knows of these folders, so it lets go of them last.
  removeFolders(
    plan,
    plan.names.some((name) => recorded.get(name)?.unfinished),
  )
  writeFiles(root, [lockOf(final)])
}

/** A folder that resists a second run too is given up, or the recipe could never be removed. */
function removeFolders(plan: Plan, isRetry: boolean): void {
  for (const folder of plan.files.removedFolders) {
    clearLeftovers(plan.site.root, folder)
    if (removeFolderIfEmpty(plan.site.root, folder)) continue
    if (isRetry) plan.note('warning', `kept ${folder}: the folder cannot be deleted.`)
    else
      throw new ParamsError('FILE_SYSTEM', 'cannot delete the folder. Check its permissions and run again.', {
        file: folder,
      })
  }
}

/** The old entries, with all that the plan adds to them. */
function intentOf(old: Entries, plan: Plan): Entries {
  const intent = new Map(old)
  for (const name of plan.names) {
    const [before, after] = [old.get(name), plan.entries.get(name)]
    // What a cut-short run never wrote is written anew, with other secrets.
    const renewed = before?.unfinished && before.hash === after?.hash ? after : before
    const entry = renewed ?? after
    if (!entry) continue
    const known = new Set(entry.changes.map(identityOf))
    const added = after?.changes.filter((change) => !known.has(identityOf(change))) ?? []
    intent.set(name, { ...entry, unfinished: true, changes: [...entry.changes, ...added] })
  }
  return intent
}

/** A killed run may have left temporary files beside any file on record. */
function sweep(site: Site, entries: Entries): void {
  const files = [...entries.values()].flatMap(({ changes }) => changes.map(({ file }) => file))
  for (const folder of new Set(['.', ...files.map((file) => path.posix.dirname(file))]))
    attempt(() => clearLeftovers(site.root, folder === '.' ? folder : confined(site, folder, LOCK_FILE)))
}

/** False where even undoing failed, as on a full disk; the lock then has to go on saying so. */
function isUntouched(root: string, plan: Plan): boolean {
  return plan.files.changed().every(({ name, before }) => {
    const now = readBytes(root, name)
    return before && now ? before.equals(now) : before === now
  })
}
