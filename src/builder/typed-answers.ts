// What somebody has typed is kept even if it cannot be written where it belongs.
import { editDocument } from '../formats/edit-document'
import { formatOf, parseDocument } from '../formats/registry'
import type { Entry, Located, Node, Path } from '../formats/tree'
import { type FileSettings, shelfKey } from '../project/file-settings'
import { attempt, ParamsError } from '../system/errors'
import { writeFiles } from '../system/write'
import type { Replies } from './draft'
import { itemOf, readShelf, type Shelving, shelfFile, shelfWrites, withItems } from './shelf'

/** A value as a small file of that format. */
export function spelt({ format, file }: FileSettings, key: string, value: Node): Located {
  const empty = parseDocument(format, formatOf({ format }).alwaysInBraces ? '{}\n' : '', file)
  const document = editDocument(empty, [{ kind: 'set', path: [key], value }])
  return { document, entry: document.root.entries.get(key) as Entry }
}

/** As an outdated value, so that it returns when its key is next missing. */
export function typedAnswer(settings: FileSettings, path: Path, value: Node): Shelving {
  return { path, reason: 'outdated', source: spelt(settings, path.at(-1) ?? '', value) }
}

/** Shelves the answers after a failure, and returns the failure with a word on where they are. */
export function withAnswersKept(root: string, answers: Replies['answers'], error: unknown): unknown {
  const date = new Date().toISOString()
  const shelves = new Set<string>()
  for (const [settings, own] of answers) {
    const { home } = settings
    attempt(() => {
      const items = [...own].flatMap(([id, answer]) =>
        typeof answer === 'object'
          ? itemOf(typedAnswer(settings, JSON.parse(id), answer), shelfKey(settings), date)
          : [],
      )
      if (items.length === 0) return
      writeFiles(root, shelfWrites(home, withItems(readShelf(root, home), items)))
      shelves.add(shelfFile(home))
    })
  }
  if (shelves.size > 0 && error instanceof ParamsError)
    error.message += `\nWhat you typed is kept in ${[...shelves].join(' and ')}; the next build takes it for each key that is missing.`
  return error
}
