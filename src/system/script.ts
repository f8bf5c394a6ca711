import { runInForeground } from './child'
import { path } from './node'
import { statOf } from './read'

/** Runs a program with no shell. Gives its exit code or fatal signal, or undefined if there is no such program. */
export async function runScript(words: readonly string[], cwd: string): Promise<number | NodeJS.Signals | undefined> {
  return isProgram(words[0] ?? '', cwd) ? runInForeground(words, { cwd, env: process.env }) : undefined
}

/** On Windows a missing program cannot be told from one that fails, so it is looked for first. */
function isProgram(name: string, cwd: string): boolean {
  const { PATH = '', PATHEXT = '' } = process.env
  const folders = /[\\/]/.test(name) ? [cwd] : [...localBinFolders(cwd), ...PATH.split(path.delimiter)]
  const names = ['', ...PATHEXT.split(';')].map((extension) => name + extension)
  return folders.some((folder) => names.some((file) => isFile(folder, file)))
}

function localBinFolders(folder: string): string[] {
  const parent = path.dirname(folder)
  return [path.join(folder, 'node_modules/.bin'), ...(parent === folder ? [] : localBinFolders(parent))]
}

function isFile(folder: string, name: string): boolean {
  try {
    return statOf(folder, name)?.isFile() === true
  } catch {
    // A folder on the PATH that this user may not enter.
    return false
  }
}
