import path from 'node:path'
import type { Finding } from '../findings/finding'
import { errorOf, isError } from '../findings/finding'
import type { ProcessEnv } from '../project/block'
import { isSwitchedOn } from '../project/environment'
import { findProjectRoot } from '../project/find'
import { type Project, readProject } from '../project/project'
import { ParamsError, throwIfAny } from '../system/errors'
import { exists } from '../system/read'
import type { BuildOptions, BuildReport, Prompt } from './api'
import type { DraftOptions } from './draft'
import { type Draft, draftAll, type Replies, type Skipped } from './draft'
import { Inputs } from './inputs'
import { refuseUnknownNames } from './questions/reask'
import { reportOf } from './report'

/** Somebody to ask. It is opened only when there is a question, and undefined means that nobody is there. */
export type OpenAsker = () => Promise<{ prompt: Prompt; close?: () => void } | undefined>

/** Plans every file, asks, and only then writes. A dry run stops after the plan, and reports problems instead of throwing. */
export async function runBuild(
  given: BuildOptions & Pick<DraftOptions, 'isCheck'>,
  openAsker?: OpenAsker,
): Promise<BuildReport> {
  const options = { ...given, processEnv: given.processEnv ?? (process.env as ProcessEnv) }
  if (!options.dryRun && isSwitchedOn(options.processEnv.PARAMS_SKIP))
    return { dryRun: false, cancelled: false, ...reportOf([], []) }
  const start = path.resolve(options.cwd ?? '.')
  // The paths of a given configuration start from the given folder.
  const inputs = new Inputs(options.config ? start : findProjectRoot(start), options)
  const projects = await readProjects(inputs.root, options)
  const files = projects.flatMap((project) => project.files)
  const findings = projects.flatMap((project) => project.findings)
  let replies: Replies | undefined
  let drafts = draftAll(inputs, files, options)
  const report = (): BuildReport => ({
    dryRun: options.dryRun === true,
    cancelled: replies?.cancelled === true,
    ...reportOf(drafts, [
      ...inputs.findings,
      ...findings,
      ...projects.flatMap((project) => sourceFindings(inputs, project, planned(drafts))),
    ]),
  })
  if (options.reask?.length) refuseUnknownNames(planned(drafts), options.reask)
  if (options.dryRun) return report()

  // An answer mends only a missing value, and nobody should type one in vain.
  refuseProblems(planned(drafts), 'MISSING_VALUE')
  replies = await ask(planned(drafts), openAsker, options.strict === true)
  if (!replies && options.reask?.length) {
    throw new ParamsError('NO_TERMINAL', '--reask needs a terminal, and CI must not be set. Or edit the file by hand.')
  }
  if (replies) drafts = draftAll(inputs, files, options, replies)
  refuseProblems(planned(drafts))
  const changing = planned(drafts).filter(({ text }) => text !== undefined)
  if (changing.length === 0 && !replies && !planned(drafts).some(({ seenAs }) => seenAs)) return report()

  const { gitWarnings, rememberSeen, withLocks, writeDrafts } = await import('./apply')
  await withLocks(inputs.root, changing, () => {
    // Another run, or the user while a prompt was open, may have changed a file.
    if (inputs.refresh()) drafts = draftAll(inputs, files, options, replies)
    refuseProblems(planned(drafts))
    findings.push(...writeDrafts(inputs, planned(drafts)))
    rememberSeen(inputs.root, planned(drafts))
  })
  findings.push(...(await gitWarnings(inputs.root, planned(drafts))))
  return report()
}

export async function readProjects(root: string, { config, workspaces }: BuildOptions): Promise<Project[]> {
  const project = readProject(root, { config })
  return workspaces ? (await import('../project/workspaces')).readWorkspaces(project) : [project]
}

async function ask(
  drafts: readonly Draft[],
  openAsker: OpenAsker | undefined,
  strict: boolean,
): Promise<Replies | undefined> {
  const asker = drafts.some(({ plan }) => plan.questions.length > 0 || plan.findings.some(isError))
    ? await openAsker?.()
    : undefined
  if (!asker) return undefined
  try {
    return await (await import('./questions/ask')).askAll(drafts, asker.prompt, strict)
  } finally {
    asker.close?.()
  }
}

const planned = (drafts: readonly (Draft | Skipped)[]): Draft[] => drafts.filter((draft) => 'plan' in draft)

/** Looks at the variables only where there can be something to say, since that loads more code. */
function sourceFindings(inputs: Inputs, project: Project, drafts: readonly Draft[]): Finding[] {
  const { processEnv } = inputs.options
  const has = (name: string): boolean => exists(inputs.root, path.join(project.home, name))
  const mayMatter =
    inputs.hasOpenedSources ||
    (Boolean(processEnv.NODE_ENV) && !processEnv.APP_ENV && ['.env', '.env.local'].some(has)) ||
    (project.files.some(({ holdsVariables }) => holdsVariables) &&
      (project.manifest.params !== undefined || ['.env.local.json', 'config/secrets'].some(has)))
  const changing = drafts.filter(({ text }) => text !== undefined).map(({ settings }) => settings)
  return mayMatter ? inputs.sources.findingsFor(project, changing) : []
}

function refuseProblems(drafts: readonly Draft[], except?: string): void {
  const errors = drafts.flatMap(({ plan }) => plan.findings.filter(isError))
  throwIfAny(errors.filter((finding) => finding.code !== except).map(errorOf))
}
