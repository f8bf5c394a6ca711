// Plans every file of a run, and works out its new text. It reads, and writes nothing.
import type { Checkout } from '../checkout/checkout'
import { editDocument } from '../formats/edit-document'
import { PathMap } from '../formats/path-map'
import { formatOf, isDotenv } from '../formats/registry'
import { type TextFile, UTF8 } from '../formats/text/text-file'
import type { Path } from '../formats/tree'
import { type FileSettings, pathInPackage } from '../project/file-settings'
import type { Answer } from '../sync/decision'
import type { Dist } from '../sync/dist'
import { path } from '../system/node'
import { isWritable, realPath } from '../system/read'
import type { BuildOptions } from './api'
import { extrasFor } from './extras'
import { type FileInBuild, type FileOptions, openFile, type Reply } from './file'
import { type Draft, NO_EFFECTS, planFile } from './plan'
import { readDist } from './read-dist'
import { newMemory } from './remember'

export interface Skipped {
  settings: FileSettings
  reason: string
}

/** What a person has said, by file. */
export interface Responses {
  answers: ReadonlyMap<FileSettings, PathMap<Answer>>
  replies: ReadonlyMap<FileSettings, Reply[]>
  isCancelled: boolean
}

export interface DraftOptions
  extends Pick<BuildOptions, 'config' | 'ifPresent' | 'reask' | 'strict' | 'acceptRenames'>,
    Partial<Pick<FileOptions, 'occasion' | 'addsOptions'>> {
  /** An install or a git hook runs the build. */
  isHook?: boolean
  /** The files that are not to be written, each with the reason. */
  skipped?: ReadonlyMap<unknown, string>
  responses?: Responses | undefined
}

export const isDraft = (draft: Draft | Skipped): draft is Draft => 'plan' in draft

/** One for each entry, in their order; and after those, the files that only follow another one. */
export function draftAll(
  checkout: Checkout,
  entries: readonly FileSettings[],
  options: DraftOptions,
): (Draft | Skipped)[] {
  const first = draftEach(checkout, entries, options, new Map())
  const movedAway = keysTakenFrom(entries, first.filter(isDraft))
  const drafts = movedAway.size === 0 ? first : draftEach(checkout, entries, options, movedAway)
  const others = drafts
    .filter(isDraft)
    .flatMap(({ plan, extras }) => extras.flatMap((extra) => extra.otherFiles?.(plan) ?? []))
  const isFirstOfItsFile = (draft: Draft): boolean =>
    draft === others.find(({ file }) => file.settings.file === draft.file.settings.file)
  return [...drafts, ...others.filter(isFirstOfItsFile)]
}

/** For each file that keeps outdated keys, those whose values another file takes over. It is planned again without them. */
function keysTakenFrom(entries: readonly FileSettings[], drafts: readonly Draft[]): Map<FileSettings, Path[]> {
  const taken = new Map<FileSettings, Path[]>()
  for (const { file, plan } of drafts)
    for (const key of plan.takenKeys) {
      const owner = entries.find(
        (each) => each.keepOutdated && each.home === file.settings.home && pathInPackage(each) === key.file,
      )
      if (owner) taken.set(owner, [...(taken.get(owner) ?? []), key.path])
    }
  return taken
}

function draftEach(
  checkout: Checkout,
  entries: readonly FileSettings[],
  options: DraftOptions,
  movedAway: ReadonlyMap<FileSettings, Path[]>,
): (Draft | Skipped)[] {
  const { root } = checkout
  const { responses } = options
  const opened = entries.map((settings) => {
    const dist = options.skipped?.get(settings) ?? readDist(checkout, settings, options)
    return typeof dist === 'string' ? { settings, reason: dist } : { settings, dist }
  })
  const all = opened.filter((file) => file.dist !== undefined)
  // Two entries may look after different keys of one file. The second then builds on the text of the first.
  const earlier = new Map<string, { count: number; text: TextFile | undefined }>()

  return opened.map(({ settings, dist, reason }) => {
    if (!dist) return { settings, reason }
    const identity = realPath(root, settings.file)
    const { count, text: before } = earlier.get(identity) ?? { count: 0, text: checkout.text(settings.file) }
    const ownText = before && /\S/.test(before.text) ? before.text : emptyFileOver(settings, dist)
    const local = ownText === undefined ? undefined : checkout.parse(settings.format, ownText, settings.file)
    const isReadOnly = !isWritable(root, before ? settings.file : path.dirname(settings.file))
    const strict = options.strict || settings.strict
    const fileOptions: FileOptions = {
      answers: responses && (responses.answers.get(settings) ?? new PathMap()),
      replies: responses?.replies.get(settings) ?? [],
      isCancelled: responses?.isCancelled === true,
      reask: options.reask ?? [],
      strict,
      postponesRequiredKeys: options.isHook === true && settings.isExample && !strict,
      acceptsRenames: options.acceptRenames === true,
      occasion: options.occasion ?? 'build',
      addsOptions: options.addsOptions === true && !settings.isLaidOverExample && !(local && isReadOnly),
      movedAway: movedAway.get(settings) ?? [],
      memoryName: pathInPackage(settings) + (count > 0 ? ` (${count + 1})` : ''),
      all,
      configured: options.config ? undefined : entries,
    }
    const draft = draftFile(openFile(checkout, { settings, dist, local }, fileOptions), before)
    const reasonToSkip =
      draft.plan.reasonToSkip ??
      (isReadOnly && isNeedless(draft) ? 'it cannot be written, and every key is set elsewhere' : undefined)
    const text = draft.text === undefined || reasonToSkip ? before : { encoding: UTF8, ...before, text: draft.text }
    earlier.set(identity, { count: count + 1, text })
    return reasonToSkip ? { settings, reason: reasonToSkip } : draft
  })
}

function draftFile(file: FileInBuild, before: TextFile | undefined): Draft {
  const { settings, dist, local, answers, replies } = file
  const extras = extrasFor(file)
  const plan = planFile(file, extras)
  // Somebody who breaks off at the file's first question has it left as it is.
  if (file.isCancelled && replies.length === 0 && answers?.entries().every(([, answer]) => answer === 'cancelled'))
    return { file, plan: { ...plan, ...NO_EFFECTS }, extras, before, text: undefined, toRemember: undefined }

  const start = local ?? {
    ...(formatOf(settings).asNewFile?.(dist.document, settings.file) ?? dist.document),
    file: settings.file,
  }
  const edited = plan.edits.length > 0 ? editDocument(start, plan.edits) : start
  const { text } = plan.commentEdits.reduce((document, edit) => edit(document), edited)
  const isSame = before !== undefined && (text === before.text || (!local && !/\S/.test(text)))
  const memory = newMemory(file, plan)
  return {
    file,
    plan,
    extras,
    before,
    text: isSame ? undefined : text,
    toRemember: memory && { ...memory, name: file.memoryName },
  }
}

/** A copy of an example that the app loads too would hide its later changes, so such a file starts with no key. */
function emptyFileOver({ isLaidOverExample }: FileSettings, { document }: Dist): string | undefined {
  return isLaidOverExample ? `# Your own values. They win over those in ${path.basename(document.file)}.\n` : undefined
}

/** Whether the change only puts defaults beneath variables that the app gets anyway. */
function isNeedless({ file, plan, text }: Draft): boolean {
  return text !== undefined && isDotenv(file.settings) && plan.changes.every(({ suppliedBy }) => suppliedBy)
}
