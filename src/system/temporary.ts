import os from 'node:os'
import { bestEffort } from './best-effort'
import { fileError } from './file-error'
import { fs, path } from './node'
import { listFolder } from './read'
import { StagingArea } from './staging'

/** An owner-only folder outside the project. */
export function makeTemporaryFolder(): string {
  try {
    return fs.mkdtempSync(path.join(os.tmpdir(), 'params-'))
  } catch (error) {
    throw fileError(error, 'write', os.tmpdir())
  }
}

export function removeTemporaryFolder(folder: string): void {
  bestEffort(() => fs.rmSync(folder, { recursive: true, force: true }))
}

export const isLeftover = (name: string): boolean => name.startsWith('.params-tmp-')

/** Clears what a killed write left in a folder, as the next write there would. */
export function clearLeftovers(root: string, folder: string): void {
  if (!listFolder(root, folder).some(isLeftover)) return
  const staging = new StagingArea()
  bestEffort(() => staging.pathFor(path.resolve(root, folder, 'any')))
  staging.clear()
}
