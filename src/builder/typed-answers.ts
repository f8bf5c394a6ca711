// What somebody has typed is kept even if it cannot be written where it belongs.
import { type FileSettings, pathInPackage } from '../project/file-settings'
import { attempt, ParamsError } from '../system/errors'
import { writeFiles } from '../system/write'
import type { Answers } from './plan/input'
import { itemOf, shelfFile, shelvingOfAnswer } from './shelf'
import { readShelf, shelfWrites, withItems } from './shelf-file'

/** Shelves the answers after a failure, and returns the failure with a word on where they are. */
export function withAnswersKept(root: string, answers: ReadonlyMap<FileSettings, Answers>, error: unknown): unknown {
  const date = new Date().toISOString()
  const shelves = new Set<string>()
  for (const [settings, own] of answers) {
    const { home } = settings
    attempt(() => {
      const items = own
        .entries()
        .flatMap(([path, answer]) =>
          typeof answer === 'object'
            ? itemOf(shelvingOfAnswer(settings, path, answer), pathInPackage(settings), date)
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
