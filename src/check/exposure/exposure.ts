// What must stay private and would not, and what must be committed and would not be.

import { Checkout } from '../../checkout/checkout'
import { type Finding, findingAt } from '../../findings/finding'
import type { ProcessEnv } from '../../project/block'
import { isInNodeModules } from '../../project/installed'
import { distFilesToCommit } from '../../project/per-environment'
import type { Project } from '../../project/project'
import { vaultsOf } from '../../secrets/write/guard'
import { standingsInGit } from '../../system/git-state'
import { path } from '../../system/node'
import { exists } from '../../system/read'
import { packedFiles } from '../../tools/packers'
import { viteFindings } from '../../tools/vite'
import { localFilesOf, privateKeysOf } from './private-files'

export async function exposureOf(
  project: Project,
  scope: 'all' | 'vaults',
  processEnv: ProcessEnv,
): Promise<Finding[]> {
  const { root } = project
  const localFiles = scope === 'all' ? localFilesOf(new Checkout(root, { processEnv }), project) : []
  const distFiles = scope === 'all' ? distFilesToCommit(project) : []
  const present = [...localFiles, ...privateKeysOf(project)].filter((file) => exists(root, file))
  const vaults = vaultsOf(project).map(({ keyFiles, folder }) => ({ file: keyFiles.publicKey, folder }))
  return [
    ...seenByGit(root, present),
    ...hiddenFromGit(root, [
      ...distFiles.map((file) => ({ file })),
      ...vaults.filter(({ file }) => !isInNodeModules(file)),
    ]),
    ...(await packedFiles(project, present, processEnv.npm_config_user_agent)),
    ...viteFindings(project, present),
  ]
}

function seenByGit(root: string, files: readonly string[]): Finding[] {
  return [...standingsInGit(root, files)].flatMap(([file, { isTracked, rule }]) => {
    if (rule) return []
    if (!isTracked) return findingAt({ file }, 'NOT_IGNORED', 'git would commit it.', 'Add it to .gitignore.')
    const fix = `Run "git rm --cached ${file}", ignore it, and change each secret that was pushed.`
    return findingAt({ file }, 'TRACKED', 'git tracks it.', fix)
  })
}

/** `folder` is a vault's, for which its public key stands. */
export function hiddenFromGit(root: string, wanted: readonly { file: string; folder?: string }[]): Finding[] {
  const standings = standingsInGit(
    root,
    wanted.map(({ file }) => file),
  )
  return wanted.flatMap(({ file, folder }) => {
    const rule = standings.get(file)?.rule
    if (!rule) return []
    const cause = `git ignores ${folder ? 'this vault' : 'it'}, by the rule "${rule.pattern}" in ${rule.file}, so no other clone gets it.`
    const fix = folder
      ? `Narrow the rule, or add "!/${path.posix.dirname(folder)}/" below it.`
      : 'Run "params init", which adds an exception.'
    return findingAt({ file: folder ?? file }, 'IGNORED', cause, fix)
  })
}
