import path from 'node:path'
import { isLineBreak, lineBreakOf } from '../formats/text/lines'
import { bytesFor, readText } from '../formats/text/text-file'
import type { FileWrite } from '../system/write'

/** The write that makes the project's .gitignore name these files; none if it does already. */
export function ignoreInGit(root: string, names: readonly string[]): FileWrite[] {
  const file = readText(root, '.gitignore')
  const text = file?.text ?? ''
  const lines = new Set(text.split(/\r?\n/).map((line) => line.trimEnd()))
  const patterns = names
    .map((name) => path.relative(root, path.resolve(root, name)).split(path.sep).join('/'))
    .filter((name) => !name.startsWith('../'))
    .map((name) => name.replace(/[\\*?[]| $/g, '\\$&'))
    .filter((pattern) => !lines.has(pattern) && !lines.has(`/${pattern}`))
  if (patterns.length === 0) return []
  const lineBreak = lineBreakOf(text)
  const start = text === '' || isLineBreak(text.at(-1)) ? text : text + lineBreak
  const added = [...new Set(patterns)].map((pattern) => `/${pattern}${lineBreak}`).join('')
  // git cannot read a UTF-16 ignore file, which is what `>` makes in Windows PowerShell.
  const encoding = file?.encoding.charset.startsWith('utf-16') ? undefined : file?.encoding
  return [{ name: '.gitignore', content: bytesFor('.gitignore', start + added, encoding).bytes }]
}
