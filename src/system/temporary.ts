// Temporary files and folders, and how a later run clears those of one that was killed.

import os from 'node:os'
import { bestEffort, ifPossible, systemCode } from './errors'
import { fs, path } from './node'
import { listFolder, withFileErrors } from './read'
import { retryWhileBusy } from './waiting'

/** An owner-only folder outside the project. */
export function makeTemporaryFolder(): string {
  return withFileErrors('write', os.tmpdir(), () => fs.mkdtempSync(path.join(os.tmpdir(), 'params-')))
}

export function removeTemporaryFolder(folder: string): void {
  bestEffort(() => fs.rmSync(folder, { recursive: true, force: true }))
}

const PREFIX = '.params-tmp-'
const ABANDONED_AFTER_MS = 60 * 60 * 1000

/**
 * Temporary files wait in an owner-only folder beside their target, so that a rename stays on one file system.
 * The folder ignores itself in git before it holds anything: a killed run leaves no secret that could be committed.
 */
export class StagingArea {
  readonly #folders = new Map<string, string>()
  #count = 0

  /** A fresh path for a temporary file that will replace `target`. */
  pathFor(target: string): string {
    const parent = path.dirname(target)
    return path.join(this.#folders.get(parent) ?? this.#open(parent), `${this.#count++}.tmp`)
  }

  clear(): void {
    for (const folder of this.#folders.values()) removeStagingFolder(folder)
    this.#folders.clear()
  }

  #open(parent: string): string {
    ifPossible(() => clearLeftovers(parent, '.'))
    const folder = path.join(parent, PREFIX + ownerStamp())
    retryWhileBusy(() => fs.mkdirSync(folder, { mode: 0o700 }))
    try {
      retryWhileBusy(() => fs.writeFileSync(path.join(folder, '.gitignore'), '*\n'))
    } catch (error) {
      removeStagingFolder(folder)
      throw error
    }
    this.#folders.set(parent, folder)
    return folder
  }
}

export const isLeftover = (name: string): boolean => name.startsWith(PREFIX)

/** Clears what a killed write left in a folder. */
export function clearLeftovers(root: string, parent: string): void {
  for (const name of listFolder(root, parent).filter(isLeftover)) {
    const folder = path.resolve(root, parent, name)
    bestEffort(() => {
      const stats = fs.lstatSync(folder)
      const abandoned = ownerIsDead(name.slice(PREFIX.length)) || Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS
      if (abandoned && stats.isDirectory()) removeStagingFolder(folder)
    })
  }
}

function removeStagingFolder(folder: string): void {
  const remove = (): void => {
    // The ignore file goes last, and only once nothing is left for it to hide.
    for (const name of fs.readdirSync(folder)) if (name !== '.gitignore') fs.unlinkSync(path.join(folder, name))
    fs.rmSync(path.join(folder, '.gitignore'), { force: true })
    fs.rmdirSync(folder)
  }
  bestEffort(() => retryWhileBusy(remove))
}

const host = (): string => os.hostname().replace(/[^A-Za-z0-9]/g, '_')

/** A unique name for something temporary, from which a later run can tell whether its maker still lives. */
export function ownerStamp(): string {
  return `${process.pid}-${Math.random().toString(36).slice(2, 10)}-${host()}`
}

/** False for a stamp from another machine or container, whose processes cannot be seen. */
export function ownerIsDead(stamp: string): boolean {
  const [pid, , machine] = stamp.split('-')
  if (machine !== host() || !/^[1-9]\d*$/.test(pid ?? '')) return false
  try {
    process.kill(Number(pid), 0)
    return false
  } catch (error) {
    return systemCode(error) === 'ESRCH'
  }
}
