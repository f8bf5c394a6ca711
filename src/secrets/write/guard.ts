// What keeps a vault's private files on this machine.

import { readText } from '../../formats/text/text-file'
import type { ProcessEnv } from '../../project/block'
import { ignoreInGit } from '../../project/gitignore'
import { mayBePublished, readManifest } from '../../project/manifest'
import type { Project } from '../../project/project'
import { projectSettings } from '../../project/project-settings'
import { ifPossible } from '../../system/errors'
import { repositoryOf } from '../../system/git-folder'
import { path } from '../../system/node'
import { exists, listFolder } from '../../system/read'
import { type FileWrite, writeFiles } from '../../system/write'
import { isCi } from '../../tools/ci'
import { hasKeyFile, keyringFile } from '../keys'
import { findLayout } from '../layouts/find'
import type { Layout } from '../layouts/layout'

export function privateFilesOf(layout: Layout): string[] {
  return [layout.keyFiles.privateKey, keyringFile(layout)]
}

/** Every environment's. One that cannot be read is reported by whatever needs it. */
export function vaultsOf({ root, home, manifest }: Project): (Layout & { environment: string })[] {
  const found = ifPossible(() => {
    const { secretsDir } = projectSettings(manifest)
    const folder = path.isAbsolute(secretsDir) ? secretsDir : path.posix.join(home, secretsDir)
    return listFolder(root, folder).flatMap((environment) => {
      const layout = ifPossible(() => findLayout(root, folder, environment))
      return layout && hasKeyFile(root, layout) ? { ...layout, environment } : []
    })
  })
  return found ?? []
}

/** The project's rule is committed, and covers everyone's copy of a key. */
export function ignoreKeys(root: string, folder: string, files: readonly string[]): FileWrite[] {
  return [...ignoreInGit(root, files), ...ruleBeside(root, folder, files), ...ruleForPackers(root, folder, files)]
}

/**
 * The folder's own rule ignores itself too, so it stays with the key when git switches to a branch without the vault.
 * It also covers a folder outside the project.
 */
function ruleBeside(root: string, folder: string, files: readonly string[]): FileWrite[] {
  if (path.resolve(root, folder) === root) return []
  const writes = ignoreInGit(path.resolve(root, folder), ['.gitignore', ...files.map((file) => path.basename(file))])
  return writes.map((write) => ({ ...write, name: path.posix.join(folder, write.name) }))
}

/** With `files` in package.json, npm obeys no ignore file at the top, but does obey one further down. */
export function ruleForPackers(root: string, folder: string, files: readonly string[]): FileWrite[] {
  const name = path.posix.join(folder, '.npmignore')
  if (!mayBePublished(readManifest(root)) || path.resolve(root, folder) === root || readText(root, name)) return []
  return [{ name, content: files.map((file) => `${path.basename(file)}\n`).join('') }]
}

/** git does not clone the folder's own rule, so each clone makes it. Best effort: a checkout may be read-only. */
export function guardVaults(project: Project, processEnv: ProcessEnv): void {
  const { root } = project
  const unguarded = vaultsOf(project).filter(({ folder }) => !exists(root, path.join(folder, '.gitignore')))
  if (unguarded.length === 0 || isCi(processEnv) || !repositoryOf(root)) return
  for (const layout of unguarded)
    ifPossible(() => writeFiles(root, ruleBeside(root, layout.folder, privateFilesOf(layout))))
}
