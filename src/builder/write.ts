// Writes what was planned, as one change set: the shelf, the local files, and what the build remembers.
import { type Finding, findingAt, findingOf } from '../findings/finding'
import type { PathMap } from '../formats/path-map'
import { bytesFor } from '../formats/text/text-file'
import { type FileSettings, pathInPackage } from '../project/file-settings'
import {
  type FileMemory,
  joinTrails,
  type Memory,
  readMemory,
  SEEN_VERSION,
  seenFile,
  selfIgnoringFolder,
} from '../project/memory'
import type { Answer } from '../sync/decision'
import { catching, ifPossible, ParamsError } from '../system/errors'
import { lazily } from '../system/lazily'
import { withProjectLock } from '../system/lock'
import { path } from '../system/node'
import { readBytes } from '../system/read-bytes'
import { type FileWrite, writeFiles } from '../system/write'
import type { FileUpdate } from './plan'
import { type KeptFile, keepingEarlier, readRecord, recordWrite, withExample } from './record'
import { itemOf, readShelf, shelfFile, shelfWrites, shelvingOfAnswer, withItems } from './shelf'
import type { TextDraft } from './text/draft'

/** Locks in a fixed order, so that two runs over several packages cannot wait for each other. */
export function withLocks<T>(root: string, homes: readonly string[], work: () => T): Promise<T> {
  const [first, ...rest] = [...new Set(homes)].sort()
  return first === undefined
    ? Promise.resolve().then(work)
    : withProjectLock(path.resolve(root, first), () => withLocks(root, rest, work))
}

/** A value is on the shelf before it leaves its file, and back in its file before it leaves the shelf. */
export function writeUpdates(
  root: string,
  updates: readonly FileUpdate[],
  texts: readonly TextDraft[] = [],
): Finding[] {
  const homes = new Set([
    ...updates.map(({ file }) => file.settings.home),
    ...texts.map(({ settings }) => settings.home),
  ])
  const ours = [...homes].map((home) =>
    ownFilesOf(
      root,
      home,
      updates.filter(({ file }) => file.settings.home === home),
      texts.filter(({ settings }) => settings.home === home),
    ),
  )
  const local = localFileWrites(updates)
  writeFiles(root, [
    ...ours.flatMap(({ before }) => before),
    ...local.writes,
    ...texts.flatMap((draft) => textWrites(root, draft)),
    ...ours.flatMap(({ after }) => after),
  ])
  // The rest may fail: a read-only checkout only hears the same things again.
  for (const writes of ours.flatMap(({ memory }) => memory)) ifPossible(() => writeFiles(root, writes))
  const spareCopies = ours.flatMap(({ smallerShelf }) =>
    catching(
      () => writeFiles(root, smallerShelf) ?? [],
      (error) => findingOf(error, 'SKIPPED_STEP'),
    ),
  )
  const told = spareCopies.map((each) => ({
    ...each,
    cause: `${each.cause} It keeps a spare copy of the restored values.`,
  }))
  return [...local.findings, ...told]
}

/** The changes to one package's .params folder. */
interface OwnFiles {
  /** These stand or fall with the local files. */
  before: FileWrite[]
  after: FileWrite[]
  /** Groups of writes that the build can do without. */
  memory: FileWrite[][]
  smallerShelf: FileWrite[]
}

function ownFilesOf(root: string, home: string, updates: readonly FileUpdate[], texts: readonly TextDraft[]): OwnFiles {
  const date = new Date().toISOString()
  const added = updates.map(({ file, plan }) =>
    plan.shelve.map((each) => itemOf(each, pathInPackage(file.settings), date)),
  )
  const returned = new Set(updates.flatMap(({ plan }) => plan.unshelve.map((item) => JSON.stringify(item))))
  const shelf = lazily(() => added.reduce(withItems, readShelf(root, home)))
  const additions = updates.flatMap(({ toRemember }) => toRemember ?? [])
  const record = recordChanges(root, home, updates, texts)
  const changesText = texts.some(({ plan }) => plan.action !== 'none')
  return {
    before: [
      ...(added.flat().length > 0 ? shelfWrites(home, shelf()) : []),
      ...(changesText ? record.slice(0, -1) : []),
    ],
    // An example is recorded last, so that a run which is killed before that finds its changes made.
    after: changesText ? record.slice(-1) : [],
    memory: [
      additions.length > 0 ? memoryWrites(home, additions.reduce(withAddition, readMemory(root, home))) : [],
      changesText ? [] : record,
    ],
    smallerShelf:
      returned.size > 0
        ? shelfWrites(
            home,
            shelf().filter((item) => !returned.has(JSON.stringify(item))),
          )
        : [],
  }
}

/** The next change of an example is told from its text now. A file that is merged as text is kept as it was, too. */
function recordChanges(
  root: string,
  home: string,
  updates: readonly FileUpdate[],
  texts: readonly TextDraft[],
): FileWrite[] {
  const examples = updates.flatMap(({ file, toRemember }) =>
    toRemember?.keys && file.settings.watchesDroppedKeys
      ? { name: toRemember.name, text: file.dist.document.text }
      : [],
  )
  let record = examples.length + texts.length > 0 ? ifPossible(() => readRecord(root, home)) : undefined
  if (!record) return []
  const copies: FileWrite[] = []
  for (const { name, text } of examples) record = withExample(record, name, text)
  for (const { settings, example, plan } of texts) {
    const kept: KeptFile | undefined = plan.action === 'merge' ? keepingEarlier(root, settings, record) : undefined
    if (kept) copies.push(kept.write)
    record = { ...(kept?.record ?? record), examples: { ...record.examples, [pathInPackage(settings)]: example.text } }
  }
  return [selfIgnoringFolder(home), ...copies, recordWrite(home, record)]
}

/** Where two entries share a file, the later text holds the changes of both. */
function localFileWrites(updates: readonly FileUpdate[]): { writes: FileWrite[]; findings: Finding[] } {
  const writes = new Map<string, FileWrite>()
  const findings: Finding[] = []
  for (const {
    file: {
      settings: { file },
    },
    before,
    text,
  } of updates) {
    if (text === undefined) continue
    const { bytes, converted } = bytesFor(file, text, before?.encoding)
    writes.set(file, { name: file, content: bytes })
    const cause = 'it is now UTF-8: it mixed two encodings, or its own lacks a character of the new text.'
    if (converted) findings.push(findingAt({ file }, 'ENCODING_CHANGED', cause))
  }
  return { writes: [...writes.values()], findings }
}

function textWrites(root: string, { settings: { file, example }, own, plan }: TextDraft): FileWrite[] {
  if (plan.action === 'copy') return [{ name: file, content: readBytes(root, example) ?? '' }]
  return plan.action === 'merge' ? [{ name: file, content: bytesFor(file, plan.text, own?.encoding).bytes }] : []
}

function withAddition(memory: Memory, { name, keys, defaults, trails }: FileMemory & { name: string }): Memory {
  return {
    ...memory,
    files: { ...memory.files, ...(keys && { [name]: keys }) },
    defaults: { ...memory.defaults, ...(defaults && { [name]: defaults }) },
    trails: joinTrails([...memory.trails, ...trails]),
  }
}

function memoryWrites(home: string, { isNewer, ...memory }: Memory): FileWrite[] {
  const content = `${JSON.stringify({ version: SEEN_VERSION, ...memory }, null, 2)}\n`
  return isNewer ? [] : [selfIgnoringFolder(home), { name: seenFile(home), content }]
}

/** A failure is passed over, as it is in a build. */
export function changeMemory(root: string, home: string, change: (memory: Memory) => Memory): void {
  ifPossible(() => writeFiles(root, memoryWrites(home, change(readMemory(root, home)))))
}

/** What somebody has typed is kept even if it cannot be written. Returns the failure, with a word on where it is. */
export function withAnswersKept(
  root: string,
  answers: ReadonlyMap<FileSettings, PathMap<Answer>>,
  error: unknown,
): unknown {
  const date = new Date().toISOString()
  const shelves = new Set<string>()
  for (const [settings, own] of answers) {
    const { home } = settings
    ifPossible(() => {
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
