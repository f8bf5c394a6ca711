import { type Finding, findingAt, findingOf } from '../findings/finding'
import { bytesFor } from '../formats/text/text-file'
import { shelfKey } from '../project/file-settings'
import { attempt, ParamsError } from '../system/errors'
import { withProjectLock } from '../system/lock'
import { path } from '../system/node'
import { type FileWrite, writeFiles } from '../system/write'
import type { Draft } from './draft'
import type { Inputs } from './inputs'
import { joinTrails } from './plan/moves/trails'
import { type Memory, readMemory, SEEN_VERSION, seenFile } from './seen'
import { itemOf, readShelf, type ShelfItem, selfIgnoringFolder, shelfWrites, withItems } from './shelf'

/** Locks in a fixed order, so that two runs over several packages cannot wait for each other. */
export function withLocks<T>(root: string, drafts: readonly Draft[], work: () => T): Promise<T> {
  const homes = [...new Set(drafts.map(({ settings }) => settings.home))].sort()
  const lockFrom = async (index: number): Promise<T> => {
    const home = homes[index]
    return home === undefined ? work() : withProjectLock(path.resolve(root, home), () => lockFrom(index + 1))
  }
  return lockFrom(0)
}

/** A value is on the shelf before it leaves its file, and back in its file before it leaves the shelf. */
export function writeDrafts(inputs: Inputs, drafts: readonly Draft[]): Finding[] {
  const warnings: Finding[] = []
  const date = new Date().toISOString()
  const shelves = new Map<string, ShelfItem[]>()
  const shelfOf = (home: string): ShelfItem[] => shelves.get(home) ?? readShelf(inputs.root, home)
  const files = new Map<string, FileWrite>()
  for (const { settings, plan, before, text } of drafts) {
    const { file, home } = settings
    if (text !== undefined) {
      const { bytes, converted } = bytesFor(file, text, before?.encoding)
      const cause = 'it is now UTF-8: it mixed two encodings, or its own lacks a character of the new text.'
      if (converted) warnings.push(findingAt({ file }, 'ENCODING_CHANGED', cause))
      files.set(file, { name: file, content: bytes })
    }
    if (plan.shelve.length === 0) continue
    shelves.set(
      home,
      withItems(
        shelfOf(home),
        plan.shelve.map((shelving) => itemOf(shelving, shelfKey(settings), date)),
      ),
    )
  }
  writeFiles(inputs.root, [...[...shelves].flatMap(([home, items]) => shelfWrites(home, items)), ...files.values()])
  shelves.clear()

  for (const {
    settings: { home },
    plan,
  } of drafts.filter((draft) => draft.plan.unshelve.length > 0)) {
    const returned = new Set(plan.unshelve.map((item) => JSON.stringify(item)))
    const left = shelfOf(home).filter((item) => !returned.has(JSON.stringify(item)))

    try {
      writeFiles(inputs.root, shelfWrites(home, left))
    } catch (error) {
      if (!(error instanceof ParamsError)) throw error
      const finding = findingOf(error, 'SKIPPED_STEP')
      warnings.push({ ...finding, cause: `${finding.cause} It keeps a spare copy of the restored values.` })
    }
  }
  return warnings
}

/** Best effort: a read-only checkout only hears the same things again. */
export function rememberSeen(root: string, drafts: readonly Draft[]): void {
  const withNews = drafts.filter(({ news }) => news)
  for (const home of new Set(withNews.map(({ settings }) => settings.home))) {
    changeMemory(root, home, (memory) => {
      for (const { news } of withNews.filter(({ settings }) => settings.home === home)) {
        if (news?.seen) memory.files = { ...memory.files, [news.name]: news.seen }
        if (news?.defaults) memory.defaults = { ...memory.defaults, [news.name]: news.defaults }
        memory.trails = joinTrails([...memory.trails, ...(news?.trails ?? [])])
      }
      return memory
    })
  }
}

export function changeMemory(root: string, home: string, change: (memory: Memory) => Memory): void {
  const { isNewer, ...memory } = change(readMemory(root, home))
  const content = `${JSON.stringify({ version: SEEN_VERSION, ...memory }, null, 2)}\n`
  if (!isNewer) attempt(() => writeFiles(root, [selfIgnoringFolder(home), { name: seenFile(home), content }]))
}
