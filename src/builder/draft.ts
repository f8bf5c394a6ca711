// Plans every file of a run, and works out its new text. It reads, and writes nothing.

import type { Checkout } from '../checkout/checkout'
import type { Dist } from '../checkout/dist'
import { withCommentedOut, withOptions } from '../formats/dotenv/options'
import { editDocument } from '../formats/edit-document'
import { PathMap } from '../formats/path-map'
import { formatOf } from '../formats/registry'
import { type TextFile, UTF8 } from '../formats/text/text-file'
import type { Path } from '../formats/tree'
import { type FileSettings, pathInPackage } from '../project/file-settings'
import type { FileMemory } from '../project/memory'
import { trackedFiles } from '../system/git-state'
import { fs, path, randomHex } from '../system/node'
import { isWritable, realPath } from '../system/read'
import type { BuildOptions } from './api'
import type { Answers, FilePair, PlanInput } from './plan/input'
import { type FilePlan, planFile } from './plan/plan-file'
import { oldNameFinding, planOverride } from './plan/plan-override'
import { type Effects, joinSteps, type PlannedChange } from './plan/step'
import { readDist } from './read-dist'
import { readPlanInput } from './read-input'
import { newMemory, optionsToAdd, unofferedOptions } from './remember'

/** All that is needed to write one file. */
export interface FileUpdate {
  input: FilePair
  plan: Effects & Pick<FilePlan, 'unshelve'>
  /** As it is before this update; undefined if it does not exist. */
  before: TextFile | undefined
  /** Undefined if the file stays as it is. */
  text: string | undefined
  /** For .params/seen.json, under the name that the file has there; undefined if nothing is new. */
  toRemember: (FileMemory & { name: string }) | undefined
}

export interface Draft extends FileUpdate {
  input: PlanInput
  plan: FilePlan
  /** No entry builds this file. It only follows the renames of one that it overrides. */
  isOverride?: boolean
}

export interface Skipped {
  settings: FileSettings
  reason: string
}

export interface Replies {
  answers: ReadonlyMap<FileSettings, Answers>
  isCancelled: boolean
}

export interface DraftOptions
  extends Pick<BuildOptions, 'config' | 'ifPresent' | 'reask' | 'strict' | 'acceptRenames'> {
  /** Whether a .env file gets the dist file's new commented-out options. */
  addsOptions: boolean
  /** An install or a git hook runs the build. */
  isHook?: boolean
  /** The files that are not to be written, each with the reason. */
  left?: ReadonlyMap<unknown, string>
  replies?: Replies | undefined
}

export const isDraft = (draft: Draft | Skipped): draft is Draft => 'plan' in draft

export function draftAll(
  checkout: Checkout,
  files: readonly FileSettings[],
  options: DraftOptions,
): (Draft | Skipped)[] {
  const drafts = draftEach(checkout, files, options, [])
  // Where outdated keys are kept, one that has moved to another file would stay, and could hide the new one.
  const movedAway = drafts.filter(isDraft).flatMap((draft) => keysTakenFrom(files, draft))
  const built = movedAway.length === 0 ? drafts : draftEach(checkout, files, options, movedAway)
  return [...built, ...draftOverrides(checkout, built.filter(isDraft))]
}

/** A file that git tracks is the team's to change, and a link may be shared with other checkouts. Those are only named. */
function draftOverrides(checkout: Checkout, built: readonly Draft[]): Draft[] {
  const drafts = new Map<string, Draft>()
  for (const main of built.filter(({ input, plan }) => plan.presentNames.size > 0 && !input.isCancelled))
    for (const local of main.input.overrides.filter(({ file }) => !drafts.has(file))) {
      const { file } = local
      const { input, plan } = planOverride(main.input, main.plan, local)
      const { trails } = plan.moves
      if (plan.edits.length + trails.length === 0) continue
      const draft = {
        input,
        plan,
        before: checkout.text(file),
        isOverride: true,
        text: undefined,
        toRemember: undefined,
      }
      const isLink = fs.lstatSync(path.resolve(checkout.root, file), { throwIfNoEntry: false })?.isSymbolicLink()
      if (!isLink && isWritable(checkout.root, file) && trackedFiles(checkout.root, [file]).length === 0) {
        const text = plan.edits.length > 0 ? editDocument(local, plan.edits).text : undefined
        drafts.set(file, { ...draft, text, toRemember: { name: pathInPackage(input.settings), trails } })
      } else if (plan.changes.length > 0) {
        const findings = plan.changes.map((change) => oldNameFinding(file, change, 'Change it in that file.'))
        drafts.set(file, { ...draft, plan: { ...plan, ...joinSteps([{ findings }]), unshelve: [] } })
      }
    }
  return [...drafts.values()]
}

type MovedKey = { source: FileSettings; path: Path }

function keysTakenFrom(files: readonly FileSettings[], { input, plan }: Draft): MovedKey[] {
  const keepingOutdated = files.filter(({ keepOutdated, home }) => keepOutdated && home === input.settings.home)
  return plan.moves.renames.flatMap(({ fromFile, pathThere: path }) => {
    const source = keepingOutdated.find((settings) => pathInPackage(settings) === fromFile)
    return source && path ? { source, path } : []
  })
}

function draftEach(
  checkout: Checkout,
  files: readonly FileSettings[],
  options: DraftOptions,
  movedAway: readonly MovedKey[],
): (Draft | Skipped)[] {
  const { reask = [], replies } = options
  const opened = files.map((settings) => {
    const dist = options.left?.get(settings) ?? readDist(checkout, settings, options)
    return typeof dist === 'string' ? { settings, reason: dist } : { settings, dist }
  })
  const all = opened.filter((file) => file.dist !== undefined)
  // Two entries may look after different keys of one file. The second then builds on the text of the first.
  const earlier = new Map<string, { count: number; text: TextFile | undefined }>()

  return opened.map(({ settings, dist, reason }) => {
    if (!dist) return { settings, reason }
    const identity = realPath(checkout.root, settings.file)
    const { count, text: before } = earlier.get(identity) ?? { count: 0, text: checkout.text(settings.file) }
    const ownText = before && /\S/.test(before.text) ? before.text : emptyFileOver(settings, dist)
    const local = ownText === undefined ? undefined : checkout.parse(settings.format, ownText, settings.file)
    const memoryName = pathInPackage(settings) + (count > 0 ? ` (${count + 1})` : '')
    const input: PlanInput = {
      ...readPlanInput(
        checkout,
        { settings, dist, local },
        { memoryName, all, configured: options.config ? undefined : files },
      ),
      movedAway: movedAway.filter(({ source }) => source === settings).map(({ path }) => path),
      reask,
      acceptsRenames: options.acceptRenames === true,
      strict: options.strict || settings.strict,
      leavesRequiredKeys: options.isHook === true && settings.hasDevelopmentDefaults,
      answers: replies && (replies.answers.get(settings) ?? new PathMap()),
      isCancelled: replies?.isCancelled === true,
    }
    const isReadOnly = !isWritable(checkout.root, before ? settings.file : path.dirname(settings.file))
    const addsOptions = options.addsOptions && !settings.isLaidOverExample && !(local && isReadOnly)
    const draft = draftFile(input, before, memoryName, addsOptions)
    const reasonToSkip =
      draft.plan.reasonToSkip ??
      (isReadOnly && isNeedless(draft) ? 'it cannot be written, and every key is set elsewhere' : undefined)
    const text = draft.text === undefined || reasonToSkip ? before : { encoding: UTF8, ...before, text: draft.text }
    earlier.set(identity, { count: count + 1, text })
    return reasonToSkip ? { settings, reason: reasonToSkip } : draft
  })
}

/** A copy of an example that the app loads too would hide its later changes, so such a file starts with no key. */
function emptyFileOver({ isLaidOverExample }: FileSettings, { document }: Dist): string | undefined {
  return isLaidOverExample ? `# Your own values. They win over those in ${path.basename(document.file)}.\n` : undefined
}

/** Whether the change only puts defaults beneath variables that the app gets anyway. */
function isNeedless({ input, plan, text }: Draft): boolean {
  return text !== undefined && input.settings.holdsVariables && plan.changes.every(({ suppliedBy }) => suppliedBy)
}

function draftFile(input: PlanInput, before: TextFile | undefined, memoryName: string, addsOptions: boolean): Draft {
  const plan = planFile(input, randomHex)
  // Somebody who breaks off at the file's first question has it left as it is.
  if (input.isCancelled && input.answers?.size === 0)
    return { input, plan: { ...plan, ...joinSteps([]), unshelve: [] }, before, text: undefined, toRemember: undefined }

  const offered = addsOptions && !input.isCancelled ? unofferedOptions(input) : []
  const options = optionsToAdd(input, offered)
  const text = textAfter(input, plan, options)
  const isSame = before !== undefined && (text === before.text || (!input.local && !/\S/.test(text)))
  const toRemember = newMemory(input, plan, offered)
  const optionChanges = options.map((name): PlannedChange => ({ action: 'add', path: [name], source: 'comment' }))
  return {
    input,
    plan: { ...plan, changes: [...plan.changes, ...optionChanges] },
    before,
    text: isSame ? undefined : text,
    toRemember: toRemember && { ...toRemember, name: memoryName },
  }
}

function textAfter(
  { settings, dist, local }: FilePair,
  { edits, asComments }: FilePlan,
  options: readonly string[],
): string {
  const { file } = settings
  const start = local ?? { ...(formatOf(settings).asNewFile?.(dist.document, file) ?? dist.document), file }
  const edited = withCommentedOut(editDocument(start, edits), asComments)
  return options.length > 0 ? withOptions(edited, dist.document, new Set(options)) : edited.text
}
