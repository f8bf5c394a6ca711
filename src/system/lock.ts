import { bestEffort, ParamsError, systemCode } from './errors'
import { fileError } from './file-error'
import { fs, path } from './node'
import { ownerIsDead, ownerStamp } from './temporary'
import { announceWait, retryWhileBusy } from './waiting'

const PROJECT_LOCK = '.params-lock'
const HEARTBEAT_MS = 2_000
const ABANDONED_AFTER_MS = 20_000
const PROJECT_TIMEOUT_MS = 60_000

const SILENT_WAIT_MS = 2_000

/** Runs `work` while no other `params` process writes in this project. Never wait for a person inside it. */
export async function withProjectLock<T>(root: string, work: () => T | Promise<T>): Promise<T> {
  const release = await acquireLock(path.join(root, PROJECT_LOCK), PROJECT_TIMEOUT_MS, () =>
    announceWait(`Waiting for another params command that is writing in ${root}.`),
  )
  try {
    return await work()
  } finally {
    release()
  }
}

/**
 * Each contender makes an empty folder of its own inside `folder`, and holds the lock if it finds no other.
 * Nobody ever takes over another's name, so clearing a dead holder cannot race; and git does not see empty folders.
 */
export async function acquireLock(folder: string, timeoutMs: number, onWait?: () => void): Promise<() => void> {
  const stamp = ownerStamp()
  const ticket = path.join(folder, stamp)
  const withdraw = (): void => {
    bestEffort(() => retryWhileBusy(() => fs.rmdirSync(ticket)))
    bestEffort(() => fs.rmdirSync(folder))
  }
  const started = Date.now()
  for (;;) {
    try {
      // Windows answers EPERM for a folder that its last holder is still deleting.
      retryWhileBusy(() => fs.mkdirSync(ticket, { recursive: true }))
      if (
        retryWhileBusy(() => fs.readdirSync(folder)).every(
          (other) => other === stamp || clearIfAbandoned(folder, other),
        )
      )
        break
    } catch (error) {
      const code = systemCode(error)
      withdraw()
      // A read-only folder may still hold a writable mounted file.
      if (code === 'EROFS' || code === 'EACCES' || code === 'EPERM') return () => {}
      // ENOENT: a holder removed the folder just as we entered it.
      if (code !== 'ENOENT') throw fileError(error, 'write', path.basename(folder))
    }
    withdraw()
    if (Date.now() > started + SILENT_WAIT_MS) {
      onWait?.()
      onWait = undefined
    }
    if (Date.now() > started + timeoutMs) {
      const explanation = 'another params command has been writing here for a minute. Run again when it has ended.'
      throw new ParamsError('LOCKED', explanation, { file: path.basename(folder) })
    }
    await new Promise((resolve) => setTimeout(resolve, 10 + Math.random() * 60))
  }
  const heartbeat = setInterval(() => bestEffort(() => fs.utimesSync(ticket, new Date(), new Date())), HEARTBEAT_MS)
  heartbeat.unref()
  return () => {
    clearInterval(heartbeat)
    withdraw()
  }
}

function clearIfAbandoned(folder: string, stamp: string): boolean {
  const ticket = path.join(folder, stamp)
  const stats = fs.statSync(ticket, { throwIfNoEntry: false })
  if (stats && !ownerIsDead(stamp) && Math.abs(Date.now() - stats.mtimeMs) < ABANDONED_AFTER_MS) return false
  bestEffort(() => fs.rmdirSync(ticket))
  return true
}
