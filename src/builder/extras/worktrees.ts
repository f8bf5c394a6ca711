// git gives a new worktree none of the files that it ignores, so they are copied from another checkout.

import type { Checkout } from '../../checkout/checkout'
import { type Finding, findingAt } from '../../findings/finding'
import { readText } from '../../formats/text/text-file'
import { isDevelopmentOrTest, soundsDeployed } from '../../project/environment-names'
import { pathInPackage } from '../../project/file-settings'
import { seenFile, selfIgnoringFolder } from '../../project/memory'
import type { Project } from '../../project/project'
import { projectSettings } from '../../project/project-settings'
import { keyringFile } from '../../secrets/keys'
import { findLayout } from '../../secrets/layouts/find'
import { ifPossible } from '../../system/errors'
import { foldersInWorktrees } from '../../system/git'
import { filesGitWouldCommit, trackedFiles } from '../../system/git-state'
import { withProjectLock } from '../../system/lock'
import { path } from '../../system/node'
import { exists, isInside, MAX_FILE_BYTES, realPath, statOf } from '../../system/read'
import { readBytes } from '../../system/read-bytes'
import { writeFiles } from '../../system/write'
import { isCi } from '../../tools/ci'
import { omitsDevDependencies } from '../../tools/package-managers/running'
import { cascadeFilesIn } from '../../variables/dotenv-files'
import { recordFile } from '../record'
import { shelfFile } from '../shelf'

/** Keys, certificates and the like, which a value may name by their path. A database is not copied. */
const NAMED_FILE =
  /(?<![\w.@/\\-])(?:\.\/)?([\w.@-]+(?:\/[\w.@-]+)*\.(?:pem|key|crt|cer|p8|p12|pfx|json|ya?ml|txt))(?![\w./-])/g

/** With `share-with-worktrees`, a new git worktree starts with copies of another checkout's local files. */
export async function copyIntoWorktree(checkout: Checkout, project: Project): Promise<Finding[]> {
  const { root, home, files, textFiles, manifest } = project
  const here = path.resolve(root, home)
  const configured = [...files, ...textFiles].map(pathInPackage).filter((name) => !soundsDeployed(path.basename(name)))
  // After the first build, a file that is missing has been deleted on purpose.
  const isNew = !exists(here, seenFile('.')) && !exists(here, recordFile('.'))
  const hasNoFile = isNew && configured.length > 0 && !configured.some((name) => exists(here, name))
  const vault = ifPossible(() => findLayout(here, projectSettings(manifest).secretsDir, 'dev'))
  const keys = !vault || vault.names.length === 0 ? [] : [vault.keyFiles.privateKey, keyringFile(vault)]
  if (!isNew && keys.every((name) => exists(here, name))) return []

  const obstacle = reasonNotToCopy(checkout, project)
  const source = obstacle ? undefined : chooseCheckout(here, isNew ? [...configured, '.env.local'] : [], keys)
  if (source === undefined) {
    const cause = `nothing is copied into this git worktree, since ${obstacle ?? `no other checkout has ${configured.join(' or ')}`}.`
    return hasNoFile ? [findingAt({}, 'NOT_SHARED', cause)] : []
  }
  // What a build remembers is true only of the files that it was remembered for.
  const ours = isNew ? [shelfFile('.'), ...(hasNoFile ? [recordFile('.'), seenFile('.')] : [])] : []
  const findings = await copyFiles(
    source,
    project,
    [...(isNew ? personalFiles(source, configured) : []), ...keys],
    ours,
  )
  checkout.forget()
  return findings
}

function reasonNotToCopy(checkout: Checkout, project: Project): string | undefined {
  const { processEnv } = checkout
  if (isCi(processEnv)) return 'this is CI'
  if (omitsDevDependencies(processEnv)) return 'this is a production install'
  const environment = ifPossible(() => checkout.environmentOf(project))
  if (environment === undefined) return 'its environment cannot be told'
  return isDevelopmentOrTest(environment) ? undefined : `the environment is "${environment}"`
}

/** The main checkout if it has any of the files. Otherwise, as beside a bare clone, the one where they changed last. */
function chooseCheckout(here: string, ...lists: (readonly string[])[]): string | undefined {
  const [main, ...siblings] = foldersInWorktrees(here).filter((folder) => realPath(folder, '.') !== realPath(here, '.'))
  const choices = lists.map((names) => {
    const changedAt = (folder: string): number =>
      Math.max(0, ...names.map((name) => statOf(folder, name)?.mtimeMs ?? 0))
    const candidates = [main ?? [], siblings.toSorted((a, b) => changedAt(b) - changedAt(a))].flat()
    return candidates.find((folder) => changedAt(folder) > 0)
  })
  return choices.find((folder) => folder !== undefined)
}

/** The local files for dev and test, and those that they need: dotenvx's keys, and what a value names by its path. */
function personalFiles(source: string, configured: readonly string[]): string[] {
  const folders = new Set(['.', ...configured.map((name) => path.posix.dirname(name))])
  const envFiles = [...folders].flatMap((folder) =>
    [...cascadeFilesIn(source, folder), '.env.keys']
      .filter((name) => !soundsDeployed(name))
      .map((name) => path.posix.join(folder, name)),
  )
  const named = [...configured, ...envFiles].flatMap((name) => {
    const file = statOf(source, name)?.isFile() ? ifPossible(() => readText(source, name)) : undefined
    const text = file?.text.replace(/^\s*#.*/gm, '') ?? ''
    return Array.from(text.matchAll(NAMED_FILE), ([, other = '']) => [
      other,
      path.posix.join(path.posix.dirname(name), other),
    ])
  })
  const isSettings = (name: string): boolean =>
    !soundsDeployed(name) && !/(?:^|\/)(?:node_modules|\.git|\.params)\//.test(name)
  return [...configured, ...envFiles, ...named.flat().filter(isSettings)]
}

/** `source` is the package's folder in the other checkout. `ours` are in a folder that ignores itself. No file is ever replaced. */
async function copyFiles(
  source: string,
  { root, home }: Project,
  names: readonly string[],
  ours: readonly string[],
): Promise<Finding[]> {
  const here = path.resolve(root, home)
  const isCopyable = (name: string): boolean => {
    const stats = statOf(source, name)
    const isSmall = stats?.isFile() === true && stats.size <= MAX_FILE_BYTES
    return isSmall && !exists(here, name) && isInside(realPath(here, '.'), realPath(here, name))
  }
  const lacking = [...new Set(names)].filter(isCopyable)
  const committedThere = new Set(trackedFiles(source, lacking))
  const wanted = lacking.filter((name) => !committedThere.has(name))
  const exposed = filesGitWouldCommit(here, wanted)
  const copied = wanted.filter((name) => !exposed.includes(name))
  const inHome = (name: string): string => path.posix.join(home, name)
  const findings = exposed.map((name) =>
    findingAt(
      { file: inHome(name) },
      'NOT_IGNORED',
      `git would commit it here, so it is not copied from ${source}.`,
      'Add it to .gitignore.',
    ),
  )
  if (copied.length === 0) return findings

  await withProjectLock(here, () => {
    const copies = [...copied, ...ours].filter(isCopyable).map((name) => ({
      name,
      content: readBytes(source, name) ?? '',
      mode: (statOf(source, name)?.mode ?? 0o600) & 0o777,
    }))
    writeFiles(here, [selfIgnoringFolder('.'), ...copies])
  })
  const cause = `this git worktree starts with copies from ${source}: ${copied.map(inHome).join(', ')}.`
  return [findingAt({}, 'FROM_MAIN_CHECKOUT', cause), ...findings]
}
