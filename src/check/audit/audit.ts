// A dist file that lags behind the code.

import { type RatedFinding, rate } from '../../findings/finding'
import { nameMatcher } from '../../project/names'
import type { Project } from '../../project/project'
import { readProject } from '../../project/project'
import { projectSettings } from '../../project/project-settings'
import { memberFolders } from '../../project/workspaces'
import { gitFields, gitOutput, requireRepository } from '../../system/git'
import { writeFiles } from '../../system/write'
import { isSetByHost } from '../../tools/host-variables'
import { workingTree } from '../diff/snapshot'
import { type DistFile, declaredBy, unreferencedKeys } from './declared'
import { planFix, type Undeclared } from './fix'
import { Packages } from './packages'
import type { SourcePlace } from './sources'
import { usesIn } from './sources'

export interface AuditReport {
  undeclared: Undeclared[]
  /** Keys whose name stands in no other tracked file. */
  unused: { file: string; name: string }[]
  /** Sources that could not be read. */
  skipped: RatedFinding[]
  /** From here the variables go somewhere that cannot be followed, so more may be read. */
  notFollowed: SourcePlace[]
  /** What `--fix` has declared, and is no longer among the undeclared. */
  added: Undeclared[]
}

export function audit(root: string, fixes: boolean): AuditReport {
  requireRepository(root, '"params audit"')
  const tracked = [...new Set(gitFields(root, ['ls-files', '-z']))]
  const top = readProject(root)
  const tree = workingTree(root)
  const projects = [top, ...(memberFolders(top) ?? []).map((home) => readProject(root, { home }))]
  const declared = projects.map((project) => declaredBy(project, tree))
  const packages = new Packages(declared, tree, tracked)
  const isIgnored = ignoredBy(projects)
  const { uses, defined, lost, skipped } = usesIn(root, tracked)
  // A configuration that passes a variable on under its own name reads it too.
  const passedOn = new Set(uses.map(({ file, name }) => `${file} ${name}`))
  for (const { file, name } of defined) if (!passedOn.has(`${file} ${name}`)) packages.declare(file, [name])

  const undeclared = new Map<string, Undeclared>()
  for (const use of uses.filter((each) => !packages.declares(each) && !isIgnored(each))) {
    const { kind, name, file, line } = use
    const distFile = packages.distFileFor(use)
    const id = JSON.stringify([kind, name, distFile])
    const entry = undeclared.get(id) ?? { kind, name, places: [], distFile }
    undeclared.set(id, entry)
    if (entry.places.at(-1)?.file !== file || entry.places.at(-1)?.line !== line) entry.places.push({ file, line })
  }
  const dists = declared.flatMap((each) => each.dists)
  const { writes, added } = planFix(root, dists, fixes ? [...undeclared.values()] : [])
  writeFiles(root, writes)
  const left = [...undeclared.values()].filter((entry) => !added.includes(entry))
  return {
    undeclared: left,
    added,
    unused: unusedKeys(root, dists).filter((key) => !isIgnored(key)),
    skipped: rate(
      skipped.filter((finding) => !isIgnored(finding)),
      'check',
    ),
    notFollowed: lost.filter((place) => !isIgnored(place)),
  }
}

/** A package's `audit-ignore` holds for its own files, and the root's for all. A folder stands for all that is in it. */
function ignoredBy(
  projects: readonly Project[],
): (subject: { file?: string | undefined; name?: string | undefined }) => boolean {
  const lists = projects.map(({ home, manifest }) => ({
    start: home === '.' ? '' : `${home}/`,
    matches: nameMatcher(projectSettings(manifest).auditIgnore.map((pattern) => pattern.replace(/^\.\/|\/$/g, ''))),
  }))
  return ({ file = '', name }) =>
    lists.some(({ start, matches }) => {
      const parts = file.slice(start.length).split('/')
      const paths = parts.map((_, index) => parts.slice(0, index + 1).join('/'))
      return file.startsWith(start) && [name ?? [], paths].flat().some(matches)
    })
}

/** By a search for the word, since a schema, a Compose file or a library's option may be what reads a key. */
function unusedKeys(root: string, dists: readonly DistFile[]): AuditReport['unused'] {
  const keys = dists.flatMap((dist) => unreferencedKeys(dist).map((name) => ({ file: dist.document.file, name })))
  const words = [...new Set(keys.map(({ name }) => name).filter((name) => /^[\w.-]+$/.test(name)))]
  const passedOver = [
    ...dists.map(({ document }) => `:(exclude,literal)${document.file}`).filter((each) => !each.includes('..')),
    ':!*.md',
    ':!*params-env.d.ts',
  ]
  const search = [
    'grep',
    '--no-color',
    '--no-line-number',
    '--no-column',
    '-IhowF',
    '-f',
    '-',
    '--',
    '.',
    ...passedOver,
  ]
  const found = words.length > 0 ? gitOutput(root, search, words.join('\n'))?.toString() : undefined
  const mentioned = new Set(found?.split('\n'))
  const searched = new Set(found === undefined ? [] : words)
  return keys.filter(({ name }) => searched.has(name) && !mentioned.has(name) && !isSetByHost(name, false))
}
