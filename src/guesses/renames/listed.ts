// The keys of one version of an example, with all that a reader would recognise them by.

import { plainData } from '../../formats/json/data'
import { formatOf } from '../../formats/registry'
import { commentText, wordsOfComment } from '../../formats/text/comments'
import { commentAfter } from '../../formats/text/lines'
import { type Document, type Entry, entryAt, leavesOf, type Path, textOf } from '../../formats/tree'
import { nameOf, type Scope } from '../../project/names'

export interface ListedKey {
  name: string
  path: Path
  /** Its default as text; for an option, the value in the comment. */
  value: string
  /** The words above and beside it. */
  comment: string
}

/** In the file's order, with the options of a .env file. */
export function listKeys(document: Document, scope: Scope): ListedKey[] {
  const keys = leavesOf({ path: [], value: document.root })
    .filter(({ path }) => path.length > 0)
    .map(({ path, value }) => {
      const entry = entryAt(document.root, path) as Entry
      const comment = [...commentText(document, entry), commentAfter(document.text, entry.end)]
      const text = value.kind === 'scalar' ? textOf(value) : JSON.stringify(plainData(value))
      return { start: entry.start, path, value: text, comment }
    })
  const options = formatOf(document)
    .options(document)
    .map(({ name, lines, above }) => {
      const [, value = '', remark = ''] = /=\s*(.*?)(\s+#.*)?$/.exec(lines[0]?.text ?? '') ?? []
      const comment = [...above.map(({ text }) => wordsOfComment(text)), remark]
      return { start: lines[0]?.start ?? 0, path: [name], value: value.replace(/^(["'])(.*)\1$/, '$2'), comment }
    })
  return [...keys, ...options]
    .sort((a, b) => a.start - b.start)
    .map(({ path, value, comment }) => ({ name: nameOf(scope, path), path, value, comment: comment.join(' ') }))
}
