import { Checkout } from '../checkout/checkout'
import { errorOf, type Finding, isError, rate } from '../findings/finding'
import type { FindingCode } from '../findings/table'
import { findProjectRoot } from '../project/find'
import { isSwitchedOn } from '../project/process-env'
import { guardVaults } from '../secrets/write/guard'
import { ParamsError, throwIfAny } from '../system/errors'
import { path } from '../system/node'
import type { BuildOptions, BuildReport } from './api'
import { withLocks, writeUpdates } from './apply'
import { type Draft, draftAll, isDraft, type Replies, type Skipped } from './draft'
import { findingsAboutEnvironment } from './environment-findings'
import { filesThatHookSkips } from './install'
import { readProjects } from './projects'
import { type Asker, askAll } from './questions/ask'
import { refuseUnknownNames } from './questions/reask'
import { buildReportOf, outcomeOf } from './report'
import { buildTexts, textFileNamed } from './text/build'
import { withAnswersKept } from './typed-answers'
import { shareWithWorktree } from './worktree'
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

/** Plans every file, asks, and only then writes. A dry run stops after the plan, and reports problems instead of throwing. */
export async function runBuild(options: BuildOptions, caller: Caller = {}): Promise<BuildReport> {
  const { isHook = false, isGitHook = false, command = 'params build', person } = caller
  const { env, processEnv = process.env, reask = [] } = options
  const dryRun = options.dryRun === true
  if (!dryRun && isSwitchedOn(processEnv.PARAMS_SKIP)) return { dryRun, cancelled: false, ...buildReportOf([], []) }

  const start = path.resolve(options.cwd ?? '.')
  // The paths of a given configuration start from the given folder.
  const checkout = new Checkout(options.config ? start : findProjectRoot(start), { env, processEnv })
  const all = readProjects(checkout.root, options, isHook)
  const files = all.flatMap((project) => project.files)
  const textFiles = all.flatMap((project) => project.textFiles)
  const done = options.markDone === undefined ? undefined : textFileNamed(options.markDone, textFiles)
  const left = isHook ? filesThatHookSkips(checkout, all, person?.isThere, command) : new Map()
  const projects = all.filter((project) => [...project.files, ...project.textFiles].some((file) => !left.has(file)))
  const copied = dryRun ? [] : await shareWithWorktree(projects, checkout)
  for (const project of dryRun ? [] : projects) guardVaults(project, processEnv)

  const draft = (replies?: Replies): (Draft | Skipped)[] =>
    draftAll(checkout, files, { ...options, addsOptions: true, isHook, left, replies })
  const first = draft()
  if (reask.length > 0) refuseUnknownNames(first.filter(isDraft), reask)
  const { drafts, findings, isCancelled } = dryRun
    ? { drafts: first, findings: [], isCancelled: false }
    : await carryOut(checkout, first, draft, await ask(first.filter(isDraft), person?.open, reask))

  const outcomes = [
    ...drafts.map((each) => outcomeOf(checkout, each, 'build', dryRun)),
    ...(await buildTexts(checkout, isCancelled ? [] : textFiles, {
      dryRun,
      onlyReports: isGitHook,
      left,
      done,
      command,
    })),
  ]
  const changing = drafts.filter(isDraft).flatMap(({ input, text }) => (text === undefined ? [] : input.settings))
  const others = [
    ...checkout.findings,
    ...all.flatMap((project) => project.findings),
    ...copied,
    ...findings,
    ...projects.flatMap((project) => findingsAboutEnvironment(checkout, project, changing)),
  ]
  return { dryRun, cancelled: isCancelled, ...buildReportOf(outcomes, others) }
}

/** Undefined if there is nothing to ask, or nobody. */
async function ask(
  drafts: readonly Draft[],
  openAsker: OpenAsker | undefined,
  reask: readonly string[],
): Promise<Replies | undefined> {
  // An answer mends only a missing value, and nobody should type one in vain.
  refuseErrors(drafts, 'MISSING_VALUE')
  const wantsPerson = ({ plan }: Draft): boolean =>
    plan.questions.length > 0 ||
    plan.moves.offers.length > 0 ||
    plan.changedDefaults.some(({ canBeTaken }) => canBeTaken) ||
    plan.findings.some(({ code }) => code === 'MISSING_VALUE')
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

/** `draft` plans every file afresh. Returns the drafts that were written, and what there is to say of that. */
async function carryOut(
  checkout: Checkout,
  first: (Draft | Skipped)[],
  draft: (replies?: Replies) => (Draft | Skipped)[],
  replies: Replies | undefined,
): Promise<{ drafts: (Draft | Skipped)[]; findings: Finding[]; isCancelled: boolean }> {
  const isCancelled = replies?.isCancelled === true
  try {
    const intended = replies ? draft(replies) : first
    const planned = intended.filter(isDraft)
    refuseErrors(planned)
    const toLock = planned.filter(({ text, plan }) => replies || text !== undefined || plan.shelve.length > 0)
    if (toLock.length === 0 && !planned.some(({ toRemember }) => toRemember))
      return { drafts: intended, findings: [], isCancelled }

    const { drafts, findings } = await withLocks(checkout.root, toLock, () => {
      // Another run, or the user while a prompt was open, may have changed a file.
      const current = checkout.refresh() ? draft(replies) : intended
      refuseErrors(current.filter(isDraft))
      return { drafts: current, findings: writeUpdates(checkout.root, current.filter(isDraft)) }
    })
    return { drafts, findings: [...findings, ...writtenFindings(checkout.root, drafts.filter(isDraft))], isCancelled }
  } catch (error) {
    throw replies ? withAnswersKept(checkout.root, replies.answers, error) : error
  }
}

function refuseErrors(drafts: readonly Draft[], except?: FindingCode): void {
  const findings = drafts.flatMap(({ plan }) => plan.findings).filter(({ code }) => code !== except)
  throwIfAny(rate(findings, 'build').filter(isError).map(errorOf))
}
