// git gives a new worktree none of the files that it ignores, so they are copied from the main checkout.

import { type Finding, findingAt } from '../findings/finding'
import { isCi } from '../project/ci'
import { omitsDevDependencies } from '../project/environment'
import { DEV_AND_TEST_NAMES, isDevelopmentOrTest, soundsDeployed } from '../project/environment-names'
import { shelfKey } from '../project/file-settings'
import { writtenSetting } from '../project/manifest'
import { seenFile } from '../project/memory'
import type { Project } from '../project/project'
import { projectSettings } from '../project/project-settings'
import { keyringFile } from '../secrets/keys'
import { findLayout } from '../secrets/layouts/find'
import { attempt, ParamsError } from '../system/errors'
import { mainCheckoutOf } from '../system/git'
import { filesGitWouldCommit, trackedFiles } from '../system/git-state'
import { withProjectLock } from '../system/lock'
import { path } from '../system/node'
import { exists, isInside, readBytes, realPath, statOf } from '../system/read'
import { writeFiles } from '../system/write'
import type { Inputs } from './inputs'
import { shelfFile } from './shelf'
import { selfIgnoringFolder } from './shelf-file'
import { BuildSources } from './sources'
import { recordFile } from './text/record'

const PERSONAL_FILES = ['.env', '.env.local', ...DEV_AND_TEST_NAMES.map((name) => `.env.${name}.local`)]

/** With `share-with-worktrees`, a new git worktree starts with copies of the main checkout's local files. */
export async function shareWithWorktree(projects: readonly Project[], options: Inputs['options']): Promise<Finding[]> {
  const findings: Finding[] = []
  for (const project of projects.filter(({ manifest }) => writtenSetting(manifest, 'share-with-worktrees') === true)) {
    const main = mainCheckoutOf(path.resolve(project.root, project.home))
    if (main) findings.push(...(await copyFromMainCheckout(main, project, options)))
  }
  return findings
}

/** `main` is the package's folder in the main checkout. No file is ever replaced. */
async function copyFromMainCheckout(
  main: string,
  project: Project,
  { processEnv, env }: Inputs['options'],
): Promise<Finding[]> {
  const { root, home, files, textFiles, manifest } = project
  const here = path.resolve(root, home)
  const environment = attempt(() => new BuildSources(root, processEnv, env).environmentOf(project))
  const isForDevelopment = typeof environment === 'string' && isDevelopmentOrTest(environment)
  if (!isForDevelopment || isCi(processEnv) || omitsDevDependencies(processEnv)) return []

  const vault = attempt(() => findLayout(here, projectSettings(manifest).secretsDir, 'dev'))
  const keys =
    vault instanceof ParamsError || vault.names.length === 0 ? [] : [vault.keyFiles.privateKey, keyringFile(vault)]
  const configured = [...files, ...textFiles].map(shelfKey).filter((name) => !soundsDeployed(path.basename(name)))
  const ours = [shelfFile('.'), recordFile('.')]
  // After the first build, a file that is missing has been deleted on purpose.
  const values = [seenFile('.'), recordFile('.')].some((name) => exists(here, name))
    ? []
    : [...configured, ...PERSONAL_FILES, ...ours]
  const lacking = [...new Set([...values, ...keys])].filter(
    (name) =>
      !exists(here, name) && statOf(main, name)?.isFile() && isInside(realPath(here, '.'), realPath(here, name)),
  )
  const committedThere = new Set(trackedFiles(main, lacking))
  const wanted = lacking.filter((name) => !committedThere.has(name))
  const exposed = filesGitWouldCommit(
    here,
    wanted.filter((name) => !ours.includes(name)),
  )
  const copied = wanted.filter((name) => !exposed.includes(name))
  const inHome = (name: string): string => path.posix.join(home, name)
  const findings = exposed.map((name) =>
    findingAt(
      { file: inHome(name) },
      'NOT_IGNORED',
      `git would commit it here, so it is not copied from ${main}.`,
      'Add it to .gitignore.',
    ),
  )
  if (copied.length === 0) return findings

  await withProjectLock(here, () => {
    const copies = copied
      .filter((name) => !exists(here, name))
      .map((name) => ({
        name,
        content: readBytes(main, name) ?? '',
        mode: (statOf(main, name)?.mode ?? 0o600) & 0o777,
      }))
    writeFiles(here, [selfIgnoringFolder('.'), ...copies])
  })
  const cause = `this git worktree starts with copies from ${main}: ${copied.map(inHome).join(', ')}.`
  return [findingAt({}, 'FROM_MAIN_CHECKOUT', cause), ...findings]
}
