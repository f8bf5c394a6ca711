import { Checkout } from '../checkout/checkout'
import { errorOf, type Finding, isError, rate } from '../findings/finding'
import type { FindingCode } from '../findings/table'
import { findProjectRoot } from '../project/find'
import { isSwitchedOn } from '../project/process-env'
import { guardVaults } from '../secrets/write/guard'
import { ParamsError, throwIfAny } from '../system/errors'
import { path } from '../system/node'
import type { BuildOptions, BuildReport } from './api'
import { askAll, refuseUnknownNames } from './ask'
import { draftAll, isDraft, type Responses, type Skipped } from './draft-files'
import { findingsAboutEnvironment } from './environment-findings'
import { runBeforeBuild } from './extras'
import { filesThatHookSkips } from './install'
import type { Asker, Draft } from './plan'
import { readProjects } from './projects'
import { buildReportOf, outcomeOf } from './report'
import {
  aboutNewCopy,
  draftText,
  hasSomethingToWrite,
  outcomeOfText,
  type SkippedText,
  type TextDraft,
  textFileNamed,
} from './text/draft'
import { withAnswersKept, withLocks, writeUpdates } from './write'
import { writtenFindings } from './written'

/** Somebody to ask. It is opened only when there is a question, and undefined means that nobody is there. */
export type OpenAsker = () => Promise<Asker | undefined>

/** Who runs a build. It is decided once, by the command or the library function. */
export interface Caller {
  /** An install or a git hook runs it, and nobody has typed the command. */
  isHook?: boolean
  isGitHook?: boolean
  /** The build as a person would type it, for messages. */
  command?: string
  /** Undefined where nobody is to be asked. */
  person?: { isThere: () => boolean; open: OpenAsker } | undefined
}

/** Every file of a run, as it is planned. */
interface Drafts {
  files: (Draft | Skipped)[]
  texts: (TextDraft | SkippedText)[]
}

/** Plans every file, asks, and only then writes. A dry run stops after the plan, and reports problems instead of throwing. */
export async function runBuild(options: BuildOptions, caller: Caller = {}): Promise<BuildReport> {
  const { isHook = false, isGitHook = false, command = 'params build', person } = caller
  const { env, processEnv = process.env, reask = [], dryRun = false } = options
  if (!dryRun && isSwitchedOn(processEnv.PARAMS_SKIP)) return { dryRun, cancelled: false, ...buildReportOf([], []) }

  // Which files are to be built here? The paths of a given configuration start from the given folder.
  const start = path.resolve(options.cwd ?? '.')
  const checkout = new Checkout(options.config ? start : findProjectRoot(start), { env, processEnv })
  const all = readProjects(checkout, options, isHook)
  const [entries, textEntries] = [all.flatMap(({ files }) => files), all.flatMap(({ textFiles }) => textFiles)]
  const done = options.markDone === undefined ? undefined : textFileNamed(options.markDone, textEntries)
  const skipped = isHook ? filesThatHookSkips(checkout, all, person?.isThere, command) : new Map()
  const projects = all.filter(({ files, textFiles }) => [...files, ...textFiles].some((file) => !skipped.has(file)))
  const prepared = dryRun ? [] : await runBeforeBuild(checkout, projects)
  for (const project of dryRun ? [] : projects) guardVaults(project, processEnv)

  const plan = (responses?: Responses): Drafts => ({
    files: draftAll(checkout, entries, { ...options, addsOptions: true, isHook, skipped, responses }),
    texts: (responses?.isCancelled ? [] : textEntries).map((settings) => {
      const reason = skipped.get(settings)
      return reason ? { settings, reason } : draftText(checkout, settings, settings === done)
    }),
  })
  const first = plan()
  if (reask.length > 0) refuseUnknownNames(first.files.filter(isDraft), reask)
  const responses = dryRun ? undefined : await ask(first.files.filter(isDraft), person?.open, reask)
  // A file that is merged as text may be code that the app runs, so checking out a branch must not write it.
  const writesTexts = !isGitHook
  const { drafts, findings } = dryRun
    ? { drafts: first, findings: [] }
    : await carryOut(checkout, responses ? undefined : first, () => plan(responses), responses, writesTexts)

  const outcomes = [
    ...drafts.files.map((draft) => outcomeOf(draft, dryRun)),
    ...drafts.texts.map((draft) => {
      const { report, findings } = outcomeOfText(draft, command, writesTexts)
      const isNew = !dryRun && report.status === 'created'
      return { report, findings: [...findings, ...(isNew ? aboutNewCopy(checkout, draft.settings) : [])] }
    }),
  ]
  const changing = drafts.files.filter(isDraft).flatMap(({ file, text }) => (text === undefined ? [] : file.settings))
  const others = [
    ...checkout.findings,
    ...all.flatMap((project) => project.findings),
    ...prepared,
    ...findings,
    ...projects.flatMap((project) => findingsAboutEnvironment(checkout, project, changing)),
  ]
  return { dryRun, cancelled: responses?.isCancelled === true, ...buildReportOf(outcomes, others) }
}

/** Undefined if there is nothing to ask, or nobody. */
async function ask(
  drafts: readonly Draft[],
  openAsker: OpenAsker | undefined,
  reask: readonly string[],
): Promise<Responses | undefined> {
  // An answer mends only a missing value, and nobody should type one in vain.
  refuseErrors(drafts, 'MISSING_VALUE')
  const wantsPerson = ({ plan }: Draft): boolean =>
    plan.questions.length + plan.offers.length > 0 || plan.findings.some(({ code }) => code === 'MISSING_VALUE')
  const asker = drafts.some(wantsPerson) ? await openAsker?.() : undefined
  if (!asker && reask.length > 0)
    throw new ParamsError('NO_TERMINAL', [
      '--reask needs a terminal, and CI must not be set.',
      'Or edit the file by hand.',
    ])
  try {
    return asker && (await askAll(drafts, asker))
  } finally {
    asker?.close?.()
  }
}

/** `planned` is the plan if it still holds. Returns the drafts that were written, and what there is to say of that. */
async function carryOut(
  checkout: Checkout,
  planned: Drafts | undefined,
  plan: () => Drafts,
  responses: Responses | undefined,
  writesTexts: boolean,
): Promise<{ drafts: Drafts; findings: Finding[] }> {
  const { root } = checkout
  const textsToWrite = ({ texts }: Drafts): TextDraft[] =>
    texts.filter((draft): draft is TextDraft => writesTexts && hasSomethingToWrite(draft))
  try {
    const intended = planned ?? plan()
    const [files, texts] = [intended.files.filter(isDraft), textsToWrite(intended)]
    refuseErrors(files)
    const changing = files.filter(({ text, plan }) => responses || text !== undefined || plan.shelve.length > 0)
    const homes = [...changing.map(({ file }) => file), ...texts].map(({ settings }) => settings.home)
    if (homes.length === 0 && !files.some(({ toRemember }) => toRemember)) return { drafts: intended, findings: [] }
    return await withLocks(root, homes, () => {
      // Another run, or the user while a prompt was open, may have changed a file.
      const drafts = checkout.refresh() || texts.length > 0 ? plan() : intended
      const updates = drafts.files.filter(isDraft)
      refuseErrors(updates)
      return {
        drafts,
        findings: [...writeUpdates(root, updates, textsToWrite(drafts)), ...writtenFindings(root, updates)],
      }
    })
  } catch (error) {
    throw responses ? withAnswersKept(root, responses.answers, error) : error
  }
}

function refuseErrors(drafts: readonly Draft[], except?: FindingCode): void {
  const findings = drafts.flatMap(({ plan }) => plan.findings).filter(({ code }) => code !== except)
  throwIfAny(rate(findings, 'build').filter(isError).map(errorOf))
}
