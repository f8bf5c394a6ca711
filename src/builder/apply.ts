// Writes what was planned: the local files, the shelf, and what the build remembers.

import { type Finding, findingAt, findingOf } from '../findings/finding'
import { bytesFor } from '../formats/text/text-file'
import { pathInPackage } from '../project/file-settings'
import { type FileMemory, type Memory, readMemory, SEEN_VERSION, seenFile } from '../project/memory'
import { attempt, ParamsError } from '../system/errors'
import { withProjectLock } from '../system/lock'
import { path } from '../system/node'
import { type FileWrite, writeFiles } from '../system/write'
import type { FileUpdate } from './draft'
import { joinTrails } from './plan/moves/trails'
import { readRecord, recordWrite, withExample } from './record'
import { itemOf } from './shelf'
import { readShelf, selfIgnoringFolder, shelfWrites, withItems } from './shelf-file'

/** Locks in a fixed order, so that two runs over several packages cannot wait for each other. */
export function withLocks<T>(root: string, updates: readonly FileUpdate[], work: () => T): Promise<T> {
  const homes = homesOf(updates).sort()
  const lockFrom = async (index: number): Promise<T> => {
    const home = homes[index]
    return home === undefined ? work() : withProjectLock(path.resolve(root, home), () => lockFrom(index + 1))
  }
  return lockFrom(0)
}

/** A value is on the shelf before it leaves its file, and back in its file before it leaves the shelf. */
export function writeUpdates(root: string, updates: readonly FileUpdate[]): Finding[] {
  const { writes, findings } = localFileWrites(updates)
  writeFiles(root, [...shelvingWritesOf(root, updates), ...writes])
  const unshelving = updates.flatMap((update) => takeOffShelf(root, update))
  remember(root, updates)
  return [...findings, ...unshelving]
}

const homesOf = (updates: readonly FileUpdate[]): string[] => [
  ...new Set(updates.map(({ input }) => input.settings.home)),
]

const updatesIn = (home: string, updates: readonly FileUpdate[]): FileUpdate[] =>
  updates.filter(({ input }) => input.settings.home === home)

/** Where two entries share a file, the later text holds the changes of both. */
function localFileWrites(updates: readonly FileUpdate[]): { writes: FileWrite[]; findings: Finding[] } {
  const writes = new Map<string, FileWrite>()
  const findings: Finding[] = []
  for (const { input, before, text } of updates) {
    if (text === undefined) continue
    const { file } = input.settings
    const { bytes, converted } = bytesFor(file, text, before?.encoding)
    writes.set(file, { name: file, content: bytes })
    const cause = 'it is now UTF-8: it mixed two encodings, or its own lacks a character of the new text.'
    if (converted) findings.push(findingAt({ file }, 'ENCODING_CHANGED', cause))
  }
  return { writes: [...writes.values()], findings }
}

function shelvingWritesOf(root: string, updates: readonly FileUpdate[]): FileWrite[] {
  const date = new Date().toISOString()
  const shelving = updates.filter(({ plan }) => plan.shelve.length > 0)
  return homesOf(shelving).flatMap((home) => {
    const added = updatesIn(home, shelving).map(({ input, plan }) =>
      plan.shelve.map((each) => itemOf(each, pathInPackage(input.settings), date)),
    )
    return shelfWrites(home, added.reduce(withItems, readShelf(root, home)))
  })
}

function takeOffShelf(root: string, { input, plan }: FileUpdate): Finding[] {
  if (plan.unshelve.length === 0) return []
  const { home } = input.settings
  const returned = new Set(plan.unshelve.map((item) => JSON.stringify(item)))
  const left = readShelf(root, home).filter((item) => !returned.has(JSON.stringify(item)))
  const outcome = attempt(() => writeFiles(root, shelfWrites(home, left)))
  if (!(outcome instanceof ParamsError)) return []
  const finding = findingOf(outcome, 'SKIPPED_STEP')
  return [{ ...finding, cause: `${finding.cause} It keeps a spare copy of the restored values.` }]
}

function remember(root: string, updates: readonly FileUpdate[]): void {
  const withSomethingNew = updates.filter(({ toRemember }) => toRemember)
  for (const home of homesOf(withSomethingNew)) {
    const additions = updatesIn(home, withSomethingNew).flatMap(({ toRemember }) => toRemember ?? [])
    changeMemory(root, home, (memory) => additions.reduce(withAddition, memory))
    recordExamples(root, home, updatesIn(home, withSomethingNew))
  }
}

/** The next change of an example is told from its text now. A failure is passed over, as it is for the memory. */
function recordExamples(root: string, home: string, updates: readonly FileUpdate[]): void {
  const examples = updates.flatMap(({ input, toRemember }) =>
    toRemember?.keys && input.settings.watchesDroppedKeys
      ? { name: toRemember.name, text: input.dist.document.text }
      : [],
  )
  if (examples.length === 0) return
  attempt(() => {
    const record = examples.reduce((soFar, { name, text }) => withExample(soFar, name, text), readRecord(root, home))
    writeFiles(root, [selfIgnoringFolder(home), recordWrite(home, record)])
  })
}

function withAddition(memory: Memory, { name, keys, defaults, trails }: FileMemory & { name: string }): Memory {
  return {
    ...memory,
    files: { ...memory.files, ...(keys && { [name]: keys }) },
    defaults: { ...memory.defaults, ...(defaults && { [name]: defaults }) },
    trails: joinTrails([...memory.trails, ...trails]),
  }
}

/** A failure is passed over: a read-only checkout only hears the same things again. */
export function changeMemory(root: string, home: string, change: (memory: Memory) => Memory): void {
  const { isNewer, ...memory } = change(readMemory(root, home))
  const content = `${JSON.stringify({ version: SEEN_VERSION, ...memory }, null, 2)}\n`
  if (!isNewer) attempt(() => writeFiles(root, [selfIgnoringFolder(home), { name: seenFile(home), content }]))
}
