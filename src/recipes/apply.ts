import { ifPossible, ParamsError } from '../system/errors'
import { withProjectLock } from '../system/lock'
import { path } from '../system/node'
import { readBytes } from '../system/read-bytes'
import { clearLeftovers } from '../system/temporary'
import { type FileWrite, removeFolderIfEmpty, writeFiles } from '../system/write'
import { confinedPath, LOCK_FILE } from './confine'
import { lockBytes, readLock } from './lock/file'
import { identityOf, type LockEntries } from './lock/format'
import type { Plan } from './plan'
import type { RecipeProject } from './project'

const EXECUTABLE = 0o755

/**
 * Plans afresh under the project's lock, since files may have changed while a person read the plan, and writes.
 * `backups` gives the writes that have to come before any file changes.
 */
export function applyPlan(root: string, makePlan: () => Plan, backups?: (plan: Plan) => FileWrite[]): Promise<Plan> {
  return withProjectLock(root, () => {
    const plan = makePlan()
    write(root, plan, backups?.(plan) ?? [])
    return plan
  })
}

/**
 * The lock first says what is about to happen, so that the run after a kill can tell the recipe's files from the
 * user's. Then the files and the final lock change together, all or none.
 */
function write(root: string, plan: Plan, backups: readonly FileWrite[]): void {
  const old = readBytes(root, LOCK_FILE)
  const recorded = readLock(root)
  const unfinished = unfinishedEntries(recorded, plan)
  const lockOf = (content: Buffer | undefined): FileWrite => ({ name: LOCK_FILE, content: content ?? null })
  const final = lockBytes(plan.entries, old)
  const files = plan.files
    .changed()
    .map(({ name, after, executable }) => ({ name, content: after ?? null, mode: executable ? EXECUTABLE : undefined }))
  const { removedFolders } = plan.files
  clearTemporaryFiles(plan.project, unfinished)
  if (files.length === 0 && removedFolders.length === 0) {
    if (final?.toString() !== old?.toString()) writeFiles(root, [lockOf(final)])
    return
  }

  writeFiles(root, [...backups, lockOf(lockBytes(unfinished, old))])
  try {
    writeFiles(root, removedFolders.length === 0 ? [...files, lockOf(final)] : files)
  } catch (error) {
    if (isUntouched(root, plan)) ifPossible(() => writeFiles(root, [lockOf(old)]))
    throw error
  }
  if (removedFolders.length === 0) return
  // Only the lock knows of these folders, so it lets go of them last.
  const isRetry = plan.names.some((name) => recorded.get(name)?.unfinished)
  removeFolders(plan, isRetry)
  writeFiles(root, [lockOf(final)])
}

/** A folder that resists a second run too is given up, or the recipe could never be removed. */
function removeFolders(plan: Plan, isRetry: boolean): void {
  for (const folder of plan.files.removedFolders) {
    clearLeftovers(plan.project.root, folder)
    if (removeFolderIfEmpty(plan.project.root, folder)) continue
    if (isRetry) plan.note('warning', `kept ${folder}: the folder cannot be deleted.`)
    else
      throw new ParamsError('FILE_SYSTEM', 'cannot delete the folder. Check its permissions and run again.', {
        file: folder,
      })
  }
}

/** The old entries, with all that the plan adds to them. */
function unfinishedEntries(old: LockEntries, plan: Plan): LockEntries {
  const unfinished = new Map(old)
  for (const name of plan.names) {
    const [before, after] = [old.get(name), plan.entries.get(name)]
    // What a cut-short run never wrote is written anew, with other secrets.
    const renewed = before?.unfinished && before.hash === after?.hash ? after : before
    const entry = renewed ?? after
    if (!entry) continue
    const known = new Set(entry.changes.map(identityOf))
    const added = after?.changes.filter((change) => !known.has(identityOf(change))) ?? []
    unfinished.set(name, { ...entry, unfinished: true, changes: [...entry.changes, ...added] })
  }
  return unfinished
}

/** A killed run may have left temporary files beside any file on record. */
function clearTemporaryFiles(project: RecipeProject, entries: LockEntries): void {
  const files = [...entries.values()].flatMap(({ changes }) => changes.map(({ file }) => file))
  for (const folder of new Set(['.', ...files.map((file) => path.posix.dirname(file))]))
    ifPossible(() => clearLeftovers(project.root, folder === '.' ? folder : confinedPath(project, folder, LOCK_FILE)))
}

/** False where even undoing failed, as on a full disk; the lock then has to go on saying so. */
function isUntouched(root: string, plan: Plan): boolean {
  return plan.files.changed().every(({ name, before }) => {
    const now = readBytes(root, name)
    return before && now ? before.equals(now) : before === now
  })
}
