// Reads the files of a run, plans each, and works out its new text. Writes nothing.

import { rate } from '../findings/finding'
import { withOptions } from '../formats/dotenv/options'
import { editDocument } from '../formats/edit-document'
import { formatOf } from '../formats/registry'
import { UTF8 } from '../formats/text/encoding'
import type { TextFile } from '../formats/text/text-file'
import type { Path } from '../formats/tree'
import type { ProcessEnv } from '../project/block'
import { isDevelopmentOrTest } from '../project/environment-names'
import { type FileSettings, shelfKey } from '../project/file-settings'
import { nameOf } from '../project/names'
import { marksOfFile } from '../schema/marks'
import type { Mark } from '../schema/secrecy'
import { lazily } from '../system/lazily'
import { randomHex } from '../system/random'
import { isWritable, realPath } from '../system/read'
import type { BuildOptions } from './api'
import type { Dist } from './dist'
import { elsewhereOf } from './elsewhere'
import type { Inputs } from './inputs'
import { type Answers, type FilePlan, type History, planFile } from './plan/plan-file'
import { readDist } from './read-dist'
import { isProblem } from './report'
import { defaultsIn, seenIn } from './seen'
import { shelfFile, shelfFinder } from './shelf'

export interface Draft {
  settings: FileSettings
  dist: Dist
  plan: FilePlan
  /** For what is shown of a value. */
  markOf: (path: Path) => Mark
  /** As it is before this draft; undefined if it does not exist. */
  before: TextFile | undefined
  /** Undefined if the file stays as it is. */
  text: string | undefined
  /** What is worth remembering, under which name. */
  news?: (Pick<FilePlan, 'seen' | 'defaults' | 'trails'> & { name: string }) | undefined
}

export interface Skipped {
  settings: FileSettings
  skipped: string
}

export interface Replies {
  answers: ReadonlyMap<FileSettings, Answers>
  cancelled: boolean
}

export type DraftOptions = BuildOptions & {
  processEnv: ProcessEnv
  /** For `params check`, which says all that is wrong each time, and to which a new comment is no drift. */
  isCheck?: boolean | undefined
}

export function draftAll(
  inputs: Inputs,
  files: readonly FileSettings[],
  options: DraftOptions,
  replies?: Replies,
): (Draft | Skipped)[] {
  const drafts = draftEach(inputs, files, options, replies, new Map())
  // Where outdated keys are kept, one that has moved to another file would stay, and could hide the new one.
  const movedAway = new Map<FileSettings, Path[]>()
  for (const { settings: target, plan } of drafts.filter((draft) => 'plan' in draft))
    for (const { file, path } of plan.taken ?? []) {
      const source = files.find((each) => each.keepOutdated && each.home === target.home && shelfKey(each) === file)
      if (source) movedAway.set(source, [...(movedAway.get(source) ?? []), path])
    }
  return movedAway.size === 0 ? drafts : draftEach(inputs, files, options, replies, movedAway)
}

function draftEach(
  inputs: Inputs,
  files: readonly FileSettings[],
  options: DraftOptions,
  replies: Replies | undefined,
  movedAway: ReadonlyMap<FileSettings, Path[]>,
): (Draft | Skipped)[] {
  // Two entries may look after different keys of one file; the second then builds on the first.
  const pending = new Map<string, TextFile>()
  const turns = new Map<string, number>()
  const dists = files.map((settings) => ({ settings, dist: readDist(inputs, settings, options) }))
  return dists.map(({ settings, dist }) => {
    if (typeof dist === 'string') return { settings, skipped: dist }
    const identity = realPath(inputs.root, settings.file)
    const before = pending.get(identity) ?? inputs.text(settings.file)
    const turn = (turns.get(identity) ?? 0) + 1
    turns.set(identity, turn)
    const seenAs = shelfKey(settings) + (turn > 1 ? ` (${turn})` : '')
    const elsewhere = lazily(() => elsewhereOf(inputs, settings, dists, !options.config))
    const draft = draftFile(
      inputs,
      { settings, dist, before, seenAs, elsewhere, movedAway: movedAway.get(settings) },
      options,
      replies,
    )
    if (draft.plan.needless) return { settings, skipped: draft.plan.needless }
    if (draft.text !== undefined) pending.set(identity, { encoding: UTF8, ...before, text: draft.text })
    return draft
  })
}

function draftFile(
  inputs: Inputs,
  {
    settings,
    dist,
    before,
    seenAs,
    elsewhere,
    movedAway,
  }: Pick<Draft, 'settings' | 'dist' | 'before'> & Pick<History, 'elsewhere' | 'movedAway'> & { seenAs: string },
  options: DraftOptions,
  replies: Replies | undefined,
): Draft {
  const { file, format, home } = settings
  const local = before && /\S/.test(before.text) ? inputs.parse(file, format, before.text) : undefined
  const answers = replies && (replies.answers.get(settings) ?? new Map())
  const finder = lazily(() => shelfFinder(elsewhere().shelf, shelfKey(settings), format, shelfFile(home)))
  const memory = inputs.memory(home)
  const seen = settings.respectsCommentedOut ? seenIn(memory, seenAs) : undefined
  const { env, processEnv, isCheck } = options
  const namedOutside = env || processEnv.APP_ENV || processEnv.NODE_ENV
  const marks = lazily(() => marksOfFile(dist.schema, local, (path) => nameOf(settings, path)))
  const markOf = (path: Path): Mark => marks()(path)
  const plan = planFile({
    markOf,
    isSecretVariable: (name) => inputs.sources.isSecretVariable(settings, name),
    liveEnvironment: lazily(() => inputs.sources.liveEnvironment(settings, dist.document)),
    isCheck,
    looksForSamples: isCheck || (namedOutside !== undefined && !isDevelopmentOrTest(namedOutside)),
    seen: seen && isCheck ? { ...seen, off: [] } : seen,
    bringsOptions: settings.holdsVariables && !isCheck && (!local || isWritable(inputs.root, file)),
    settings,
    dist,
    local,
    answers,
    randomHex,
    variable: (name) => inputs.variable(name),
    supplierOf: (name) => inputs.sources.supplierOf(settings, name),
    findShelved: (keyPath, onlyMaps) => finder()(keyPath, onlyMaps),
    history: { defaults: defaultsIn(memory, seenAs), trails: memory.trails, elsewhere, movedAway },
    cancelled: replies?.cancelled,
    reask: options.reask,
    strict: options.strict || settings.strict,
    showValues: options.dryRun,
  })
  if (replies?.cancelled && answers?.size === 0) {
    return {
      settings,
      dist,
      markOf,
      before,
      text: undefined,
      plan: {
        ...plan,
        changes: [],
        findings: plan.findings.filter((finding) => !rate([finding], 'build').some(isProblem)),
        shelve: [],
        unshelve: [],
      },
    }
  }
  const start = local ?? { ...(formatOf(settings).asNewFile?.(dist.document, file) ?? dist.document), file }
  const edited = plan.edits.length > 0 ? editDocument(start, plan.edits) : start
  const text = plan.options?.length ? withOptions(edited, dist.document, new Set(plan.options)) : edited.text
  const isSame = before !== undefined && (text === before.text || (!local && !/\S/.test(text)))
  const hasSeenMore = JSON.stringify(seen) !== JSON.stringify(plan.seen)
  const hasNews = !memory.isNewer && (hasSeenMore || plan.defaults !== undefined || plan.trails !== undefined)
  const news = hasNews ? { name: seenAs, seen: plan.seen, defaults: plan.defaults, trails: plan.trails } : undefined
  return { settings, dist, plan, markOf, before, text: isSame ? undefined : text, news }
}
