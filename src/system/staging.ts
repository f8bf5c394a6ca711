import { bestEffort } from './best-effort'
import { fs, path } from './node'
import { ownerIsDead, ownerStamp } from './owner'
import { retryWhileBusy } from './patience'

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
    bestEffort(() => sweep(parent))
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

function sweep(parent: string): void {
  for (const name of fs.readdirSync(parent).filter((candidate) => candidate.startsWith(PREFIX))) {
    const folder = path.join(parent, name)
    const stats = fs.lstatSync(folder)
    const abandoned = ownerIsDead(name.slice(PREFIX.length)) || Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS
    if (abandoned && stats.isDirectory()) removeStagingFolder(folder)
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
