// Pure: a local file in its example's present order and with its present comments.

import { passedOverLines } from '../../formats/dotenv/read'
import { editDocument, reparsed } from '../../formats/edit-document'
import { plainData } from '../../formats/json/data'
import { pathSet } from '../../formats/path-map'
import { formatOf, optionsOf } from '../../formats/registry'
import { leadOf } from '../../formats/text/comments'
import { lineBreakOf, lineEnd, placeAt, trimmedLines } from '../../formats/text/lines'
import { type Document, leavesOf, sameValue, textOf } from '../../formats/tree'
import { listKeys } from '../../guesses/renames/listed'
import { seenInDist } from '../../project/memory'
import { nameOf } from '../../project/names'
import { referencedNames } from '../../schema/references'
import { lazily } from '../../system/lazily'
import { droppedKeysOf, namesBeingRenamed, settledNames } from '../former-names'
import { type Found, keysOnlyInLocal } from '../found'
import type { Draft } from '../plan'
import { layOut } from './layout'
import { findOwnComments, type OwnComment } from './own-comments'
import { withOwnComments } from './place-comments'

export interface TidyPlan {
  text: string
  /** Keys that the example has dropped. They go to the shelf. */
  dropped: Found[]
  /** The names of the keys that stay although the example lacks them. */
  extra: string[]
}

/** What the example has been like: its versions in git, and the lines that builds have seen. */
export interface ExamplePast {
  versions: readonly Document[]
  lines: readonly string[]
}

/** Gives the plan, or in words why the file is left as it is. */
export function planTidy(draft: Draft, local: Document, past: ExamplePast): TidyPlan | string {
  const { settings, dist } = draft.file
  const example = formatOf(settings).asNewFile?.(dist.document, settings.file) ?? dist.document
  const isKnown = knownLines(example, past)
  const odd = passedOverLines(local).find(({ text }) => !/^(?:\/\/|[\w.-]+$)/.test(text) && !isKnown(text))
  if (odd) return `line ${placeAt(local, odd.start).line} is not NAME=value, and may depend on its place`
  if (local.sharesNodes) return 'it has YAML aliases, which depend on its order'

  const dropped = keysToDrop(draft, local, past.versions)
  const own = editDocument(
    local,
    dropped.map(({ path }) => ({ kind: 'remove', path })),
  )
  const off = formatOf(settings).alwaysInBraces ? [] : draft.plan.commentedOut
  // The shelf keeps a key with the comment above it.
  const isShelved = ({ start }: OwnComment): boolean =>
    dropped.some(
      ({ source: { entry } }) => start >= leadOf(local, entry).start && start < lineEnd(local.text, entry.end),
    )
  const comments = findOwnComments({ local, example, isKnown, off }).filter(
    (comment) => comment.side === 'instead' || !isShelved(comment),
  )
  const placeholders = pathSet(comments.flatMap(({ side, path }) => (side === 'instead' && path ? [path] : [])))
  const tidy = settings.isLaidOverExample ? 'section' : 'key'
  const laidOut = withOwnComments(layOut({ example, own, placeholders, tidy, isKnown }), comments)

  const text = laidOut.replaceAll('\n', lineBreakOf(local.text))
  if (!sameValue(own.root, reparsed(local, text)?.root)) return 'its values would not read the same in the new order'
  const options = optionsOf(example)
  const extra = keysOnlyInLocal({ settings, dist: { document: example }, local: own }).filter(
    ({ name }) => !options.has(name),
  )
  return { text, dropped, extra: extra.map(({ name }) => name) }
}

/** Returns a function that tells whether a line or a remark has come from the example. */
function knownLines(example: Document, { versions, lines }: ExamplePast): (text: string) => boolean {
  const known = new Set([...lines, ...[example, ...versions].flatMap(({ text }) => trimmedLines(text))])
  for (const line of [...known])
    for (const { index } of line.matchAll(/(?<=[\s=,])(?:#|\/\/)/g)) known.add(line.slice(index))
  // A build adds a key with an empty default as a comment.
  return (text) =>
    known.has(text) ||
    (/^# [\w.-]+=/.test(text) &&
      !example.root.entries.has(text.slice(2, text.indexOf('='))) &&
      known.has(text.slice(2)))
}

function keysToDrop({ file, plan }: Draft, local: Document, versions: readonly Document[]): Found[] {
  const { settings, remembered, overrides, movedAway } = file
  const wasSeen = seenInDist(remembered)
  const committed = lazily(() => new Set(versions.flatMap((each) => listKeys(each, settings).map(({ name }) => name))))
  // A value that is still to be carried over stays, and so does one that another refers to.
  const settled = settledNames(file, plan.presentNames, local.root)
  const needed = new Set([
    ...namesBeingRenamed(plan),
    ...[...plan.presentNames.keys()].filter((name) => !settled.has(name)),
    ...movedAway.map((path) => nameOf(settings, path)),
    ...overrides().flatMap(({ text }) => referencedNames(text)),
  ])
  for (;;) {
    const dropped = droppedKeysOf(
      file,
      (name) => !needed.has(name) && (wasSeen(name) || settled.has(name) || committed().has(name)),
    )
    const goes = pathSet(dropped.map(({ path }) => path))
    const referred = leavesOf({ path: [], value: local.root })
      .filter(({ path }) => !goes.covers(path))
      .flatMap(({ value }) =>
        referencedNames(value.kind === 'scalar' ? textOf(value) : JSON.stringify(plainData(value))),
      )
    if (referred.every((name) => needed.has(name))) return dropped
    for (const name of referred) needed.add(name)
  }
}
