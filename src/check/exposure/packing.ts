// Whether `npm pack` or its kin would put a git-ignored file into the tarball.

import { type Finding, findingAt } from '../../findings/finding'
import { readText } from '../../formats/text/text-file'
import { installerOf } from '../../project/package-manager'
import type { Project } from '../../project/project'
import { NAMES } from '../../project/setting-rules'
import { path } from '../../system/node'

export function packedFiles(
  { root, home, manifest }: Project,
  files: readonly string[],
  userAgent: string | undefined,
): Finding[] {
  if (manifest.private === true || manifest.name === undefined) return []
  const folder = path.resolve(root, home)
  const listed = NAMES.accepts(manifest.files) ? (manifest.files as string[]) : undefined
  const { name: packer } = installerOf(folder, userAgent)
  const rulesIn = (inner: string): string[] | undefined =>
    (readText(folder, path.join(inner, '.npmignore')) ?? readText(folder, path.join(inner, '.gitignore')))?.text.split(
      /\r?\n/,
    )
  const hasOwnRules = readText(folder, '.npmignore') !== undefined
  return files.flatMap((file) => {
    const name = path.relative(folder, path.resolve(root, file)).split(path.sep).join('/')
    const parts = name.split('/')
    const isIgnoredFrom = (depth: number): boolean =>
      matches(rulesIn(parts.slice(0, depth).join('/')) ?? [], parts.slice(depth).join('/'), true)
    // `files` overrides the ignore file at the top; under yarn, those further down too.
    const isIncluded = listed ? matches(listed, name, false) : hasOwnRules && !isIgnoredFrom(0)
    const isIgnoredBelow = !(listed && packer === 'yarn') && parts.some((_, depth) => depth > 0 && isIgnoredFrom(depth))
    if (name.startsWith('../') || !isIncluded || isIgnoredBelow) return []
    const fix = listed
      ? `Add "!${name}" to "files" in package.json.`
      : 'Add it to .npmignore, which replaces .gitignore there.'
    return findingAt(
      { file },
      'PACKED',
      `"${packer} pack" would publish it.`,
      `${fix} If this package is never published, set "private": true.`,
    )
  })
}

/** The last pattern that fits the file or a folder above it decides. In an ignore file, a bare name fits at any depth. */
function matches(patterns: readonly string[], file: string, isIgnoreFile: boolean): boolean {
  const picomatch = require('picomatch') as typeof import('picomatch')
  const last = patterns.findLast((line) => {
    const pattern = line.trim().replace(/^!|\/+$/g, '')
    const glob = isIgnoreFile && !pattern.includes('/') ? `**/${pattern}` : pattern.replace(/^\.?\//, '')
    return (
      pattern !== '' && glob !== '' && !pattern.startsWith('#') && picomatch([glob, `${glob}/**`], { dot: true })(file)
    )
  })
  return last !== undefined && !last.trim().startsWith('!')
}
