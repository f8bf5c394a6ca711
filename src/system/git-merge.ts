import fs from 'node:fs'
import path from 'node:path'
import { fileError, ParamsError } from './errors'
import { makeTemporaryFolder, removeTemporaryFolder } from './temporary'

export interface Merged {
  text: string
  conflicted: boolean
}

/** A three-way merge by git, which needs no repository. A conflict is left in the text, between markers. */
export function mergeThroughGit(sides: { yours: string; base: string; recipe: string }): Merged {
  const { execaSync } = require('execa') as typeof import('execa')
  const folder = makeTemporaryFolder()
  try {
    for (const [name, text] of Object.entries(sides)) fs.writeFileSync(path.join(folder, name), text)
    const { exitCode, stdout } = execaSync('git', ['merge-file', '--stdout', 'yours', 'base', 'recipe'], {
      cwd: folder,
      stdin: 'ignore',
      reject: false,
      stripFinalNewline: false,
    })
    // Up to 127, the exit code counts the conflicts.
    if (exitCode !== undefined && exitCode < 128) return { text: stdout, conflicted: exitCode > 0 }
    throw new ParamsError('COMMAND_FAILED', 'Merging your edits needs "git merge-file", which failed. Install git.')
  } catch (error) {
    throw fileError(error, 'write', folder)
  } finally {
    removeTemporaryFolder(folder)
  }
}
