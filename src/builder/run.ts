import { errorOf, type Finding, isError, rate } from '../findings/finding'
import type { ProcessEnv } from '../project/block'
import { isSwitchedOn } from '../project/environment'
import type { FileSettings } from '../project/file-settings'
import { findProjectRoot } from '../project/find'
import { writtenSetting } from '../project/manifest'
import { isBareRoot } from '../project/nothing-found'
import { inEnvironment } from '../project/per-environment'
import { type Project, readProject } from '../project/project'
import { ParamsError, throwIfAny } from '../system/errors'
import { mainCheckoutOf } from '../system/git'
import { path } from '../system/node'
import { exists } from '../system/read'
import type { BuildOptions, BuildReport } from './api'
import { type Draft, type DraftOptions, draftAll, type Replies, type Skipped } from './draft'
import { Inputs } from './inputs'
import type { Asker } from './questions/ask'
import { refuseUnknownNames } from './questions/reask'
import { reportOf } from './report'
import { BuildSources } from './sources'

/** Somebody to ask. It is opened only when there is a question, and undefined means that nobody is there. */
export type OpenAsker = () => Promise<Asker | undefined>

/** Plans every file, asks, and only then writes. A dry run stops after the plan, and reports problems instead of throwing. */
export async function runBuild(
  given: BuildOptions & Pick<DraftOptions, 'isCheck'>,
  openAsker?: OpenAsker,
): Promise<BuildReport> {
  const options = { ...given, processEnv: given.processEnv ?? (process.env as ProcessEnv) }
  if (!options.dryRun && isSwitchedOn(options.processEnv.PARAMS_SKIP))
    return { dryRun: false, cancelled: false, ...reportOf([], 'build', []) }
  const start = path.resolve(options.cwd ?? '.')
  // The paths of a given configuration start from the given folder.
  const inputs = new Inputs(options.config ? start : findProjectRoot(start), options)
  const projects = await readProjects(inputs.root, options)
  const files = projects.flatMap((project) => project.files)
  const findings = projects.flatMap((project) => project.findings)
  if (!options.dryRun) {
    findings.push(...(await shareWithWorktree(projects, options)))
    for (const project of projects.filter(hasVaults))
      (await import('../secrets/write/guard')).guardVaults(project, options.processEnv)
  }
  let replies: Replies | undefined
  let drafts = draftAll(inputs, files, options)
  const report = (): BuildReport => ({
    dryRun: options.dryRun === true,
    cancelled: replies?.cancelled === true,
    ...reportOf(drafts, options.isCheck ? 'check' : 'build', [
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
  try {
    if (replies) drafts = draftAll(inputs, files, options, replies)
    refuseProblems(planned(drafts))
    const changing = planned(drafts).filter(({ text, plan }) => text !== undefined || plan.shelve.length > 0)
    if (changing.length === 0 && !replies && !planned(drafts).some(({ news }) => news)) return report()

    const { rememberSeen, withLocks, writeDrafts } = await import('./apply')
    await withLocks(inputs.root, replies ? planned(drafts) : changing, () => {
      // Another run, or the user while a prompt was open, may have changed a file.
      if (inputs.refresh()) drafts = draftAll(inputs, files, options, replies)
      refuseProblems(planned(drafts))
      findings.push(...writeDrafts(inputs, planned(drafts)))
      rememberSeen(inputs.root, planned(drafts))
    })
  } catch (error) {
    throw replies ? (await import('./typed-answers')).withAnswersKept(inputs.root, replies.answers, error) : error
  }
  if (planned(drafts).some(({ text }) => text !== undefined))
    findings.push(...(await import('./written')).writtenFindings(inputs.root, planned(drafts)))
  return report()
}

export async function readProjects(root: string, options: BuildOptions): Promise<Project[]> {
  const { config, workspaces, processEnv = process.env, env } = options
  const top = readProject(root, { config })
  // The first two tests spare most builds the loading of `isBareRoot`.
  const withMembers =
    workspaces || (!top.configured && 'scripts' in top.manifest && !options.ifPresent && isBareRoot(top))
  const projects = withMembers ? (await import('../project/workspaces')).readWorkspaces(top) : [top]
  const environmentOf = (settings: FileSettings): string =>
    new BuildSources(root, processEnv, env).environmentOf(settings)
  return projects.map((project) => inEnvironment(project, environmentOf))
}

export async function shareWithWorktree(projects: readonly Project[], options: Inputs['options']): Promise<Finding[]> {
  const findings: Finding[] = []
  for (const project of projects.filter(({ manifest }) => writtenSetting(manifest, 'share-with-worktrees') === true)) {
    const main = mainCheckoutOf(path.resolve(project.root, project.home))
    if (main) findings.push(...(await (await import('./worktree')).startFrom(main, project, options)))
  }
  return findings
}

async function ask(
  drafts: readonly Draft[],
  openAsker: OpenAsker | undefined,
  strict: boolean,
): Promise<Replies | undefined> {
  const asker = drafts.some(
    ({ plan }) => plan.questions.length + plan.offers.length > 0 || rate(plan.findings, 'build').some(isError),
  )
    ? await openAsker?.()
    : undefined
  if (!asker) return undefined
  try {
    return await (await import('./questions/ask')).askAll(drafts, asker, strict)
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
      (namesFolders(project) || ['.env.local.json', 'config/secrets'].some(has)))
  const changing = drafts.filter(({ text }) => text !== undefined).map(({ settings }) => settings)
  return mayMatter ? inputs.sources.findingsFor(project, changing) : []
}

function hasVaults({ root, home, manifest }: Project): boolean {
  return exists(root, path.join(home, 'config/secrets')) || writtenSetting(manifest, 'secrets-dir') !== undefined
}

function namesFolders(project: Project): boolean {
  return ['secrets-dir', 'dotenv-dir'].some((name) => writtenSetting(project.manifest, name) !== undefined)
}

function refuseProblems(drafts: readonly Draft[], except?: string): void {
  const errors = drafts.flatMap(({ plan }) => rate(plan.findings, 'build').filter(isError))
  throwIfAny(errors.filter((finding) => finding.code !== except).map(errorOf))
}
