// Not through execa: a plan is synchronous, and under Yarn's Plug'n'Play an ES module cannot be required.
import { spawnSync } from 'node:child_process'
import { ParamsError } from './errors'
import { fileError } from './file-error'
import { fs, path } from './node'
import { MAX_FILE_BYTES } from './read'
import { makeTemporaryFolder, removeTemporaryFolder } from './temporary'

export interface Merged {
  text: string
  conflicted: boolean
}

/** A three-way merge by git, which needs no repository. A conflict is left in the text, between markers. */
export function mergeThroughGit(sides: { yours: string; base: string; recipe: string }): Merged {
  const folder = makeTemporaryFolder()
  try {
    for (const [name, text] of Object.entries(sides)) fs.writeFileSync(path.join(folder, name), text)
    const { status, stdout } = spawnSync('git', ['merge-file', '--stdout', 'yours', 'base', 'recipe'], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 4 * MAX_FILE_BYTES,
    })
    // Up to 127, the exit code counts the conflicts.
    if (status !== null && status < 128) return { text: stdout, conflicted: status > 0 }
    throw new ParamsError('COMMAND_FAILED', 'Merging your edits needs "git merge-file", which failed. Install git.')
  } catch (error) {
    throw fileError(error, 'write', folder)
  } finally {
    removeTemporaryFolder(folder)
  }
}
