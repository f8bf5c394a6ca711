// Whether `npm pack` or its kin would put a git-ignored file into the tarball.

import { type Finding, findingAt } from '../findings/finding'
import { pathFrom } from '../project/find'
import { mayBePublished } from '../project/manifest'
import type { Project } from '../project/project'
import { NAMES } from '../project/setting-rules'
import { monorepoOf } from '../project/workspaces'
import { path } from '../system/node'
import { exists } from '../system/read'
import { installerOf } from './package-managers/installer'

export async function packedFiles(
  { root, home, manifest }: Project,
  files: readonly string[],
  userAgent: string | undefined,
): Promise<Finding[]> {
  if (!mayBePublished(manifest) || files.length === 0) return []
  const folder = path.resolve(root, home)
  const listed = NAMES.accepts(manifest.files) ? (manifest.files as string[]) : undefined
  const { name: packer } = installerOf(folder, userAgent)
  // Only npm obeys the ignore files of a monorepo's root.
  const monorepo = packer === 'npm' ? monorepoOf(folder)?.root : undefined
  const isPacked = listed && packer === 'yarn' ? listedForYarn(listed) : await packedByNpm(folder, listed, monorepo)
  const ignoreFile = exists(folder, '.npmignore')
    ? '.npmignore, which replaces .gitignore there'
    : path.posix.join(home, '.gitignore')
  return files.flatMap((file) => {
    const name = pathFrom(folder, path.resolve(root, file))
    const fix = listed ? `Add "!${name}" to "files" in package.json.` : `Add it to ${ignoreFile}.`
    const otherwise = 'If this package is never published, set "private": true.'
    return isPacked(name)
      ? findingAt({ file }, 'PACKED', `"${packer} pack" would publish it.`, `${fix} ${otherwise}`)
      : []
  })
}

/** By npm's own library, which pnpm uses too. Where that cannot read a folder, packing fails as well. */
async function packedByNpm(
  folder: string,
  files: string[] | undefined,
  monorepo: string | undefined,
): Promise<(name: string) => boolean> {
  const packlist = require('npm-packlist') as typeof import('npm-packlist')
  const tree = { path: folder, package: { files }, isProjectRoot: true } as const
  const names = await packlist(tree, monorepo ? { prefix: monorepo, workspaces: [folder] } : undefined).catch(() => [])
  const packed = new Set(names)
  return (name) => packed.has(name)
}

/** Under yarn, `files` overrides every ignore file. The last pattern that fits the file or a folder above it decides. */
function listedForYarn(patterns: readonly string[]): (name: string) => boolean {
  const picomatch = require('picomatch') as typeof import('picomatch')
  return (name) => {
    const last = patterns.findLast((pattern) => {
      const glob = pattern.replace(/^!?(?:\.?\/)?|\/+$/g, '')
      return glob !== '' && picomatch([glob, `${glob}/**`], { dot: true })(name)
    })
    return last !== undefined && !last.startsWith('!')
  }
}
