// Reads the files of a run, plans each, and works out its new text. Writes nothing.

import path from 'node:path'
import { withOptions } from '../formats/dotenv/options'
import { editDocument } from '../formats/edit-document'
import { formatOf } from '../formats/registry'
import { UTF8 } from '../formats/text/encoding'
import type { TextFile } from '../formats/text/text-file'
import type { ProcessEnv } from '../project/block'
import { isDevelopmentOrTest } from '../project/environment'
import type { FileSettings } from '../project/file-settings'
import { hasHabits } from '../project/file-settings'
import { lazily } from '../system/lazily'
import { randomHex } from '../system/random'
import { isWritable, realPath } from '../system/read'
import type { BuildOptions } from './api'
import type { Dist } from './dist'
import type { Inputs } from './inputs'
import { type Answers, type FilePlan, planFile } from './plan/plan-file'
import { readDist } from './read-dist'
import { isProblem } from './report'
import { readSeen } from './seen'
import { parseShelf, type Shelved, shelfFile, shelfFinder } from './shelf'

export interface Draft {
  settings: FileSettings
  dist: Dist
  plan: FilePlan
  /** As it is before this draft; undefined if it does not exist. */
  before: TextFile | undefined
  /** Undefined if the file stays as it is. */
  text: string | undefined
  /** The name to remember the plan's `seen` under, if that is worth writing down. */
  seenAs?: string | undefined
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
  // Two entries may look after different keys of one file; the second then builds on the first.
  const pending = new Map<string, TextFile>()
  const turns = new Map<string, number>()
  return files.map((settings) => {
    const dist = readDist(inputs, settings, options)
    if (typeof dist === 'string') return { settings, skipped: dist }
    const identity = realPath(inputs.root, settings.file)
    const before = pending.get(identity) ?? inputs.text(settings.file)
    const turn = (turns.get(identity) ?? 0) + 1
    turns.set(identity, turn)
    const seenAs = shelfKey(settings) + (turn > 1 ? ` (${turn})` : '')
    const draft = draftFile(inputs, { settings, dist, before, seenAs }, options, replies)
    if (draft.plan.needless) return { settings, skipped: draft.plan.needless }
    if (draft.text !== undefined) pending.set(identity, { encoding: UTF8, ...before, text: draft.text })
    return draft
  })
}

/** The name under which the shelf knows a file. */
export function shelfKey({ home, file }: FileSettings): string {
  return path.isAbsolute(file) ? file : path.relative(home, file).split(path.sep).join('/')
}

function draftFile(
  inputs: Inputs,
  { settings, dist, before, seenAs }: Pick<Draft, 'settings' | 'dist' | 'before'> & { seenAs: string },
  options: DraftOptions,
  replies: Replies | undefined,
): Draft {
  const { file, format, home } = settings
  const local = before && /\S/.test(before.text) ? inputs.parse(file, format, before.text) : undefined
  const answers = replies && (replies.answers.get(settings) ?? new Map())
  let findShelved: ((keyPath: readonly string[]) => Shelved | undefined) | undefined
  const seen = hasHabits(settings) ? readSeen(inputs.root, home, seenAs) : undefined
  const { env, processEnv, isCheck } = options
  const namedOutside = env || processEnv.APP_ENV || processEnv.NODE_ENV
  const plan = planFile({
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
    findShelved: (keyPath) => {
      const shelf = shelfFile(home)
      findShelved ??= shelfFinder(parseShelf(inputs.text(shelf)?.text, shelf), shelfKey(settings), format, shelf)
      return findShelved(keyPath)
    },
    cancelled: replies?.cancelled,
    reask: options.reask,
    strict: options.strict || settings.strict,
    showValues: options.dryRun,
  })
  if (replies?.cancelled && answers?.size === 0) {
    return {
      settings,
      dist,
      before,
      text: undefined,
      plan: {
        ...plan,
        changes: [],
        findings: plan.findings.filter((finding) => !isProblem(finding)),
        shelve: [],
        unshelve: [],
      },
    }
  }
  const start = local ?? { ...(formatOf(settings).asNewFile?.(dist.document, file) ?? dist.document), file }
  const edited = plan.edits.length > 0 ? editDocument(start, plan.edits) : start
  const text = plan.options?.length ? withOptions(edited, dist.document, new Set(plan.options)) : edited.text
  const isSame = before !== undefined && (text === before.text || (!local && !/\S/.test(text)))
  const hasNews =
    plan.seen !== undefined &&
    (seen
      ? JSON.stringify(seen) !== JSON.stringify(plan.seen)
      : !isSame || settings.ask === 'blanks' || plan.findings.some(({ severity }) => severity === 'note'))
  return { settings, dist, plan, before, text: isSame ? undefined : text, seenAs: hasNews ? seenAs : undefined }
}
