import { isLineBreak, lineBreakOf } from '../formats/text/lines'
import { bytesFor, readText } from '../formats/text/text-file'
import { path } from '../system/node'
import { realPath } from '../system/read'
import type { FileWrite } from '../system/write'
import { pathFrom } from './find'

/** The write that makes the project's .gitignore name these files; none if it does already. */
export function ignoreInGit(root: string, names: readonly string[]): FileWrite[] {
  return changeGitignore(root, names, []).writes
}

/** The same with exceptions, and with the files of either kind that needed a line. */
export function changeGitignore(
  root: string,
  toIgnore: readonly string[],
  toUnignore: readonly string[],
): { writes: FileWrite[]; ignored: string[]; unignored: string[] } {
  const file = readText(root, '.gitignore')
  const text = file?.text ?? ''
  const lines = new Set(text.split(/\r?\n/).map((line) => line.trimEnd()))
  const patternOf = (name: string): string => name.replace(/[\\*?[]| $/g, '\\$&')
  // git does not follow a link to a folder, so the rule has to name where the file really is.
  const fromRoot = (name: string): string =>
    pathFrom(realPath(root, '.'), path.join(realPath(root, path.dirname(name)), path.basename(name)))
  const lacking = (names: readonly string[], sign: string): string[] =>
    [...new Set(names.map(fromRoot))]
      .filter((name) => !name.startsWith('../') && !path.isAbsolute(name))
      .filter((name) => !lines.has(sign + patternOf(name)) && !lines.has(`${sign}/${patternOf(name)}`))
  const [ignored, unignored] = [lacking(toIgnore, ''), lacking(toUnignore, '!')]
  const added = [...ignored.map((name) => `/${patternOf(name)}`), ...unignored.map((name) => `!/${patternOf(name)}`)]
  if (added.length === 0) return { writes: [], ignored, unignored }
  const lineBreak = lineBreakOf(text)
  const start = text === '' || isLineBreak(text.at(-1)) ? text : text + lineBreak
  // git cannot read a UTF-16 ignore file, which is what `>` makes in Windows PowerShell.
  const encoding = file?.encoding.charset.startsWith('utf-16') ? undefined : file?.encoding
  const content = bytesFor('.gitignore', start + added.join(lineBreak) + lineBreak, encoding).bytes
  return { writes: [{ name: '.gitignore', content }], ignored, unignored }
}
